/** Which words of a search are values for the message that it found, as in "zamuja 42020". */
import { fold } from "../phrasing/search.js";
import { isFreeText, namesStation, optionsNamed } from "./readings.js";

/**
 * Whatever follows the first number is kept unless it found the message, so that a wrong unit or a
 * stray word is refused and not dropped.
 * @param {string} query
 * @param {import("./protocol.js").Phonogram} type
 * @param {(word: string) => boolean} describes whether the type is found by this word
 * @param {string[]} stations
 */
export function valuesAmong(query, type, describes, stations) {
  const words = query.split(/\s+/).filter(Boolean);
  if (words.length === 1 && fold(type.number).startsWith(fold(words[0]))) return [];
  const first = words.findIndex((word) => /\d|^\+$/.test(word));
  const hasText = type.fields.some(isFreeText);
  const wasFoundBefore = words.slice(0, Math.max(first, 0)).some(describes);
  const names = new Set(type.fields.some(namesStation) ? stations.flatMap(wordsIn) : []);

  return words.filter((word, at) => {
    if (/\d|^\+$/.test(word) || names.has(fold(word)) || namesAnOption(type, word)) return true;
    if (first >= 0 && at > first)
      return !describes(word) || (wasFoundBefore && (hasText || word.length < 5));
    const isCategory = at === first - 1 && /^(\p{L}{1,2}|\p{Lu}{3,4})$/u.test(word);
    const isSoleSearchWord = !words.some((other, place) => place !== at && describes(other));
    return isCategory && !isSoleSearchWord && type.fields[0]?.type === "train";
  });
}

/** @param {string} name */
function wordsIn(name) {
  return fold(name).split(/\s+/);
}

/**
 * "derailment" finds the incident report, and is its incident too. A usual option needs no naming.
 * @param {import("./protocol.js").Phonogram} type
 * @param {string} word
 */
function namesAnOption({ fields }, word) {
  return word.length > 3 && fields.some((it) => !it.default && optionsNamed(it, word).length === 1);
}
