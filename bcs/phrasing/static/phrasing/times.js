// A "wall" time is what the link's clocks show, counted in milliseconds as if it were UTC.
import { foldedTyped } from "./characters.js";
import { Unreadable } from "./fields.js";
import { NOW_WORDS } from "./words.js";

/** @import { Clock } from "./fields.js" */

const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;

const TYPED_INSTANT =
  /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::[0-5]\d(?:\.\d{1,9})?)?(Z|[+-][01]\d:[0-5]\d)$/;
const TYPED_TIME = /^(\d{1,2})(?: ?[:.,] ?| )?(\d\d)$/;
const DOUBTFUL_TIME = /^(?:\d{1,2} ?[:.,] ?\d|(?:[01]\d|2[0-3])\d)$/;
const YEAR_FIRST = /^(\d{4}) ?[-./] ?(\d{1,2}) ?[-./] ?(\d{1,2})(?: ?\.)?$/;
const DAY_FIRST = /^(\d{1,2}) ?\. ?(\d{1,2}) ?\. ?(\d{4}|\d\d)(?: ?\.)?$/;
const DOUBTFUL_DATE = /^\d{1,2} ?[-./] ?\d{1,2}(?: ?[-/] ?\d{2,4}| ?\.)?$/;

/** @type {Map<string, Intl.DateTimeFormat>} */
const zoneClocks = new Map();

/**
 * To the minute, and whatever zone the browser itself is in.
 * @param {number} instant
 * @param {string} zone
 */
export function wallTime(instant, zone) {
  const format =
    zoneClocks.get(zone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone: zone,
      hourCycle: "h23",
      year: "numeric",
      month: "numeric",
      day: "numeric",
      hour: "numeric",
      minute: "numeric",
    });
  zoneClocks.set(zone, format);
  const part = Object.fromEntries(format.formatToParts(instant).map((p) => [p.type, +p.value]));
  return Date.UTC(part.year, part.month - 1, part.day, part.hour, part.minute);
}

/**
 * Whether the time has to be said as 24:00, lest it be taken for a day earlier.
 * @param {number} wall
 * @param {string} statedDay
 */
export function endsDay(wall, statedDay) {
  return wall === Date.parse(statedDay) + DAY_MS;
}

/**
 * @param {string} text
 * @param {Clock} clock
 * @param {string} statedDay
 */
export function readTime(text, { now, zone }, statedDay) {
  const instant = TYPED_INSTANT.exec(text);
  if (instant) return canonicalTime(typedInstant(instant, zone), zone);
  const ahead = typedAhead(text);
  if (ahead !== null)
    return canonicalTime((Math.floor(+now / MINUTE_MS) + ahead) * MINUTE_MS, zone);
  if (DOUBTFUL_TIME.test(text)) throw new Unreadable("ambiguous");
  const match = TYPED_TIME.exec(text);
  if (!match) throw new Unreadable("malformed");
  const minutes = +match[1] * 60 + +match[2];
  if (+match[2] > 59 || minutes > 1440) throw new Unreadable("out_of_range");
  if (statedDay && minutes % 1440 === 0) {
    const [midnight] = occurrencesOf(Date.parse(statedDay) + minutes * MINUTE_MS, zone);
    return canonicalTime(midnight, zone);
  }
  return canonicalTime(nearestOccurrence((minutes % 1440) * MINUTE_MS, { now, zone }), zone);
}

/**
 * @param {string} text
 * @param {Clock} clock
 */
export function readDate(text, clock) {
  const ahead = typedAhead(text);
  if (ahead !== null) return new Date(wallToday(clock) + ahead * DAY_MS).toISOString().slice(0, 10);
  const yearFirst = YEAR_FIRST.exec(text);
  const match = yearFirst ?? DAY_FIRST.exec(text);
  if (!match) throw new Unreadable(DOUBTFUL_DATE.test(text) ? "ambiguous" : "malformed");
  const [first, month, last] = match.slice(1).map(Number);
  let day;
  if (yearFirst) day = calendarDay(first, month, last);
  else if (match[3].length === 4) day = calendarDay(last, month, first);
  else day = shortDate(first, month, last, wallToday(clock));
  if (day === null) throw new Unreadable("out_of_range");
  return new Date(day).toISOString().slice(0, 10);
}

/**
 * @param {number} instant
 * @param {string} zone
 */
function canonicalTime(instant, zone) {
  const wall = wallTime(instant, zone);
  const offset = new Date(Math.abs(wall - instant)).toISOString().slice(11, 16);
  return `${new Date(wall).toISOString().slice(0, 16)}${wall < instant ? "-" : "+"}${offset}`;
}

/**
 * @param {RegExpExecArray} match
 * @param {string} zone
 */
function typedInstant(match, zone) {
  const [year, month, day, hour, minute] = match.slice(1).map(Number);
  if (calendarDay(year, month, day) === null || hour > 23 || minute > 59) {
    throw new Unreadable("out_of_range");
  }
  const instant = Date.parse(match[0].slice(0, 16) + match[6]);
  const localYear = new Date(wallTime(instant, zone)).getUTCFullYear();
  if (calendarDay(localYear, 1, 1) === null) throw new Unreadable("out_of_range");
  return instant;
}

/**
 * Usually one instant; two in the hour that autumn repeats; two false ones in the hour that
 * spring skips.
 * @param {number} wall
 * @param {string} zone
 */
function occurrencesOf(wall, zone) {
  const offsets = [wall - DAY_MS, wall + DAY_MS].map((side) => wallTime(side, zone) - side);
  const instants = [...new Set(offsets)].map((offset) => wall - offset);
  const real = instants.filter((instant) => wallTime(instant, zone) === wall);
  return real.length ? real : instants;
}

/**
 * @param {number} sinceMidnight
 * @param {Clock} clock
 */
function nearestOccurrence(sinceMidnight, clock) {
  const distance = (/** @type {number} */ instant) => Math.abs(instant - clock.now.getTime());
  const today = wallToday(clock) + sinceMidnight;
  const [nearest, second] = [today - DAY_MS, today, today + DAY_MS]
    .flatMap((wall) => occurrencesOf(wall, clock.zone))
    .sort((a, b) => distance(a) - distance(b) || a - b);
  if (wallTime(nearest, clock.zone) % DAY_MS !== sinceMidnight) {
    throw new Unreadable("out_of_range");
  }
  if (distance(nearest) === distance(second)) throw new Unreadable("ambiguous");
  return nearest;
}

/** @param {Clock} clock */
function wallToday({ now, zone }) {
  return Math.floor(wallTime(now.getTime(), zone) / DAY_MS) * DAY_MS;
}

/**
 * 11. 03. 26 has its day first, unless the Hungarian order, year first, is as believable.
 * @param {number} first
 * @param {number} month
 * @param {number} last
 * @param {number} today
 */
function shortDate(first, month, last, today) {
  const day = calendarDay(2000 + last, month, first);
  const hungarian = calendarDay(2000 + first, month, last);
  if (hungarian !== null && hungarian !== day) {
    const believable = Math.max(366 * DAY_MS, Math.abs((day ?? today) - today));
    if (Math.abs(hungarian - today) <= believable) throw new Unreadable("ambiguous");
  }
  return day;
}

/**
 * @param {number} year
 * @param {number} month
 * @param {number} day
 */
function calendarDay(year, month, day) {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 2000 && year < 2100 ? date.getTime() : null;
}

/** @param {string} text */
function typedAhead(text) {
  if (NOW_WORDS.split("|").includes(foldedTyped(text))) return 0;
  return /^\+\d{1,3}$/.test(text) ? Number(text) : null;
}
