import { foldedTyped, printableText, tidyTyped } from "./characters.js";
import { readDate } from "./dates.js";
import { optionLabel, ownEntry, statedDate, Unreadable } from "./fields.js";
import { readNumber, readPosition } from "./measures.js";
import { withoutRangeWord } from "./ranges.js";
import { clauseSwitches, parseSentence } from "./syntax.js";
import { endsDay, readTime, wallTime, wallToday } from "./times.js";
import { readTrain } from "./trains.js";

/** @import { Clock, Field } from "./fields.js" */
/** @typedef {{field: string, code: string, example: string}} Problem */

/** @type {Record<string, number>} */
const VALUE_LENGTHS = { reference: 40, text: 200, paragraph: 1000 };
const RANGE_TYPES = ["time", "date", "position"];
const PHONE = /^\(?\+?[0-9](?:[ ()/-]{0,2}[0-9]){3,19}$/;
const FREE_TEXT = ["text", "paragraph"];
export const PHONE_IN_TEXT =
  /(?<![\w+./:-])(?![0-9/-]*[/-]20[0-9]{2}\b)\(?(?:(?:\+|00)[1-9](?:[ ()/-]{0,2}[0-9]){8,12}|0[1-9](?:[ ()/-]{0,2}[0-9]){7,9})(?!\w|[./:-][0-9])/;
/** @type {Record<string, string>} */
const VALUE_EXAMPLES = {
  train: "42020",
  time: "18:46",
  date: "2026-03-11",
  position: "69.178",
  reference: "27/2026",
  text: "Hodoš",
  paragraph: "Hodoš – Őriszentpéter",
  phone: "+36 00 000 0000",
};

/**
 * The canonical form of every value that can be read, and a problem for each of the others.
 * Given the message's `texts`, an optional clause that is only partly filled in is a problem too.
 * @param {Field[]} fields
 * @param {Record<string, string>} typed
 * @param {Clock & {texts?: string[], language?: string}} clock `language` is that of the examples
 * @returns {{values: Record<string, string>, problems: Problem[]}}
 */
export function parseValues(fields, typed, { now, zone, texts = [], language = "" }) {
  /** @type {Record<string, string>} */
  const values = {};
  /** @type {Map<string, string>} */
  const codes = new Map();
  const datesFirst = [...fields].sort((a, b) => +(b.type === "date") - +(a.type === "date"));
  /** @type {Map<string, string>} by the date that it falls under */
  const lastTime = new Map();
  for (const field of datesFirst) {
    try {
      const day = statedDate(field, fields, values);
      const text = textFor(field, ownEntry(typed, field.name) ?? "", texts);
      const value = text && readValue(field, text, { now, zone }, day, lastTime.get(day) ?? "");
      if (value) values[field.name] = value;
      if (value && field.type === "time") lastTime.set(day, value);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      codes.set(field.name, error.message);
    }
  }
  for (const { name, type } of fields.some((field) => field.type === "phone") ? fields : []) {
    if (!FREE_TEXT.includes(type) || !PHONE_IN_TEXT.test(ownEntry(values, name) ?? "")) continue;
    codes.set(name, "private");
    delete values[name];
  }
  const given = new Set([...Object.keys(values), ...codes.keys()]);
  for (const name of leftOutOfClauses(fields, texts, given)) codes.set(name, "missing");

  const refused = fields.flatMap((field) => {
    const code = codes.get(field.name);
    return code ? [{ field: field.name, code, example: exampleValue(field, language) }] : [];
  });
  const unknown = Object.keys(typed)
    .filter((name) => !fields.some((field) => field.name === name))
    .map((name) => ({ field: printableText(name.slice(0, 40)), code: "unknown", example: "" }));
  return { values, problems: [...refused, ...unknown] };
}

/**
 * What an operator would type for a canonical value. A time loses its day by it.
 * @param {Field} field
 * @param {string} value
 * @param {string} zone
 * @param {string} [day] the date that the message states, whose end is typed as 24:00
 */
export function typedForm(field, value, zone, day = "") {
  if (field.type !== "time" || !value) return value ?? "";
  const wall = wallTime(Date.parse(value), zone);
  return endsDay(wall, day) ? "24:00" : new Date(wall).toISOString().slice(11, 16);
}

/**
 * What one might type into the field.
 * @param {Field} field
 * @param {string} [language] in which to list a choice's options; without it, their keys
 */
export function exampleValue(field, language = "") {
  if (field.type === "number") {
    return String(Math.min(Math.max(25, field.minimum ?? 0), field.maximum ?? Infinity));
  }
  if (field.type !== "choice") return VALUE_EXAMPLES[field.type];
  const keys = Object.keys(field.options ?? {}).sort();
  const names = language ? keys.map((key) => optionLabel(field, key, language)) : keys;
  return names.join(names.some((name) => name.includes(",")) ? "; " : ", ");
}

/**
 * @param {Field[]} fields
 * @param {string[]} texts
 * @param {Set<string>} given
 */
function leftOutOfClauses(fields, texts, given) {
  if (!fields.some((field) => field.optional && given.has(field.name))) return [];
  return texts
    .flatMap((text) => parseSentence(text))
    .map((part) => (Array.isArray(part) ? clauseSwitches(part, fields) : []))
    .filter((names) => names.some((name) => given.has(name)))
    .flatMap((names) => names.filter((name) => !given.has(name)));
}

/**
 * @param {Field} field
 * @param {unknown} typed
 * @param {string[]} texts
 */
function textFor(field, typed, texts) {
  if (typeof typed !== "string") throw new Unreadable("malformed");
  const keepLines = field.type === "paragraph";
  const text = tidyTyped(typed, keepLines) || tidyTyped(field.default ?? "", keepLines);
  if (!text && (field.optional || field.type === "phone")) return "";
  if (!text) throw new Unreadable("missing");
  return RANGE_TYPES.includes(field.type) ? withoutRangeWord(text, field.name, texts) : text;
}

/**
 * @param {Field} field
 * @param {string} text
 * @param {Clock} clock
 * @param {string} day
 * @param {string} after
 */
function readValue(field, text, clock, day, after) {
  switch (field.type) {
    case "train":
      return readTrain(text);
    case "time":
      return readTime(text, clock, day, after);
    case "date":
      return readDate(text, wallToday(clock));
    case "position":
      return readPosition(text);
    case "number":
      return readNumber(text, field);
    case "choice":
      return readChoice(text, field);
    case "phone":
      if (!PHONE.test(text)) throw new Unreadable("malformed");
      return text;
    default:
      if ([...text].length > VALUE_LENGTHS[field.type]) throw new Unreadable("too_long");
      return text;
  }
}

/**
 * An option's key, or its label in any language.
 * @param {string} text
 * @param {Field} field
 */
function readChoice(text, field) {
  if (ownEntry(field.options, text)) return text;
  const folded = foldedTyped(text);
  const named = Object.entries(field.options ?? {}).filter(([key, labels]) =>
    [key, ...Object.values(labels)].some((name) => foldedTyped(name) === folded),
  );
  if (named.length !== 1) throw new Unreadable(named.length ? "ambiguous" : "malformed");
  return named[0][0];
}
