import { printableText, tidyTyped } from "./characters.js";
import { ownEntry, statedDate, Unreadable } from "./fields.js";
import { clauseSwitches, parseSentence } from "./syntax.js";
import { endsDay, readDate, readTime, wallTime } from "./times.js";

/** @import { Clock, Field } from "./fields.js" */
/** @typedef {{field: string, code: string, example: string}} Problem */

/** @type {Record<string, number>} */
const VALUE_LENGTHS = { reference: 40, text: 200, paragraph: 1000 };
/** @type {Record<string, string>} */
const VALUE_EXAMPLES = {
  train: "42020",
  time: "18:46",
  date: "2026-03-11",
  position: "69.178",
  reference: "27/2026",
  text: "Hodoš",
  paragraph: "Hodoš – Őriszentpéter",
};

const TYPED_TRAIN = /^([A-Za-zÁÄČĆĐÉÍÓÖŐŠÚÜŰŽáäčćđéíóöőšúüűž]{0,4}) ?(\d{1,6}|\d\d? \d{3})$/;
const TYPED_KILOMETRES = /^(\d{1,4}) ?[.,] ?(\d{1,3})$/;
const TYPED_HECTOMETRES = /^(\d{1,4}) ?\+ ?(\d\d)$/;
const DOUBTFUL_POSITION = /^(?:\d{1,7}|\d{1,4} ?\+ ?(?:\d|\d{3}))$/;

/**
 * The canonical form of every value that can be read, and a problem for each of the others.
 * Given the message's `texts`, an optional clause that is only partly filled in is a problem too.
 * @param {Field[]} fields
 * @param {Record<string, string>} typed
 * @param {Clock & {texts?: string[]}} clock
 * @returns {{values: Record<string, string>, problems: Problem[]}}
 */
export function parseValues(fields, typed, { now, zone, texts = [] }) {
  /** @type {Record<string, string>} */
  const values = {};
  /** @type {Map<string, string>} */
  const codes = new Map();
  const datesFirst = [...fields].sort((a, b) => +(b.type === "date") - +(a.type === "date"));
  for (const field of datesFirst) {
    try {
      const day = statedDate(field, fields, values);
      const value = parseOneValue(field, ownEntry(typed, field.name) ?? "", { now, zone }, day);
      if (value) values[field.name] = value;
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      codes.set(field.name, error.message);
    }
  }
  const given = new Set([...Object.keys(values), ...codes.keys()]);
  for (const name of leftOutOfClauses(fields, texts, given)) codes.set(name, "missing");

  const refused = fields.flatMap((field) => {
    const code = codes.get(field.name);
    return code ? [{ field: field.name, code, example: exampleValue(field) }] : [];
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
 */
export function exampleValue(field) {
  if (field.type === "number") {
    return String(Math.min(Math.max(25, field.minimum ?? 0), field.maximum ?? Infinity));
  }
  const keys = Object.keys(field.options ?? {});
  return field.type === "choice" ? keys.sort().join(", ") : VALUE_EXAMPLES[field.type];
}

/**
 * @param {Field[]} fields
 * @param {string[]} texts
 * @param {Set<string>} given
 */
function leftOutOfClauses(fields, texts, given) {
  return texts
    .flatMap((text) => parseSentence(text))
    .map((part) => (Array.isArray(part) ? clauseSwitches(part, fields) : []))
    .filter((names) => names.some((name) => given.has(name)))
    .flatMap((names) => names.filter((name) => !given.has(name)));
}

/**
 * @param {Field} field
 * @param {unknown} typed
 * @param {Clock} clock
 * @param {string} day
 */
function parseOneValue(field, typed, clock, day) {
  if (typeof typed !== "string") throw new Unreadable("malformed");
  const keepLines = field.type === "paragraph";
  const text = tidyTyped(typed, keepLines) || tidyTyped(field.default ?? "", keepLines);
  if (!text && field.optional) return "";
  if (!text) throw new Unreadable("missing");
  switch (field.type) {
    case "train":
      return readTrain(text);
    case "time":
      return readTime(text, clock, day);
    case "date":
      return readDate(text, clock);
    case "position":
      return readPosition(text);
    case "number":
      return readNumber(text, field);
    case "choice":
      if (!ownEntry(field.options, text)) throw new Unreadable("malformed");
      return text;
    default:
      if ([...text].length > VALUE_LENGTHS[field.type]) throw new Unreadable("too_long");
      return text;
  }
}

/** @param {string} text */
function readTrain(text) {
  const match = TYPED_TRAIN.exec(text);
  if (!match) throw new Unreadable("malformed");
  const number = Number(match[2].replace(" ", ""));
  if (!number) throw new Unreadable("out_of_range");
  return `${match[1].toUpperCase()} ${number}`.trim();
}

/** @param {string} text */
function readPosition(text) {
  const kilometres = TYPED_KILOMETRES.exec(text);
  if (kilometres) return `${+kilometres[1]}.${kilometres[2].padEnd(3, "0")}`;
  const hectometres = TYPED_HECTOMETRES.exec(text);
  if (hectometres) return `${+hectometres[1]}+${hectometres[2]}`;
  throw new Unreadable(DOUBTFUL_POSITION.test(text) ? "ambiguous" : "malformed");
}

/**
 * @param {string} text
 * @param {Field} field
 */
function readNumber(text, field) {
  if (!/^-?\d{1,9}$/.test(text)) throw new Unreadable("malformed");
  const number = Number(text);
  if (number < (field.minimum ?? 0) || number > (field.maximum ?? Infinity)) {
    throw new Unreadable("out_of_range");
  }
  return String(number);
}
