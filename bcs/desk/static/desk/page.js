/** What the server told this page about itself, and the server's clock. */
import { element, fillIn, pageData } from "../ui/dom.js";
import { readingOrder, stationName } from "../ui/wording.js";

const data = pageData("desk-data");

/** @type {import("../ui/wording.js").Link} */
export const link = data.link;
/** @type {import("../ui/wording.js").Link[]} all that the reader has, this one first */
export const links = [link, ...data.links.filter((/** @type {any} */ it) => it.link !== link.link)];
/** @type {string | null} null for a supervisor */
export const station = data.station;
/** @type {number} */
export const firstCursor = data.after;
/** @type {import("../ui/voice.js").VoiceStrings & {not_known: string}} */
export const speechStrings = data.speech;
/** @type {boolean} */
export const hearsMessages = data.hears_messages;
export const languages = readingOrder(link);

/**
 * @param {string} key
 * @param {Record<string, string | number>} [values]
 */
export function say(key, values = {}) {
  return fillIn(data.strings[key], values);
}

/** @param {string} slug */
export function nameOf(slug) {
  return stationName(link, slug);
}

/** @param {string | null} slug */
export function neighbourOf(slug) {
  return link.stations[link.stations[0].slug === slug ? 1 : 0].slug;
}

let clockOffset = 0;

/** The desk's computer may be wrong; every time shown or sent is the server's. */
export function now() {
  return new Date(Date.now() + clockOffset);
}

/** @param {string} serverTime */
export function setClock(serverTime) {
  clockOffset = Date.parse(serverTime) - Date.now();
}

const timeOfDay = new Intl.DateTimeFormat("en-GB", { timeZone: link.zone, timeStyle: "medium" });
const day = new Intl.DateTimeFormat(document.documentElement.lang, {
  timeZone: link.zone,
  day: "numeric",
  month: "short",
});

/** @param {string | Date} moment */
export function clockTime(moment) {
  return timeOfDay.format(new Date(moment));
}

/**
 * With its day, once it is too old to be taken for today's.
 * @param {string} moment
 */
export function datedTime(moment) {
  const isOld = now().getTime() - Date.parse(moment) > 12 * 3600_000;
  // A form and a paper log give only the minute.
  const time = Date.parse(moment) % 60_000 ? clockTime(moment) : clockTime(moment).slice(0, 5);
  return isOld ? `${day.format(new Date(moment))} ${time}` : time;
}

/**
 * Of something that is yet to begin, with its day unless that is today.
 * @param {string} moment
 */
export function startTime(moment) {
  const [date, time] = [day.format(new Date(moment)), clockTime(moment).slice(0, 5)];
  return date === day.format(now()) ? time : `${date} ${time}`;
}

/**
 * The desk keeps it running.
 * @param {string} since
 */
export function timer(since) {
  return element("span", { "data-since": since, role: "timer" }, elapsed(since));
}

/** @param {string} since */
export function elapsed(since) {
  const seconds = Math.max(0, Math.floor((now().getTime() - Date.parse(since)) / 1000));
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return `${minutes}:${String(seconds % 60).padStart(2, "0")}`;
}

/** Kept for this tab and link, across a reload. */
export const kept = {
  /** @param {string} name */
  get: (name) => JSON.parse(sessionStorage.getItem(`${station}/${link.link}/${name}`) ?? "null"),
  /** @type {(name: string, value: unknown) => void} */
  set: (name, value) =>
    sessionStorage.setItem(`${station}/${link.link}/${name}`, JSON.stringify(value)),
};
