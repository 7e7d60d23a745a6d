/** Which words of a search are values for the message that it found, as in "zamuja 42020". */
import { optionLabel } from "../phrasing/fields.js";
import { fold } from "../phrasing/search.js";
import { DAY_WORDS, FROM_WORDS, HOUR_WORDS, UNITS, UNTIL_WORDS } from "../phrasing/words.js";
import { wordsOf } from "./finder.js";
import { likeness } from "./likeness.js";
import { DAYS, namesOfOptions, namesStation, optionsNamed } from "./pieces.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./protocol.js").Field} Field
 */

const UNIT = new RegExp(`^(?:${UNITS.join("|")}|${HOUR_WORDS})$`);
const RANGE_WORD = new RegExp(`^(?:${FROM_WORDS}|${UNTIL_WORDS})$`);
const TODAY = new RegExp(`^(?:${DAY_WORDS[1]})$`);

/**
 * Only words that found the message are dropped, and only if they cannot change what it says. Any
 * other word beside a value is kept, so that it is refused unless a field takes it.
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
  const isValue = (word = "") =>
    /\d|^\+$/.test(word) || (has("reference") && /^[IVX]{2,}/.test(word));
  if (words.filter(isValue).length > 1 && namesTrainsOutOfOrder(type)) return words;
  const first = words.findIndex(isValue);
  const takesText = type.fields.some((it) => /text|paragraph/.test(it.type) && !namesStation(it));
  const wasFoundBefore = words.slice(0, Math.max(first, 0)).some(describes);
  const names = new Set(type.fields.some(namesStation) ? stations.flatMap(wordsIn) : []);
  const options = type.fields.flatMap((field) => optionsAmong(field, folded));
  const said = new Set(
    [type.text, type.title, type.search].flatMap(Object.values).flatMap(wordsOf),
  );

  /** @param {number} at */
  const changesTheMessage = (at) =>
    (DAYS.includes(folded[at]) && (has("date") || !TODAY.test(folded[at]))) ||
    (UNIT.test(folded[at]) && isValue(words[at - 1])) ||
    (RANGE_WORD.test(folded[at]) && has("time") && isValue(words[at + 1])) ||
    (RANGE_WORD.test(folded[at]) && names.has(folded[at + 1])) ||
    hintsAtAnOption(type, folded[at]);

  const values = words.filter((word, at) => {
    if (options.some(({ places }) => places.includes(at))) return false;
    if (isValue(word) || names.has(folded[at]) || changesTheMessage(at)) return true;
    if (first < 0) return false;
    if (at > first) {
      const isLoose = word.length < 5 && !said.has(folded[at]);
      return !describes(word) || (wasFoundBefore && (takesText || isLoose));
    }
    const isCategory = at === first - 1 && /^(\p{L}{1,2}|\p{Lu}{3,4})$/u.test(word);
    const isSoleSearchWord = !words.some((other, place) => place !== at && describes(other));
    if (isCategory && !isSoleSearchWord && type.fields[0]?.type === "train") return true;
    return word.length > 2 && !describes(word);
  });
  const labels = options
    .filter(({ field, key }) => key !== field.default)
    .map(({ field, key }) => optionLabel(field, key, document.documentElement.lang));
  return type.fields[0]?.type === "choice" ? [...labels, ...values] : [...values, ...labels];
}

/**
 * In "when 7713 has arrived, is 7714 accepted?", nothing but the grammar says which train is which.
 * @param {MessageType} type
 */
function namesTrainsOutOfOrder({ fields, text }) {
  const trains = fields.filter(({ type, optional }) => type === "train" && !optional);
  const [one, other] = trains.map(({ name }) => `{${name}`);
  return Boolean(other) && Object.values(text).some((it) => it.indexOf(other) < it.indexOf(one));
}

/**
 * "Maintenance" is not quite an option's name, but the usual option would be wrong.
 * @param {MessageType} type
 * @param {string} typed folded
 */
function hintsAtAnOption({ fields, title }, typed) {
  const isLike = (/** @type {string} */ text) =>
    wordsOf(text).some((word) => word.length > 5 && likeness(typed, word) > 0.6);
  if (typed.length < 6 || Object.values(title).some(isLike)) return false;
  return fields.some((field) => {
    const like = namesOfOptions(field).filter(({ name }) => isLike(name));
    return field.default && like.length > 0 && like.every(({ key }) => key !== field.default);
  });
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
 * The same word, but for its ending or the rest of a compound.
 * @param {string} typed
 * @param {string} word
 */
function isFormOf(typed, word) {
  if (word.length < 6) return word.length < 5 ? typed === word : typed.startsWith(word);
  return typed.startsWith(word.slice(0, -1)) && typed.length <= word.length + 4;
}
