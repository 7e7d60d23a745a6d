import { foldedTyped } from "./characters.js";
import { Unreadable } from "./fields.js";
import { FROM_WORDS, UNTIL_WORDS } from "./words.js";

const FROM = new RegExp(String.raw`^(?:(?:${FROM_WORDS}) (.+)|(.*[^ -])-?tol\.?)$`);
const UNTIL = new RegExp(String.raw`^(?:(?:${UNTIL_WORDS}) (.+)|(.*[^ -])-?ig\.?)$`);
const SAID_AS_AN_END = new RegExp(String.raw` (?:${UNTIL_WORDS}) (?:km )?\{(\w+)`, "g");

/**
 * The word must suit the field, or "until 19.00" would be sent as "from 19.00".
 * @param {string} text
 * @param {string} name the field's
 * @param {string[]} sentences
 */
export function withoutRangeWord(text, name, sentences) {
  const folded = foldedTyped(text);
  const from = FROM.exec(folded);
  const match = from ?? UNTIL.exec(folded);
  if (!match) return text;
  const parts = name.split("_");
  const ends = [...sentences.join("\n").matchAll(SAID_AS_AN_END)].map((each) => each[1]);
  const isEnd = parts.includes("to") || ends.includes(name);
  const isStart = !isEnd && (parts.includes("from") || sentences.length > 0);
  if (from ? isEnd : isStart) throw new Unreadable("malformed");
  return match[1] ?? match[2];
}
