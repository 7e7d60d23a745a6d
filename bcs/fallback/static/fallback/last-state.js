/** The state that the desk saw last, with its age. */
import { element, fillIn } from "../ui/dom.js";
import { readingOrder, wording } from "../ui/wording.js";
import { messageRow } from "./message-row.js";
import { wallParts } from "./moments.js";
import { kept, offlineLog, serverNow } from "./shelf.js";

/**
 * What the desk sent that the last state may lack.
 * @param {import("../desk/unsettled.js").Unsettled} unsettled
 * @param {import("../ui/wording.js").Link} link
 * @param {any} strings
 */
export function doubts(unsettled, link, strings) {
  const languages = readingOrder(link);
  return unsettled.shown
    .filter((attempt) => attempt.link === link.link && attempt.status !== "not_sent")
    .map(({ message: { type, text }, status }) =>
      element(
        "div",
        { class: "notice error" },
        element("b", {}, `${strings[status]} · ${type}`),
        wording({ text }, languages),
      ),
    );
}

/**
 * @param {import("../ui/wording.js").Link} link
 * @param {any} strings
 */
export function lastState(link, strings) {
  const state = kept(`state.${link.link}`, null);
  // An earlier release kept no headline, and its "free" knew of no danger.
  if (state?.headline === undefined) return [element("p", {}, strings.no_state)];
  const written = (/** @type {string} */ moment) =>
    Object.values(wallParts(Date.parse(moment), link.zone)).join(" ");
  const minutes = Math.max(0, Math.floor((serverNow().getTime() - Date.parse(state.now)) / 60_000));
  const warnings = [
    fillIn(strings.age, { time: written(state.now), minutes }),
    offlineLog(link.link).length ? strings.passed_since : "",
  ];
  /** @type {{headline: string | null, holds: {detail: string}[], open: any[]}} */
  const { headline, holds, open } = state;
  const lines = open
    .filter(({ kind, bearing }) => kind === "message" && bearing !== "settled")
    .sort((a, b) => b.hazard - a.hazard)
    .map((message) => {
      const begins =
        message.begins_at && fillIn(strings.begins, { time: written(message.begins_at) });
      return messageRow(message, link, begins && element("span", { class: "tag" }, begins));
    });
  const words = strings.headlines[headline ?? ""];
  return [
    ...(state.passing ? passingState(state.passing, strings) : []),
    words && !state.passing
      ? element("p", { class: "headline", "data-headline": headline }, words)
      : "",
    ...(headline === "held" || state.passing
      ? holds.map(({ detail }) => element("p", {}, detail))
      : []),
    element("p", { class: "notice warning" }, warnings.join(" ")),
    element("ol", { class: "lines" }, ...lines),
  ];
}

/**
 * @param {import("../ui/protocol.js").Passing} passing
 * @param {any} strings
 */
function passingState({ sections: [first, last], places, trains, notes }, strings) {
  return [
    ...[first, ...places, last].map(({ name, headline }) => {
      const attributes = { class: "headline part", "data-headline": headline };
      return element("p", attributes, element("small", {}, name), " ", strings.headlines[headline]);
    }),
    ...trains.map(({ detail }) => element("p", { class: "notice" }, detail)),
    ...notes.map((note) => element("p", { class: "notice warning" }, note)),
  ];
}
