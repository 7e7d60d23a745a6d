/** What the composer's list offers: message types, readings of the input, and station names. */
import { optionLabel } from "../phrasing/fields.js";
import { fold } from "../phrasing/search.js";
import { BLANK, renderBlank } from "../phrasing/sentence.js";
import { element } from "./dom.js";
import { fieldLabel } from "./field-inputs.js";
import { namesStation } from "./pieces.js";
import { firstLanguage, placesOf } from "./wording.js";

/** @typedef {import("./protocol.js").Phonogram} MessageType */

const MOST_STATIONS = 5;

/**
 * Its number, its title and its sentence with blanks.
 * @param {MessageType} type
 * @param {import("./wording.js").Link} link
 * @param {string} sender
 */
export function typeContent(type, link, sender) {
  const lang = firstLanguage(type.text, link);
  const sentence = renderBlank(type.text[lang], lang, type.fields, placesOf(link, sender, lang));
  const titleLang = [lang, document.documentElement.lang].find((each) => type.title[each]);
  const title = titleLang && element("strong", { lang: titleLang }, type.title[titleLang]);
  const words = element(
    "span",
    { class: "type-words", translate: "no" },
    title,
    element("span", { lang }, sentence),
  );
  return [element("b", {}, type.number), words];
}

/**
 * One way to read the input: each value under its field's name.
 * @param {MessageType} type
 * @param {Record<string, string>} typed
 * @param {string[]} missing
 */
export function readingContent(type, typed, missing) {
  const shown = type.fields.filter(({ name }) => typed[name] || missing.includes(name));
  const values = shown.map((field) => {
    const [text, { lang }] = [typed[field.name], document.documentElement];
    const value = text && field.type === "choice" ? optionLabel(field, text, lang) : text;
    const caption = element("small", {}, fieldLabel(field));
    return element(
      "span",
      {},
      caption,
      " ",
      element("strong", { translate: "no" }, value ?? BLANK),
    );
  });
  return [element("b", {}, type.number), element("span", { class: "composer-reading" }, ...values)];
}

/**
 * The input as it would be with each known station whose name its last words begin.
 * @param {MessageType} type
 * @param {string} input
 * @param {string[]} stations
 * @returns {{name: string, completed: string}[]}
 */
export function stationCompletions(type, input, stations) {
  if (!type.fields.some(namesStation)) return [];
  const starts = [...input.matchAll(/(?<=\s)\p{L}/gu)].map(({ index }) => index);
  const completions = stations.flatMap((name) => {
    const at = starts.find((each) => fold(name).startsWith(fold(input.slice(each))));
    const isBegun = at !== undefined && input.length - at > 1 && input.slice(at) !== name;
    return isBegun ? { name, completed: `${input.slice(0, at)}${name} ` } : [];
  });
  return completions.slice(0, MOST_STATIONS);
}

/**
 * In the catalogue's order.
 * @param {MessageType[]} types
 * @returns {[string, MessageType[]][]}
 */
export function byGroup(types) {
  const names = [...new Set(types.map(({ group }) => group))];
  return names.map((name) => [name, types.filter(({ group }) => group === name)]);
}
