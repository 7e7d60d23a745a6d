/** Which words of a search are values for the message that it found, as in "zamuja 42020". */
import { optionLabel } from "../phrasing/fields.js";
import { fold } from "../phrasing/search.js";
import { DAY_WORDS, FROM_WORDS, UNITS, UNTIL_WORDS } from "../phrasing/words.js";
import { DAYS, namesOfOptions, namesStation, optionsNamed } from "./pieces.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./protocol.js").Field} Field
 */

const VALUE = /\d|^\+$/;
const UNIT = new RegExp(`^(?:${UNITS.join("|")})$`);
const RANGE_WORD = new RegExp(`^(?:${FROM_WORDS}|${UNTIL_WORDS})$`);
const TODAY = new RegExp(`^(?:${DAY_WORDS[1]})$`);

/**
 * Only words that found the message are dropped, and only if they cannot change what a value means.
 * A wrong unit or a stray word after a number is kept, so that it is refused.
 * @param {string} query
 * @param {MessageType} type
 * @param {(word: string) => boolean} describes whether the type is found by this word
 * @param {string[]} stations
 */
export function valuesAmong(query, type, describes, stations) {
  const words = query.split(/\s+/).filter(Boolean);
  const folded = words.map(fold);
  if (words.length === 1 && fold(type.number).startsWith(folded[0])) return [];
  const has = (/** @type {string} */ kind) => type.fields.some((field) => field.type === kind);
  const first = words.findIndex((word) => VALUE.test(word));
  const hasText = has("text") || has("paragraph");
  const wasFoundBefore = words.slice(0, Math.max(first, 0)).some(describes);
  const names = new Set(type.fields.some(namesStation) ? stations.flatMap(wordsIn) : []);
  const options = type.fields.flatMap((field) => optionsAmong(field, folded));

  /** @param {number} at */
  const qualifiesAValue = (at) =>
    (DAYS.includes(folded[at]) && (has("date") || !TODAY.test(folded[at]))) ||
    (UNIT.test(folded[at]) && VALUE.test(words[at - 1] ?? "")) ||
    (RANGE_WORD.test(folded[at]) && has("time") && /\d\D\d|^\+/.test(words[at + 1] ?? ""));

  const values = words.filter((word, at) => {
    if (options.some(({ places }) => places.includes(at))) return false;
    if (VALUE.test(word) || names.has(folded[at]) || qualifiesAValue(at)) return true;
    if (first >= 0 && at > first)
      return !describes(word) || (wasFoundBefore && (hasText || word.length < 5));
    const isCategory = at === first - 1 && /^(\p{L}{1,2}|\p{Lu}{3,4})$/u.test(word);
    const isSoleSearchWord = !words.some((other, place) => place !== at && describes(other));
    return isCategory && !isSoleSearchWord && type.fields[0]?.type === "train";
  });
  const labels = options
    .filter(({ field, key }) => key !== field.default)
    .map(({ field, key }) => optionLabel(field, key, document.documentElement.lang));
  return type.fields[0]?.type === "choice" ? [...labels, ...values] : [...values, ...labels];
}

/** @param {string} name */
function wordsIn(name) {
  return fold(name).split(/\s+/);
}

/**
 * "Derailment" finds the incident report, and is its incident too. Where the words name two options
 * of one field, both are returned, and the input is then refused.
 * @param {Field} field
 * @param {string[]} words folded
 * @returns {{field: Field, key: string, places: number[]}[]}
 */
function optionsAmong(field, words) {
  const inFull = namesOfOptions(field).flatMap(({ key, name }) => {
    const places = name.split(" ").map((each) => words.findIndex((word) => isFormOf(word, each)));
    return places.includes(-1) ? [] : { field, key, places };
  });
  // With a usual option, the beginning of another's name is too little to go by.
  const begun = words.flatMap((word, at) => {
    const keys = field.default || word.length < 4 ? [] : optionsNamed(field, word);
    return keys.length === 1 ? { field, key: keys[0], places: [at] } : [];
  });
  // The longest name takes its words: "work train" does not also name "train".
  const named = [...inFull, ...begun].sort((a, b) => b.places.length - a.places.length);
  return named.filter(({ key, places }, at) =>
    named.slice(0, at).every((it) => it.key !== key && !places.some((p) => it.places.includes(p))),
  );
}

/**
 * The same word, but for its ending.
 * @param {string} typed
 * @param {string} word
 */
function isFormOf(typed, word) {
  if (word.length < 6) return typed === word;
  return typed.startsWith(word.slice(0, -1)) && typed.length <= word.length + 4;
}
