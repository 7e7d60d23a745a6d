/** The notes under the diagram: all that is in force, the gravest first. */
import { element } from "../ui/dom.js";
import { endName, firstLanguage } from "../ui/wording.js";
import { inlineText } from "./message-view.js";
import { link, nameOf, say, startTime } from "./page.js";
import { isOfThisRun } from "./parties.js";

/**
 * @typedef {import("../ui/protocol.js").LinkState} State
 * @typedef {import("../ui/protocol.js").StateItem} Item
 * @typedef {Item & Partial<import("../ui/protocol.js").StateMovement & import("../ui/protocol.js").StatePermission>} Run
 * @typedef {Record<string, Record<string, string>> | undefined} Voltages
 */

/**
 * @param {State} state
 * @param {Voltages} voltages their labels, on a link whose messages can switch the voltage
 */
export function notesOn(state, voltages) {
  const { line, headline } = state;
  const starts = new Map(state.open.map(({ seq, begins_at }) => [seq, begins_at]));
  /** @type {(name: keyof State["line"], tone: string, text: (item: Item) => string) => HTMLElement[]} */
  const each = (name, tone, text) =>
    [line[name] ?? []].flat().map((item) => {
      const start = starts.get(item.seq);
      if (!start) return note(tone, text(item));
      return note("coming", say("coming", { time: startTime(start), what: text(item) }));
    });
  const at = (/** @type {Item} */ item) => ({ station: nameOf(item.station) });
  const isInDoubt = headline && (line.unconfirmed || line.forms || line.correction?.train);
  const voltage = [
    ...each("power_off", "warning", (item) => {
      return `⚡︎ ${say(item.act === "station_power_off" ? item.act : "power_off", at(item))}`;
    }),
    ...each("single_voltage", "warning", ({ values }) => {
      const labels = voltages?.[values.voltage] ?? {};
      const label = labels[firstLanguage(labels, link)] ?? values.voltage;
      return `⚡︎ ${say("single_voltage", { voltage: label })}`;
    }),
  ];
  // A danger may be the order to switch the overhead line off.
  const isVoltageNormal = voltages && !(voltage.length || line.dangers || isInDoubt);
  const runs = [...line.movements, ...line.permissions];
  return [
    ...state.open.filter(({ hazard }) => hazard).map((it) => note("error", "⚠ ", inlineText(it))),
    ...each("closures", "error", (item) => {
      const { between, and } = item.values;
      return `${between && and ? `${between}–${and}: ` : ""}${say("closure", at(item))}`;
    }),
    ...(isInDoubt && headline !== "unconfirmed" ? [note("warning", say("unconfirmed"))] : []),
    ...(headline === "held" || state.passing
      ? state.holds.map(({ detail }) => note("warning", detail))
      : []),
    ...runs.flatMap((run) =>
      qualifiers(run).map((it) => note("warning", runs.length > 1 ? `${runName(run)}: ${it}` : it)),
    ),
    ...(state.passing?.notes ?? []).map((words) => note("warning", words)),
    ...voltage,
    ...each("block_failure", "warning", () => say("block_failed")),
    ...each("failed_crossings", "warning", ({ values }) => `✕ ${say("crossing", values)}`),
    ...each("faults", "warning", ({ act, values }) => {
      const what = [values.place, values.signal ?? values.points ?? values.equipment]
        .filter(Boolean)
        .join(" ");
      return `✕ ${say(values.points ? "points_failed" : act, { what })}`;
    }),
    ...each("work_permits", "warning", ({ values }) => {
      return `⚒︎ ${say("work", { place: values.place, time: startTime(values.to_time) })}`;
    }),
    ...each("service_breaks", "warning", (item) => say("service_break", at(item))),
    ...each("gangs", "warning", ({ values }) => `⚒︎ ${say("gang", values)}`),
    ...each("slow_orders", "warning", ({ values, station }) => {
      const track = values.track ? ` (${endName(state, station)}, ${say("on_track", values)})` : "";
      return `▼ ${say("slow_order", values)}${track}`;
    }),
    ...each("orders_requested", "warning", ({ train }) => say("order_wanted", { train })),
    ...trainsNote("checked_in", line.check_ins),
    ...trainsNote("ready", line.ready_trains),
    ...line.requests.map(requestNote),
    ...(isVoltageNormal ? [note("quiet", say("voltage_normal"))] : []),
  ];
}

/**
 * An assisting locomotive has no number, and goes by the train that it helps.
 * @param {Run} run
 * @returns {string}
 */
export function runName(run) {
  return run.train || say("assistant", run.values);
}

/**
 * @param {string} key
 * @param {Item[]} [items]
 */
function trainsNote(key, items = []) {
  const trains = items.filter(({ since }) => isOfThisRun(since)).map(({ train }) => train);
  return trains.length ? [note("quiet", say(key, { trains: trains.join(", ") }))] : [];
}

/** @param {import("../ui/protocol.js").StateRequest} request */
function requestNote(request) {
  const train = runName(request);
  return request.told_to_wait
    ? note("coming", say("waits", { train }))
    : note("", say("requested", { train }));
}

/**
 * @param {Run} run
 * @returns {string[]}
 */
function qualifiers(run) {
  return [
    run.irregular && say("irregular"),
    run.waits_for && say("after_train", { train: run.waits_for }),
    run.banker && say(run.arrival ? "banker_out" : "banker"),
    run.values.vehicle === "work" && say("work_vehicle"),
    run.trip && run.values.km && say("trip", run.values),
    run.past_border && say("past_border"),
  ].flatMap((each) => each || []);
}

/**
 * @param {string} tone
 * @param {...(Node | string)} words
 */
function note(tone, ...words) {
  return element("li", { class: `tag ${tone}` }, ...words);
}
