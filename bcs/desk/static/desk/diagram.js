/** The diagram: the line at a glance. Words and patterns carry the state; colour only repeats it. */
import { element, part } from "../ui/dom.js";
import { endName } from "../ui/wording.js";
import { notesOn, runName } from "./diagram-notes.js";
import { link, nameOf, neighbourOf, say, station, timer } from "./page.js";
import { drawPassing, sectionOf } from "./passing.js";

/**
 * @typedef {import("../ui/protocol.js").LinkState} State
 * @typedef {import("./diagram-notes.js").Run} Run
 */

/**
 * @param {HTMLElement} root
 * @param {State} state
 * @param {Record<string, Record<string, string>> | undefined} voltages
 */
export function drawDiagram(root, state, voltages) {
  const headline = state.headline ?? "no_track";
  root.dataset.headline = headline;
  const words = part(root, ".line-headline strong");
  words.textContent = say(headline);
  words.style.setProperty("--letters", String(say(headline).length));

  /** @type {[string, Run[]][]} */
  const kinds = [
    ["occupied", state.line.movements],
    ["shunting", state.line.shunting],
    ["granted", state.line.permissions],
  ];
  const drawn = (/** @type {(run: Run) => boolean} */ isWanted) =>
    kinds.flatMap(([kind, runs]) => runs.filter(isWanted).map((run) => drawRun(run, kind, state)));
  const { passing } = state;
  root.classList.toggle("passing", Boolean(passing));
  const track = passing
    ? drawPassing(passing, (end) => drawn((run) => sectionOf(run, passing) === end))
    : drawn(() => true);
  part(root, ".line-track").replaceChildren(...track);

  const notes = part(root, ".line-notes");
  notes.replaceChildren(...notesOn(state, voltages));
  notes.classList.remove("crowded");
  notes.classList.toggle("crowded", notes.scrollHeight > notes.clientHeight);
  root.querySelectorAll(".line-station").forEach((box, index) => {
    const { slug } = link.stations[index];
    box.replaceChildren(...stationLabels(slug, state));
  });
}

/**
 * What is in the section or has its permission, whatever the headline says.
 * @param {Run} run
 * @param {string} kind
 * @param {State} state
 */
function drawRun(run, kind, state) {
  const isHeld = state.holds.some(({ about }) => about === run.seq);
  const hold = run.revocation ? "is_revoked" : isHeld && "unusable";
  // Words that the headline says already are left out.
  const words = [
    kind !== state.headline && !isHeld && (kind === "occupied" ? "on_the_line" : kind),
    !["revoked", "held"].includes(state.headline ?? "") && hold,
    run.values.limit === "signal" && "to_signal",
  ];
  const name = kind === "shunting" ? say("as_far_as", run.values) : runName(run);
  const towards = say("towards", { station: endName(state, neighbourOf(run.station)) });
  const sign = run.station === link.stations[0].slug ? "▶" : "◀";
  // Either station may report an assistant in, but where it came from is known.
  const hasDirection = !(run.either_way && run.train);
  const arrow = hasDirection && element("span", { role: "img", "aria-label": towards }, sign);
  return element(
    "div",
    { class: `line-run ${kind}` },
    sign === "◀" && arrow,
    element("b", { class: !run.train && "unnumbered" }, name),
    ...words.map((word) => word && element("small", {}, say(word))),
    timer(run.since),
    sign === "▶" && arrow,
  );
}

/**
 * @param {string} slug
 * @param {State} state
 */
function stationLabels(slug, state) {
  const duty = state.duty[slug];
  const isMe = slug === station && state.holds_desk;
  /** @type {[string, string]} */
  let status = ["error", `✕ ${say("unstaffed")}`];
  if (isMe) status = ["", say("you")];
  else if (duty?.simulated) status = ["warning", say("simulated")];
  else if (duty?.connected) status = ["success", `● ${say("connected")}`];
  else if (duty) status = ["error", `○ ${say("disconnected")}`];
  return [
    element("strong", {}, endName(state, slug)),
    ...(state.end_names?.[slug] ? [element("small", {}, nameOf(slug))] : []),
    element("span", { class: "muted" }, duty?.operator),
    element("span", { class: `tag ${status[0]}`, "data-duty": slug }, status[1]),
  ];
}
