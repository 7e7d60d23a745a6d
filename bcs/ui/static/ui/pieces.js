/** Which value the next words of the composer's input could be for one field. */
import { fold } from "../phrasing/search.js";
import { parseValues } from "../phrasing/values.js";
import { AT_WORDS, DAY_WORDS, FROM_WORDS, UNTIL_WORDS } from "../phrasing/words.js";

/**
 * @typedef {import("./protocol.js").Field} Field
 * @typedef {import("../phrasing/fields.js").Clock & {stations: string[], texts: string[]}} Context
 */

export const DAYS = DAY_WORDS.join("|").split("|");
const LONGEST_VALUE = 6; // words, unless the field takes any
// The sentence has its own word for the track.
const TRACK_WORD =
  /^(?:tir[au]?|gleis|track|kolosijek|v[aá]g[aá]ny) |\.? (?:sz\. )?v[aá]g[aá]ny\p{L}*$/iu;
const LEADS_ON = new RegExp(` (?:${FROM_WORDS}|${UNTIL_WORDS}|${AT_WORDS})$`);
// The words and Hungarian endings that lead to a station, by its part in the sentence.
const TO_A_STATION = {
  from: { word: `${FROM_WORDS}|iz|med|zwischen|between`, ending: "tol" },
  to: { word: `${UNTIL_WORDS}|nach|in|és|und|and`, ending: "ig" },
  at: { word: "in|v|na|at|über|via", ending: "[oe]?n|b[ae]n" },
};
const LINKING_WORD = new RegExp(`(^| )(?:${FROM_WORDS}|${UNTIL_WORDS}|med|in|és|und|and)( |$)`);

/** @param {Field} field */
export function takesAnyWords({ type }) {
  return type === "text" || type === "paragraph" || type === "reference";
}

/** @param {Field} field */
export function namesStation({ type, name }) {
  return type === "text" && /station$|^(between|and|via)$|_(from|to)$/.test(name);
}

/**
 * The values for this field that the first of these words could be, the shortest first.
 * @param {Field} field
 * @param {string[]} words
 * @param {Context} context
 * @returns {{length: number, text: string}[]}
 */
export function piecesFor(field, words, context) {
  const most = Math.min(words.length, takesAnyWords(field) ? Infinity : LONGEST_VALUE);
  return Array.from({ length: most }, (_unused, index) => {
    const [length, text] = [index + 1, words.slice(0, index + 1).join(" ")];
    if (namesStation(field))
      return stationIn(text, field, context).map((it) => ({ length, text: it }));
    if (field.type === "reference" && LEADS_ON.test(text)) return [];
    if (field.name === "track") return [{ length, text: text.replace(TRACK_WORD, "") }];
    if (takesAnyWords(field)) return [{ length, text }]; // its length is checked with the whole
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
export function faultOf(field, text, context) {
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
  const begun = namesOfOptions(field).filter(({ name }) => name.startsWith(typed));
  const exact = begun.filter(({ name }) => name === typed);
  return [...new Set((exact.length ? exact : begun).map(({ key }) => key))];
}

/**
 * Each option's key and labels, folded.
 * @param {Field} field
 */
export function namesOfOptions(field) {
  return Object.entries(field.options ?? {}).flatMap(([key, labels]) =>
    [key, ...Object.values(labels)].map((name) => ({ key, name: fold(name) })),
  );
}

/**
 * The name without the word or ending that leads to it. "To Sopron" is no station to start from.
 * @param {string} text
 * @param {Field} field
 * @param {Context} context
 * @returns {string[]} none if it is not a station's name
 */
function stationIn(text, { name }, { stations }) {
  const part = /^between$|^from_|_from$/.test(name)
    ? "from"
    : /^and$|^to_|_to$/.test(name)
      ? "to"
      : "at";
  const { word, ending } = TO_A_STATION[part];
  const rest = text.replace(new RegExp(`^(?:${word}) `), "");
  const folded = fold(rest);
  if (stations.some((each) => fold(each) === folded)) return [rest];
  const stem = stations.find((each) => folded.startsWith(fold(each)));
  const tail = stem ? folded.slice(fold(stem).length) : "";
  if (stem && new RegExp(`^-?(?:${ending})$`).test(tail)) return [stem];
  const hasNumberOrDay = folded.split(" ").some((it) => /^[\d+]/.test(it) || DAYS.includes(it));
  const isInflected = /^-?(tol|ig)$/.test(tail) || /t[óő]l$|[^z]ig$/.test(rest);
  return hasNumberOrDay || isInflected || LINKING_WORD.test(rest) ? [] : [rest];
}
