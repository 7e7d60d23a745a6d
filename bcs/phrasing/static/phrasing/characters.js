import { Unreadable } from "./fields.js";

const MAX_TYPED_LENGTH = 4000;

const FORBIDDEN_CHARACTER = /(?![\t\n\r])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const INVISIBLE_MARK = /\xad|\u061c|[\u200b-\u200f]|\u2060|\ufeff/g;
const ANY_SPACES = /[\t \xa0\u1680\u2000-\u200a\u202f\u205f\u3000]+/g;
const ANY_LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

/**
 * The text in NFC, without stray spaces and the invisible marks that pasting brings along.
 * @param {string} typed
 * @param {boolean} keepLines
 */
export function tidyTyped(typed, keepLines) {
  // Counted in code points, as on the server; one takes at most two units here.
  if ([...typed.slice(0, 2 * MAX_TYPED_LENGTH + 1)].length > MAX_TYPED_LENGTH) {
    throw new Unreadable("too_long");
  }
  if (printableText(typed) !== typed) throw new Unreadable("malformed");
  return typed
    .replace(INVISIBLE_MARK, "")
    .normalize("NFC")
    .replace(ANY_LINE_BREAK, keepLines ? "\n" : " ")
    .replace(ANY_SPACES, " ")
    .replace(/ ?\n ?/g, "\n")
    .replace(/^[ \n]+|[ \n]+$/g, "");
}

/** @param {string} text */
export function printableText(text) {
  return text.replace(FORBIDDEN_CHARACTER, "\ufffd");
}

/**
 * In lower case and without accents, for comparing with a word. Unlike the search's `fold`, it
 * never makes a digit of anything else, as of the ² in 4².
 * @param {string} text
 */
export function foldedTyped(text) {
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replaceAll("ß", "ss")
    .replaceAll("đ", "d");
}
