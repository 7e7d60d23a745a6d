/** The line at a glance. Words and patterns carry the state; colour only repeats it. */
import { element, part } from "../ui/dom.js";
import { elapsed, languages, link, nameOf, neighbourOf, say, station } from "./page.js";

/** @typedef {import("./types.js").State} State */

/**
 * @param {HTMLElement} root
 * @param {State} state
 * @param {Record<string, Record<string, string>> | undefined} voltages
 */
export function drawLine(root, state, voltages) {
  const { movements, shunting, permissions, closures } = state.line;
  const holders = [...movements, ...shunting, ...permissions];
  const isOnlyClosed = state.closed && state.section === "free";
  const shown = isOnlyClosed ? "closed" : (state.section ?? "no_track");
  const first = holders[0];
  root.dataset.section = shown;
  root.dataset.heading = first ? (first.station === link.stations[0].slug ? "right" : "left") : "";
  root.toggleAttribute("data-closed", state.closed);

  const words = [state.closed && !isOnlyClosed && say("closed"), say(shown)].filter(Boolean);
  const since = (first ?? closures[0])?.since;
  part(root, ".line-headline").replaceChildren(
    element("strong", {}, words.join(" · ")),
    ...(first ? runHeadline(first) : []),
    since ? element("span", { "data-since": since, role: "timer" }, elapsed(since)) : "",
  );
  const emergencies = state.waiting.filter(({ act }) => act === "emergency");
  const notes = [
    ...emergencies.map((entry) => note("error", `⚠ ${say("emergency")}: ${entry.type}`)),
    ...(first ? qualifiers(first).map((text) => note("warning", text)) : []),
    ...holders.slice(1).map((run) => note("error", describeRun(run))),
    ...restrictions(state, voltages),
  ];
  part(root, ".line-notes").replaceChildren(...notes);
  root.querySelectorAll(".line-station").forEach((box, index) => {
    const { slug } = link.stations[index];
    box.replaceChildren(...stationLines(slug, state));
  });
}

/** @param {any} run */
function runHeadline(run) {
  const arrow = run.station === link.stations[0].slug ? "▶" : "◀";
  const towards = say("towards", { station: nameOf(neighbourOf(run.station)) });
  return [
    element("strong", {}, run.train),
    element("span", { class: "line-arrow", role: "img", "aria-label": towards }, arrow),
  ];
}

/** @param {any} run */
function describeRun(run) {
  const kind = run.departed_at ? "occupied" : run.grantor ? "granted" : "shunting";
  const towards = say("towards", { station: nameOf(neighbourOf(run.station)) });
  return [`${say(kind)}: ${run.train} ${towards}`, ...qualifiers(run)].join(", ");
}

/**
 * @param {any} run
 * @returns {string[]}
 */
function qualifiers(run) {
  return [
    run.irregular && say("irregular"),
    run.revocation ? say("revoked") : run.void && say("unusable"),
    run.waits_for && say("after_train", { train: run.waits_for }),
    run.banker && say(run.arrival ? "banker_out" : "banker"),
    run.values.vehicle === "work" && say("work_vehicle"),
    run.values.km && say("trip", run.values),
    run.past_border && say("past_border"),
  ].filter(Boolean);
}

/**
 * @param {State} state
 * @param {Record<string, Record<string, string>> | undefined} voltages
 */
function restrictions({ line, section }, voltages) {
  /** @type {(name: string, tone: string, text: (item: any) => string) => HTMLElement[]} */
  const each = (name, tone, text) =>
    [line[name] ?? []].flat().map((item) => note(tone, text(item)));
  const voltage = [
    ...each("power_off", "error", () => `⚡︎ ${say("power_off")}`),
    ...each("single_voltage", "error", ({ values }) => {
      return `⚡︎ ${say("single_voltage", { voltage: voltages?.[values.voltage]?.[languages[0]] ?? values.voltage })}`;
    }),
  ];
  const showsNormal = !voltage.length && voltages;
  return [
    ...(section ? each("unconfirmed", "error", () => say("unconfirmed")) : []),
    ...voltage,
    ...each("block_failure", "warning", () => say("block_failed")),
    ...each("service_breaks", "warning", (it) =>
      say("service_break", { station: nameOf(it.station) }),
    ),
    ...each("gangs", "warning", ({ values }) => `⚒︎ ${say("gang", values)}`),
    ...each("slow_orders", "warning", ({ values, station: at }) => {
      const track = values.track ? ` (${nameOf(at)}, ${say("on_track", values)})` : "";
      return `▼ ${say("slow_order", values)}${track}`;
    }),
    ...each("orders_requested", "warning", (item) => say("order_wanted", item)),
    ...each("requests", "", (item) => say("requested", item)),
    ...(showsNormal ? [note("quiet", say("voltage_normal"))] : []),
  ];
}

/**
 * @param {string} tone
 * @param {string} text
 */
function note(tone, text) {
  return element("li", { class: `tag ${tone}` }, text);
}

/**
 * @param {string} slug
 * @param {State} state
 */
function stationLines(slug, state) {
  const duty = state.duty[slug];
  const isMe = slug === station && state.holds_desk;
  /** @type {[string, string]} */
  let status = ["error", `✕ ${say("unstaffed")}`];
  if (isMe) status = ["", say("you")];
  else if (duty?.simulated) status = ["warning", say("simulated")];
  else if (duty?.connected) status = ["success", `● ${say("connected")}`];
  else if (duty) status = ["error", `○ ${say("disconnected")}`];
  return [
    element("strong", {}, nameOf(slug)),
    element("span", { class: "muted" }, duty?.operator),
    element("span", { class: `tag ${status[0]}`, "data-duty": slug }, status[1]),
  ];
}
