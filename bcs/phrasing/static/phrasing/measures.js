import { foldedTyped } from "./characters.js";
import { Unreadable } from "./fields.js";
import { BEFORE_POSITION_WORDS, KILOMETRE_WORDS, SECTION_WORDS, UNITS } from "./words.js";

/** @import { Field } from "./fields.js" */

const POSITION = new RegExp(
  String.raw`^(?:(?:${BEFORE_POSITION_WORDS}) )?(?:(?:${KILOMETRE_WORDS})\.? ?)?` +
    String.raw`(\d(?:[\d .,+]*\d)?)` +
    String.raw`(?:\.? ?(?:${KILOMETRE_WORDS}|${SECTION_WORDS})(?:-?(?:ben|nel))?){0,3}` +
    String.raw`(?:(?<!\d)\.)?$`,
);
const KILOMETRE_WORD = new RegExp(KILOMETRE_WORDS);
const KILOMETRES = /^(\d{1,4}) ?[.,] ?(\d{1,3})$/;
const KILOMETRES_PLUS_METRES = /^(\d{1,4}) ?\+ ?(\d{3})$/;
const HECTOMETRES = /^(\d{1,4}) ?\+ ?(\d\d)$/;
const DOUBTFUL_POSITION = /^(?:\d{1,7}|\d{1,4} ?\+ ?(?:\d|\d{3}))$/;

const NUMBER = /^(-?(?:\d{1,9}|[1-9]\d{0,2}(?: \d{3}){1,2}))(?: ?([^\d .][^ .]*)\.?)?$/;
const UNIT_SPELLINGS = UNITS.map((unit) => unit.split("|"));

/** @param {string} typed */
export function readPosition(typed) {
  const text = foldedTyped(typed);
  const digits = POSITION.exec(text)?.[1] ?? "";
  const kilometres =
    KILOMETRES.exec(digits) ?? (KILOMETRE_WORD.test(text) && KILOMETRES_PLUS_METRES.exec(digits));
  if (kilometres) return `${+kilometres[1]}.${kilometres[2].padEnd(3, "0")}`;
  const hectometres = HECTOMETRES.exec(digits);
  if (hectometres) return `${+hectometres[1]}+${hectometres[2]}`;
  throw new Unreadable(DOUBTFUL_POSITION.test(digits) ? "ambiguous" : "malformed");
}

/**
 * @param {string} text
 * @param {Field} field
 */
export function readNumber(text, field) {
  const match = NUMBER.exec(foldedTyped(text));
  if (!match || (match[2] && !unitSpellings(field).includes(match[2]))) {
    throw new Unreadable("malformed");
  }
  const number = Number(match[1].replaceAll(" ", ""));
  if (number < (field.minimum ?? 0) || number > (field.maximum ?? Infinity)) {
    throw new Unreadable("out_of_range");
  }
  return String(number);
}

/**
 * The unit is in the labels' brackets, "Length (m)", or else a word, "Number of wagons".
 * @param {Field} field
 */
function unitSpellings(field) {
  const labels = foldedTyped(Object.values(field.label ?? {}).join(" "));
  const bracketed = [...labels.matchAll(/\(([^ ().]+)\.?\)/g)].map((match) => match[1]);
  const named = bracketed.length ? bracketed : [...(labels.match(/[a-z]{4,}/g) ?? [])];
  const units = UNIT_SPELLINGS.filter((unit) => named.some((word) => unit.includes(word)));
  return units.length > 1 ? [] : [...bracketed, ...units.flat()];
}
