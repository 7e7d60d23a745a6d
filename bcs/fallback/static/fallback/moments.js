/** When a message was passed, in the link's own time. */
import { render } from "../phrasing/sentence.js";
import { wallTime } from "../phrasing/times.js";
import { parseValues } from "../phrasing/values.js";

const MINUTE = 60_000;
const DAY = 86_400_000;
// In the hour that autumn repeats, this tips a time towards following the row before it.
const LOOK_AHEAD = 25 * MINUTE;

/** @type {import("../phrasing/fields.js").Field[]} */
const MOMENT = [
  { name: "day", type: "date" },
  { name: "time", type: "time" },
];

/**
 * @param {number} instant
 * @param {string} zone
 */
export function wallParts(instant, zone) {
  const wall = new Date(wallTime(instant, zone)).toISOString();
  return { date: wall.slice(0, 10), time: wall.slice(11, 16) };
}

/**
 * The date and the time as a language writes them.
 * @param {number} instant
 * @param {string} language
 * @param {string} zone
 * @param {import("../phrasing/sentence.js").Grammar} grammar
 */
export function writtenMoment(instant, language, zone, grammar) {
  const values = { day: wallParts(instant, zone).date, time: new Date(instant).toISOString() };
  return ["{day}", "{time}"].map((text) =>
    render(text, language, MOMENT, values, {}, zone, grammar),
  );
}

/**
 * The instant of a paper log's row. After 23:55, 0:05 is on the next day.
 * @param {string} date as its input holds it
 * @param {string} typed a time, or `+3` for that many minutes after the row before
 * @param {number | null} before the row before
 * @param {string} zone
 * @returns {number | null} null when it cannot be read
 */
export function runOn(date, typed, before, zone) {
  const follows = before !== null && wallParts(before, zone).date === date;
  const ahead = typed.match(/^\s*\+(\d{1,3})\s*$/);
  if (ahead) return follows ? before + Number(ahead[1]) * MINUTE : null;
  const midday = Date.parse(`${date}T12:00Z`);
  const someDay = nearest(typed, midday, "UTC") ?? nearest(typed, midday + MINUTE, "UTC");
  if (someDay === null) return null;
  if (follows) {
    const next = nearest(typed, before + LOOK_AHEAD, zone);
    if (next !== null && wallParts(next, zone).date >= date) return next;
  }
  const time = /^\s*24/.test(typed) && someDay % DAY === 0 ? "24:00" : null;
  const wall = Date.parse(`${date}T${time ?? wallParts(someDay, "UTC").time}Z`);
  return nearest(typed, wall - (wallTime(wall, zone) - wall) - LOOK_AHEAD * 2, zone);
}

/**
 * The day of the row before, or else today; but the day before, if the time was then nearer to now.
 * One that is a little ahead is more likely a slip, and stays in the future, where the server
 * refuses it.
 * @param {string} typed
 * @param {number} now
 * @param {string} zone
 * @param {number | null} [before] the row before
 */
export function likelyDayOf(typed, now, zone, before = null) {
  const day = wallParts(before ?? now, zone).date;
  const at = runOn(day, typed, before, zone);
  return at !== null && at > now + DAY / 2 ? wallParts(Date.parse(day) - DAY, "UTC").date : day;
}

/**
 * @param {string} typed
 * @param {number} near
 * @param {string} zone
 */
function nearest(typed, near, zone) {
  if (Number.isNaN(near)) return null;
  const { values } = parseValues([MOMENT[1]], { time: typed }, { now: new Date(near), zone });
  return values.time ? Date.parse(values.time) : null;
}
