/** The diagram of a link with a passing place: section, place, section. */
import { element } from "../ui/dom.js";
import { endName } from "../ui/wording.js";
import { link, neighbourOf, say } from "./page.js";

/**
 * @typedef {import("../ui/protocol.js").Passing} Passing
 * @typedef {Passing["trains"][number]} Train
 */

/**
 * @param {Passing} passing
 * @param {(end: string) => HTMLElement[]} othersIn what else has the section next to that end
 */
export function drawPassing(passing, othersIn) {
  const [left, right] = passing.sections.map(({ end, name, headline }) => {
    const trains = passing.trains.filter(({ sections }) => sections.includes(end));
    const runs = [...trains.map((train) => inSection(train, end, passing)), ...othersIn(end)];
    return element(
      "div",
      { class: "section", role: "group", "aria-label": name, "data-headline": headline },
      headlineOf(headline),
      element("div", { class: "section-track" }, ...runs, signal(end, trains)),
    );
  });
  return [left, ...passing.places.map((place) => drawPlace(place, passing)), right];
}

/**
 * The desks agree only on trains in the outer section. Anything else sets out from its own end.
 * @param {import("./diagram-notes.js").Run} run
 * @param {Passing} passing
 */
export function sectionOf({ grantor, train, station }, { controller }) {
  return grantor && train ? neighbourOf(controller) : station;
}

/** @param {string} headline */
function headlineOf(headline) {
  const words = element("strong", {}, say(headline));
  words.style.setProperty("--letters", String(say(headline).length));
  return element("div", { class: "section-headline" }, words);
}

/**
 * It shows only whether it is the limit of an authority. BCS knows no signal's aspect.
 * @param {string} end
 * @param {Train[]} trains in the section before it
 */
function signal(end, trains) {
  const isLimit = trains.some(({ limit, towards }) => limit === "signal" && towards !== end);
  const name = say("check_signal");
  const attributes = { role: "img", "aria-label": name, title: name };
  return element("span", { ...attributes, class: isLimit ? "signal limit" : "signal" });
}

/**
 * @param {Train} train
 * @param {string} end
 * @param {Passing} passing
 */
function inSection(train, end, { places: [place], ends }) {
  const isLeaving = train.towards === end;
  let words = say("to_station", { station: isLeaving ? ends[end] : place.name });
  if (train.position === "unknown") words = say("may_be_here");
  else if (train.position === "at_signal" && train.limit === "signal") words = say("at_signal");
  else if (train.limit === "signal") words = say("to_signal");
  const doubt = train.being_withdrawn ? "being_withdrawn" : !train.read_back && "not_read_back";
  const isAtSignal = train.position === "at_signal" && !isLeaving;
  return chip(
    train,
    isAtSignal ? "at-signal" : "",
    element("small", {}, words, doubt && element("em", {}, say(doubt))),
  );
}

/**
 * The tracks are a count: nobody reports on which one a train stands.
 * @param {Passing["places"][number]} place
 * @param {Passing} passing
 */
function drawPlace({ name, tracks, headline, keys_released_for: released, crossings }, { trains }) {
  const standing = trains.filter(({ at_place }) => at_place);
  const lanes = Array.from({ length: Math.max(tracks, standing.length) }, (_, index) => {
    const train = standing[index];
    const mayBeGone = train?.sections.length > 0;
    const words = mayBeGone && element("small", {}, say("may_be_gone"));
    const shown = train && chip(train, mayBeGone ? "granted" : "", words);
    return element("div", { class: "place-track" }, shown);
  });
  const orders = crossings.map(({ first, second }) => `✕ 1. ${first} · 2. ${second}`);
  const news = released.length ? [`⚠ ${say("keys_out")}`] : orders;
  return element(
    "div",
    { class: "place", role: "group", "aria-label": name, "data-headline": headline },
    element("strong", {}, name),
    element("span", { class: "place-news" }, news.join(" ")),
    ...lanes,
  );
}

/**
 * It leads to the train's sheet.
 * @param {Train} train
 * @param {string} style
 * @param {HTMLElement | false} words
 */
function chip({ train, about, towards, detail }, style, words) {
  const sign = towards && (towards === link.stations[0].slug ? "◀" : "▶");
  const label = towards && say("towards", { station: endName(link, towards) });
  const arrow = sign && element("span", { role: "img", "aria-label": label }, sign);
  const href = `/register/${link.link}/sheets/${about}.pdf?train=${encodeURIComponent(train)}`;
  return element(
    "a",
    { class: `line-run ${style}`, href, target: "_blank", title: `${detail} (${say("sheet")})` },
    sign === "◀" && arrow,
    element("b", {}, train),
    words,
    sign === "▶" && arrow,
  );
}
