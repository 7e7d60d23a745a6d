/** The state that the desk saw last, with its age. */
import { element, fillIn } from "../ui/dom.js";
import { messageLine } from "./lines.js";
import { wallParts } from "./moments.js";
import { kept, serverNow } from "./shelf.js";

// The state keeps these as history. They hold nothing back, and would bury what does.
const HISTORY = ["last_arrivals", "last_bulletins", "expected_departures", "pre_advices"];

/**
 * @param {import("../ui/wording.js").Link} link
 * @param {any} strings
 */
export function lastState(link, strings) {
  const state = kept(`state.${link.link}`, null);
  if (!state) return [element("p", {}, strings.no_state)];
  const seen = Date.parse(state.now);
  const minutes = Math.max(0, Math.floor((serverNow().getTime() - seen) / 60_000));
  const time = Object.values(wallParts(seen, link.zone)).join(" ");
  const headline = [strings.sections[state.section], state.closed && strings.closed];
  const inForce = Object.entries(state.line ?? {})
    .flatMap(([name, items]) => (HISTORY.includes(name) ? [] : items))
    .map((item) => item?.seq);
  /** @type {any[]} */
  const open = state.open;
  const lines = open
    .filter(({ seq, kind }) => kind === "message" && inForce.includes(seq))
    .map((message) => messageLine(message, link));
  return [
    element("p", { class: "section-state" }, headline.filter(Boolean).join(" · ")),
    element("p", { class: "notice warning" }, fillIn(strings.age, { time, minutes })),
    element("ol", { class: "lines" }, ...lines),
  ];
}
