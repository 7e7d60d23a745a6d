// A day is its midnight, counted in milliseconds as if it were UTC.
import { foldedTyped } from "./characters.js";
import { Unreadable } from "./fields.js";
import { DAY_WORDS, MONTH_WORDS, NOW_WORDS, ON_WORDS, ROMAN_MONTHS } from "./words.js";

export const DAY_MS = 86_400_000;

const ON = new RegExp(`^(?:${ON_WORDS}) `);
const ORDINAL = /(?<=\d)(?:\.?-(?:j?[ae][ni]?|i)\.?$|(?:st|nd|rd|th)(?: of)?)/g;
const AHEAD = new RegExp(String.raw`^(?:\+(\d{0,3})|${NOW_WORDS})$`);
const YEAR_FIRST = /^(\d{4}) ?[-./] ?(\d{1,2}) ?[-./] ?(\d{1,2})(?: ?\.)?$/;
const DAY_FIRST = /^(\d{1,2}) ?([-./]) ?(\d{1,2}) ?\2 ?(\d{4}|\d\d)(?: ?\.)?$/;
const NO_YEAR = /^(?:(\d{1,2}) ?\. ?(\d{1,2}) ?\.|(1[3-9]|[23]\d)\/(\d{1,2}))$/;
const NAMED_MONTH =
  /^(?:(\d{4}|\d\d?)[ ./-]{0,3})?([a-z]+)(?:[ .,/-]{0,3}(\d{4}|\d\d?)(?:[ .,]{1,2}(\d{4}))?)?\.?$/;
const DOUBTFUL_DATE = /^\d{1,2} ?[-./] ?\d{1,2}$/;
const HALF_A_YEAR = 183 * DAY_MS;

/**
 * @param {string} text
 * @param {number} today
 */
export function readDate(text, today) {
  const day = dayMeant(foldedTyped(text).replace(ON, "").replace(ORDINAL, "."), today);
  if (day === null) throw new Unreadable("out_of_range");
  return new Date(day).toISOString().slice(0, 10);
}

/**
 * @param {number} year
 * @param {number} month
 * @param {number} day
 */
export function calendarDay(year, month, day) {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 2000 && year < 2100 ? date.getTime() : null;
}

/**
 * @param {string} text
 * @param {number} today
 */
function dayMeant(text, today) {
  const ahead = AHEAD.exec(text);
  if (ahead) return today + Number(ahead[1] ?? 0) * DAY_MS;
  const fromYesterday = DAY_WORDS.findIndex((names) => names.split("|").includes(text));
  if (fromYesterday >= 0) return today + (fromYesterday - 1) * DAY_MS;
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return calendarDay(+yearFirst[1], +yearFirst[2], +yearFirst[3]);
  const numeric = DAY_FIRST.exec(text);
  if (numeric) {
    if (numeric[2] !== ".") requireOneOrder(+numeric[1], +numeric[3]);
    return dayFirst(+numeric[1], +numeric[3], numeric[4], today);
  }
  const noYear = NO_YEAR.exec(text);
  if (noYear) {
    const [first, second] = noYear.slice(1).filter(Boolean).map(Number);
    requireOneOrder(first, second);
    return nearestDay(Math.min(first, second), Math.max(first, second), today);
  }
  const named = NAMED_MONTH.exec(text);
  if (named) return withNamedMonth(named, today);
  throw new Unreadable(DOUBTFUL_DATE.test(text) ? "ambiguous" : "malformed");
}

/**
 * @param {number} first
 * @param {number} second
 */
function requireOneOrder(first, second) {
  if (first !== second && [first, second].every((month) => month >= 1 && month <= 12)) {
    throw new Unreadable("ambiguous");
  }
}

/**
 * @param {RegExpExecArray} match
 * @param {number} today
 */
function withNamedMonth([text, before = "", name, after = "", year = ""], today) {
  const month = monthNamed(name, Boolean(before && after) || text.includes(`${name}.`));
  const lengths = `${before.length}${after.length}${year.length}`;
  if (/4[12]0/.test(lengths)) return calendarDay(+before, month, +after);
  if (/[12][24]0/.test(lengths)) return dayFirst(+before, month, after, today);
  if (/0[12]4/.test(lengths)) return calendarDay(+year, month, +after);
  if (/[12]00|0[12]0/.test(lengths)) return nearestDay(month, +(before || after), today);
  throw new Unreadable("malformed");
}

/**
 * @param {string} name
 * @param {boolean} mayBeRoman
 */
function monthNamed(name, mayBeRoman) {
  const roman = ROMAN_MONTHS.split("|").indexOf(name) + 1;
  if (mayBeRoman && roman) return roman;
  const months = MONTH_WORDS.filter((names) => `|${names}`.includes(`|${name}`));
  if (name.length < 3 || months.length !== 1) throw new Unreadable("malformed");
  return MONTH_WORDS.indexOf(months[0]) + 1;
}

/**
 * 11. 03. 26 has its day first, unless the Hungarian order, year first, is as believable.
 * @param {number} first
 * @param {number} month
 * @param {string} year
 * @param {number} today
 */
function dayFirst(first, month, year, today) {
  if (year.length === 4) return calendarDay(+year, month, first);
  const day = calendarDay(2000 + +year, month, first);
  const hungarian = calendarDay(2000 + first, month, +year);
  if (hungarian !== null && hungarian !== day) {
    const believable = Math.max(366 * DAY_MS, Math.abs((day ?? today) - today));
    if (Math.abs(hungarian - today) <= believable) throw new Unreadable("ambiguous");
  }
  return day;
}

/**
 * @param {number} month
 * @param {number} day
 * @param {number} today
 */
function nearestDay(month, day, today) {
  const near = [-1, 0, 1]
    .map((years) => calendarDay(new Date(today).getUTCFullYear() + years, month, day))
    .filter((each) => each !== null && Math.abs(each - today) <= HALF_A_YEAR);
  if (near.length > 1) throw new Unreadable("ambiguous");
  return near[0] ?? null;
}
