/** Dividing the words of the composer's input among a message's fields, by the fields' types. */
import { fold } from "../phrasing/search.js";
import { parseValues } from "../phrasing/values.js";
import { startsAsNow, valuesOf } from "./typed-values.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./protocol.js").Field} Field
 * @typedef {Record<string, string>} Typed by field
 * @typedef {import("../phrasing/fields.js").Clock & {stations: string[], texts: string[]}} Context
 */

const LONGEST_VALUE = 6; // words, unless it is free text
const MOST_DIVISIONS = 60;
const MOST_STEPS = 20_000;

/** @param {Field} field */
export function isFreeText({ type }) {
  return type === "text" || type === "paragraph" || type === "reference";
}

/** @param {Field} field */
export function namesStation({ type, name }) {
  return type === "text" && /station$|^(between|and|via)$|_(from|to)$/.test(name);
}

/**
 * Every way in which the words could be meant, the likeliest first. Only if `isCertain` may the
 * first be used without asking. It may still lack values.
 * @param {MessageType} type
 * @param {string[]} words
 * @param {Context} context
 * @returns {{readings: Typed[], isCertain: boolean}}
 */
export function readingsOf(type, words, context) {
  const { divisions, isExhaustive } = divide(type, words, context);
  const known = new Set(context.stations.map(fold));
  const all = divisions.flatMap((typed) => {
    const { values, problems } = valuesOf(type, typed, context);
    if (problems.some(({ code }) => code !== "missing" && code !== "ambiguous")) return [];
    const texts = type.fields.filter((each) => isFreeText(each) && typed[each.name]);
    const unknown = texts.filter((it) => !(namesStation(it) && known.has(fold(typed[it.name]))));
    return {
      typed,
      meaning: JSON.stringify(type.fields.map(({ name }) => values[name])),
      isComplete: !problems.length,
      unknown: unknown.length,
      // Free text can take any words, which says little for a reading.
      stretched: unknown.filter(({ name }) => typed[name].includes(" ")).length,
      split: type.fields.map((it) => (namesStation(it) ? "" : (typed[it.name] ?? ""))).join("|"),
    };
  });
  const size = (/** @type {{typed: Typed}} */ { typed }) => Object.keys(typed).length;
  all.sort(
    (a, b) =>
      +b.isComplete - +a.isComplete ||
      a.stretched - b.stretched ||
      a.unknown - b.unknown ||
      size(a) - size(b),
  );
  // One that cannot be sent still counts. 42 020 may be a train whose delay is yet to be typed,
  // and 69 may be a position that lacks its metres.
  const rivals = all.filter((each) => each.isComplete || !each.stretched);
  // Known names settle where one station ends and the next begins, if no other name is left over.
  const named = rivals.filter((each) => each.isComplete && !each.unknown);
  const left = rivals.filter((it) => !it.unknown || !named.some(({ split }) => split === it.split));
  const distinct = left.filter((it, at) => left.findIndex((o) => o.meaning === it.meaning) === at);
  return {
    readings: distinct.map(({ typed }) => typed),
    isCertain: isExhaustive && distinct.length === 1,
  };
}

/**
 * With no reading at all: each field gets the most words that it can read, or else one word, so
 * that the error appears beside it.
 * @param {MessageType} type
 * @param {string[]} words
 * @param {Context} context
 * @returns {Typed}
 */
export function bestEffort(type, words, context) {
  const rest = [...words];
  /** @type {Typed} */
  const typed = {};
  for (const field of type.fields) {
    const most = isFreeText(field) && field !== type.fields.at(-1) ? 1 : Infinity;
    const piece = piecesFor(field, rest, context).findLast(({ length }) => length <= most);
    if (!piece && field.type === "choice" && field.default) continue;
    if (!rest.length || (!piece && field.type === "choice")) break;
    const length = piece?.length ?? (field === type.fields.at(-1) ? rest.length : 1);
    const taken = rest.splice(0, length).join(" ");
    typed[field.name] = piece?.text ?? taken;
  }
  return typed;
}

/**
 * The fields keep their order. One may be passed over if it needs no value, or if no word is left.
 * @param {MessageType} type
 * @param {string[]} words
 * @param {Context} context
 */
function divide(type, words, context) {
  /** @type {Typed[]} */
  const divisions = [];
  /** @type {ReturnType<typeof piecesFor>[][]} by field, then by first word */
  const pieces = type.fields.map(() => []);
  let steps = 0;
  const isSpent = () => divisions.length >= MOST_DIVISIONS || steps >= MOST_STEPS;

  /** @type {(index: number, at: number, typed: Typed) => void} */
  const extend = (index, at, typed) => {
    steps += 1;
    const field = type.fields[index];
    if (isSpent()) return;
    if (at === words.length) {
      if (!hidesTheTime(type, typed, context)) divisions.push(typed);
    } else if (field) {
      pieces[index][at] ??= piecesFor(field, words.slice(at), context);
      for (const { length, text } of pieces[index][at]) {
        extend(index + 1, at + length, { ...typed, [field.name]: text });
      }
      if (mayBeLeftOut(type, field)) extend(index + 1, at, typed);
    }
  };
  extend(0, 0, {});
  return { divisions, isExhaustive: !isSpent() };
}

/**
 * @param {MessageType} type
 * @param {Field} field
 */
function mayBeLeftOut(type, field) {
  return field.optional || Boolean(field.default) || startsAsNow(type, field);
}

/**
 * "214 18.46" is an order and its time, not an order with an odd number and no time.
 * @param {MessageType} type
 * @param {Typed} typed
 * @param {Context} context
 */
function hidesTheTime(type, typed, context) {
  const at = type.fields.findIndex((each) => each.type === "time" && mayBeLeftOut(type, each));
  const [before, time] = [type.fields[at - 1], type.fields[at]];
  if (!before || typed[time.name] || !isFreeText(before)) return false;
  const last = typed[before.name]?.match(/ (\S*[^\d\s]\S*)$/)?.[1];
  return Boolean(last) && faultOf(time, last ?? "", context) !== "malformed";
}

/**
 * The values for this field that the first of these words could be, the shortest first.
 * @param {Field} field
 * @param {string[]} words
 * @param {Context} context
 * @returns {{length: number, text: string}[]}
 */
function piecesFor(field, words, context) {
  const most = Math.min(words.length, isFreeText(field) ? Infinity : LONGEST_VALUE);
  return Array.from({ length: most }, (_unused, index) => {
    const [length, text] = [index + 1, words.slice(0, index + 1).join(" ")];
    if (namesStation(field) && /(^| )[\d+]/.test(text)) return [];
    if (isFreeText(field)) return [{ length, text }]; // its length is checked with the whole
    if (field.type === "choice")
      return optionsNamed(field, text).map((it) => ({ length, text: it }));
    // Nobody writes a delay as 020, so 442 020 may be one number even where 246 247 is two.
    const spellings = new Set([text, text.replace(/(?<=^\D*\d{3}) (?=0\d\d\b)/, "")]);
    // Most times would do as a doubtful date, and are none.
    const faults = field.type === "date" ? [""] : ["", "ambiguous"];
    const meant = [...spellings].find((each) => faults.includes(faultOf(field, each, context)));
    return meant ? [{ length, text: meant }] : [];
  }).flat();
}

/**
 * The code of what is wrong with this value by itself, if anything.
 * @param {Field} field
 * @param {string} text
 * @param {Context} context
 */
function faultOf(field, text, context) {
  const faultIn = (/** @type {string} */ zone) =>
    parseValues([{ ...field, optional: false }], { [field.name]: text }, { ...context, zone })
      .problems[0]?.code ?? "";
  const fault = faultIn(context.zone);
  // Tonight the clocks may skip it. It is checked again with the message's own date.
  return fault === "out_of_range" && field.type === "time" ? faultIn("UTC") : fault;
}

/**
 * The options whose key, or label in any language, is these words; or else begins with them.
 * @param {Field} field
 * @param {string} text
 */
export function optionsNamed(field, text) {
  const typed = fold(text);
  /** @param {(name: string) => boolean} fits */
  const where = (fits) =>
    Object.entries(field.options ?? {})
      .filter(([key, labels]) => [key, ...Object.values(labels)].some((name) => fits(fold(name))))
      .map(([key]) => key);
  const exact = where((name) => name === typed);
  return exact.length ? exact : where((name) => name.startsWith(typed));
}
