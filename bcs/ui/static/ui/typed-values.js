/** From what the composer's fields hold to a message's values. */
import { parseValues } from "../phrasing/values.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("../phrasing/fields.js").Clock} Clock
 */

// Such a message says what has just been done. In any other, a time is a plan or an estimate.
const REPORTING = ["begins", "ends", "enters", "clears", "finds"];
const SAME_NIGHT_MS = 3 * 3600_000;

/**
 * Whether the field, left empty, means now or today.
 * @param {MessageType} type
 * @param {import("./protocol.js").Field} field
 */
export function startsAsNow(type, { name, type: kind, optional, default: preset }) {
  const isMoment = name === kind && (kind === "time" || kind === "date");
  return isMoment && !optional && !preset && REPORTING.includes(type.role);
}

/**
 * The clock is read each time, so that "now" and "today" are never out of date.
 * @param {MessageType} type
 * @param {Record<string, string>} typed
 * @param {Clock} clock
 */
export function valuesOf(type, typed, clock) {
  const texts = Object.values(type.text);
  const isLeftOut = (/** @type {string} */ name) =>
    !typed[name]?.trim() && type.fields.some((it) => it.name === name && startsAsNow(type, it));
  const alone = (/** @type {string} */ name, /** @type {string} */ text) =>
    parseValues([{ name, type: name }], { [name]: text }, { ...clock, texts }).values[name];

  const filled = { ...typed };
  // "Now" on another day is no time that anyone meant.
  const isToday = !typed.date?.trim() || alone("date", typed.date) === alone("date", "+0");
  if (isLeftOut("time") && isToday) filled.time = "+0";
  if (isLeftOut("date")) {
    // At 23:50, 0:10 is tomorrow. At 3:00, 16:00 could be either day, so the date is asked for.
    const moment = filled.time && alone("time", filled.time);
    const isNear = Math.abs(Date.parse(moment) - clock.now.getTime()) <= SAME_NIGHT_MS;
    if (!moment) filled.date = "+0";
    else if (isNear || moment.startsWith(alone("date", "+0")))
      Object.assign(filled, { time: moment, date: moment.slice(0, 10) });
  }
  const language = document.documentElement.lang;
  return parseValues(type.fields, filled, { ...clock, language, texts });
}
