// A "wall" time is what the link's clocks show, counted in milliseconds as if it were UTC.
import { foldedTyped } from "./characters.js";
import { calendarDay, DAY_MS } from "./dates.js";
import { Unreadable } from "./fields.js";
import { AT_WORDS, HOUR_WORDS, MINUTE_WORDS, NOW_WORDS } from "./words.js";

/** @import { Clock } from "./fields.js" */

const MINUTE_MS = 60_000;

const TYPED_INSTANT =
  /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::[0-5]\d(?:\.\d{1,9})?)?(Z|[+-][01]\d:[0-5]\d)$/;
const TYPED_TIME = /^(\d{1,2})(?: ?[:.,] ?| )?(\d\d)$/;
const DOUBTFUL_TIME = /^(?:\d{1,2} ?[:.,] ?\d|(?:[01]\d|2[0-3])\d)$/;
const AHEAD = new RegExp(String.raw`^(?:\+(\d{0,3})(?: ?(?:${MINUTE_WORDS})\.?)?|${NOW_WORDS})$`);
const WITH_WORDS = new RegExp(
  String.raw`^(?:(?:${AT_WORDS}) ?)?(\d(?:[\d :.,]*\d)?)` +
    String.raw`(?:\.?[ -]?(?:${HOUR_WORDS}|kor|perckor)\.?)?$`,
);
const HOURS_THEN_MINUTES = new RegExp(
  String.raw`^(?:(?:${AT_WORDS}) ?)?(\d\d?)\.? ?(?:${HOUR_WORDS}) ?(\d\d?)` +
    String.raw`( ?(?:${MINUTE_WORDS}|perckor)\.?|-?kor\.?)?$`,
);

/** @type {Map<string, Intl.DateTimeFormat>} */
const zoneClocks = new Map();
/**
 * The composer asks about the same few instants for every way of dividing its input.
 * @type {Map<string, number>}
 */
const knownWalls = new Map();
const MAX_KNOWN_WALLS = 1000;

/**
 * To the minute, and whatever zone the browser itself is in.
 * @param {number} instant
 * @param {string} zone
 */
export function wallTime(instant, zone) {
  const key = `${Math.floor(instant / MINUTE_MS)} ${zone}`;
  const wall = knownWalls.get(key) ?? readZoneClock(instant, zone);
  if (knownWalls.size >= MAX_KNOWN_WALLS) knownWalls.clear();
  knownWalls.set(key, wall);
  return wall;
}

/**
 * @param {number} instant
 * @param {string} zone
 */
function readZoneClock(instant, zone) {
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

/** @param {Clock} clock */
export function wallToday({ now, zone }) {
  return Math.floor(wallTime(now.getTime(), zone) / DAY_MS) * DAY_MS;
}

/**
 * @param {string} text
 * @param {Clock} clock
 * @param {string} statedDay
 * @param {string} after the canonical time that the message gives before this one, on the same date
 */
export function readTime(text, clock, statedDay, after = "") {
  const instant = TYPED_INSTANT.exec(text);
  if (instant) return canonicalTime(typedInstant(instant, clock.zone), clock.zone);
  const folded = foldedTyped(text);
  const ahead = AHEAD.exec(folded);
  if (ahead) {
    return canonicalTime(minutesAhead(Number(ahead[1] ?? 0), clock, statedDay, after), clock.zone);
  }
  const [hour, minute] = hourAndMinute(folded);
  const sinceMidnight = (hour * 60 + minute) * MINUTE_MS;
  if (minute > 59 || sinceMidnight > DAY_MS) throw new Unreadable("out_of_range");
  return canonicalTime(onTheClock(sinceMidnight, clock, statedDay, after), clock.zone);
}

/** @param {string} text */
function hourAndMinute(text) {
  const spoken = HOURS_THEN_MINUTES.exec(text);
  if (spoken?.[2].length === 1 && !spoken[3]) throw new Unreadable("ambiguous");
  if (spoken) return [+spoken[1], +spoken[2]];
  const digits = WITH_WORDS.exec(text)?.[1] ?? "";
  // Only a word makes an hour of a bare number.
  if (digits && digits.length <= 2 && digits !== text) return [+digits, 0];
  if (DOUBTFUL_TIME.test(digits)) throw new Unreadable("ambiguous");
  const match = TYPED_TIME.exec(digits);
  if (!match) throw new Unreadable("malformed");
  return [+match[1], +match[2]];
}

/**
 * @param {number} minutes
 * @param {Clock} clock
 * @param {string} statedDay
 * @param {string} after
 */
function minutesAhead(minutes, clock, statedDay, after) {
  const then = (Math.floor(clock.now.getTime() / MINUTE_MS) + minutes) * MINUTE_MS;
  const wall = wallTime(then, clock.zone);
  if (!statedDay || endsDay(wall, statedDay)) return then;
  const sinceMidnight = wall % DAY_MS;
  if (wall - sinceMidnight === ownDay(sinceMidnight, statedDay, after)) return then;
  // Past midnight, but the date is not.
  if (wall - sinceMidnight !== wallToday(clock)) throw new Unreadable("ambiguous");
  return onTheClock(sinceMidnight, clock, statedDay, after);
}

/**
 * @param {number} sinceMidnight
 * @param {Clock} clock
 * @param {string} statedDay
 * @param {string} after
 */
function onTheClock(sinceMidnight, clock, statedDay, after) {
  const today = wallToday(clock);
  const aroundNow = [today - DAY_MS, today, today + DAY_MS];
  if (!statedDay) return nearestOccurrence(sinceMidnight % DAY_MS, aroundNow, clock);
  if (sinceMidnight % DAY_MS === 0) {
    return occurrencesOf(Date.parse(statedDay) + sinceMidnight, clock.zone)[0];
  }
  const day = ownDay(sinceMidnight, statedDay, after);
  const [onThatDay] = occurrencesOf(day + sinceMidnight, clock.zone);
  if (wallTime(onThatDay, clock.zone) !== day + sinceMidnight) throw new Unreadable("out_of_range");
  // Stored as the occurrence nearest to now if there is one, as the rules and the API expect.
  try {
    return nearestOccurrence(sinceMidnight, aroundNow, clock);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return nearestOccurrence(sinceMidnight, [day], clock);
  }
}

/**
 * From 22:00 to 2:30 ends on the next day.
 * @param {number} sinceMidnight
 * @param {string} statedDay
 * @param {string} after
 */
function ownDay(sinceMidnight, statedDay, after) {
  const start = after ? Date.parse(`${after.slice(0, 16)}Z`) : null;
  const runsOn = start !== null && (sinceMidnight < start % DAY_MS || endsDay(start, statedDay));
  return Date.parse(statedDay) + (runsOn ? DAY_MS : 0);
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
 * @param {number[]} days
 * @param {Clock} clock
 */
function nearestOccurrence(sinceMidnight, days, clock) {
  const distance = (/** @type {number} */ instant) => Math.abs(instant - clock.now.getTime());
  const [nearest, second = Infinity] = days
    .flatMap((day) => occurrencesOf(day + sinceMidnight, clock.zone))
    .sort((a, b) => distance(a) - distance(b) || a - b);
  if (wallTime(nearest, clock.zone) % DAY_MS !== sinceMidnight) {
    throw new Unreadable("out_of_range");
  }
  if (distance(nearest) === distance(second)) throw new Unreadable("ambiguous");
  return nearest;
}
