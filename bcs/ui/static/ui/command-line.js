/** Reading what the operator types on the composer's one line. */
import { fold } from "../phrasing/search.js";
import { renderBlank } from "../phrasing/sentence.js";
import { placesOf } from "./wording.js";

/** @typedef {import("./composer.js").MessageType} MessageType */

// What an operator begins most often, or must find fastest. The first type of each leads the list.
const LEADING_ACTS = [
  "request",
  "running_signal",
  "delay",
  "bulletin",
  "unplanned_closure",
  "emergency",
  "free_text",
];

/**
 * The types whose number begins with, or whose text in some language has, every word typed.
 * @param {MessageType[]} types
 * @param {import("./wording.js").Link} link
 * @param {string} sender
 * @returns {(query: string) => MessageType[]}
 */
export function finderOf(types, link, sender) {
  const leading = LEADING_ACTS.flatMap((act) => types.find((type) => type.act === act) ?? []);
  const index = [...new Set([...leading, ...types])].map((type) => ({
    type,
    texts: Object.entries(type.text).map(([language, text]) =>
      fold(renderBlank(text, language, type.fields, placesOf(link, sender, language))),
    ),
  }));
  return (query) => {
    const words = fold(query).split(/\s+/).filter(Boolean);
    const found = index.filter(({ type, texts }) =>
      texts.some((text) =>
        words.every((word) => fold(type.number).startsWith(word) || text.includes(word)),
      ),
    );
    return found.map(({ type }) => type);
  };
}

/**
 * Deal the words after the number out to the fields, in order. Nothing typed is dropped.
 * @param {MessageType["fields"]} fields
 * @param {string} rest
 * @returns {Record<string, string> | null} null when a word fits no field
 */
export function dealOut(fields, rest) {
  const words = rest.split(/\s+/).filter(Boolean);
  /** @type {Record<string, string>} */
  const typed = {};
  let last = "";
  for (const field of fields) {
    if (!words.length) break;
    if (field.type === "choice") {
      const option = optionNamed(field, words[0]);
      if (option) typed[field.name] = option;
      else if (field.default) continue;
      else return null;
      words.shift();
      continue;
    }
    const hasPrefix = field.type === "train" && /^\p{L}+$/u.test(words[0]);
    typed[field.name] = words.splice(0, hasPrefix ? 2 : 1).join(" ");
    last = field.name;
  }
  if (!words.length) return typed;
  const lastType = fields.find((field) => field.name === last)?.type;
  // Stray digits must not lengthen a train's number or a speed.
  if (lastType !== "text" && lastType !== "paragraph" && lastType !== "reference") return null;
  return { ...typed, [last]: [typed[last], ...words].join(" ") };
}

/**
 * The one option whose key, or label in any language, begins with the word.
 * @param {MessageType["fields"][number]} field
 * @param {string} word
 */
function optionNamed(field, word) {
  const start = fold(word);
  const named = Object.entries(field.options ?? {}).filter(([key, labels]) =>
    [key, ...Object.values(labels)].some((name) => fold(name).startsWith(start)),
  );
  return named.length === 1 ? named[0][0] : undefined;
}
