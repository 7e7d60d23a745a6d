import { foldedTyped } from "./characters.js";
import { Unreadable } from "./fields.js";
import {
  AT_WORDS,
  CATEGORIES_LIKE_WORDS,
  FROM_WORDS,
  NOW_WORDS,
  ON_WORDS,
  OTHER_SHORT_WORDS,
  TRAIN_WORDS,
  UNTIL_WORDS,
} from "./words.js";

const TRAIN = /^([^\d.:–-]\D*)?(\d{1,6}|\d\d? \d{3})(-[aeoöAEOÖ][sS])?\.?([^\d.:–-]\D*)?$/;
const WORD = /[^ .:–-]+\.?/g;
const CATEGORY = /^[A-Za-zÁÄČĆĐÉÍÓÖŐŠÚÜŰŽáäčćđéíóöőšúüűž]{1,4}$/;
const TRAIN_WORD = new RegExp(String.raw`^(?:${TRAIN_WORDS})\.?$`);
const OTHER_WORDS = [
  OTHER_SHORT_WORDS,
  FROM_WORDS,
  UNTIL_WORDS,
  AT_WORDS,
  ON_WORDS,
  NOW_WORDS,
].flatMap((words) => words.split("|"));
const LOOKALIKES = CATEGORIES_LIKE_WORDS.split("|");

/**
 * The category stays, and a word for "train" or "number" goes.
 * @param {string} text
 */
export function readTrain(text) {
  const match = TRAIN.exec(text);
  if (!match) throw new Unreadable("malformed");
  const [before, after] = [match[1], match[4]].map((part) => [...(part?.match(WORD) ?? [])]);
  // The Hungarian article.
  if (before[0] === "A" && (before.length > 1 || match[3] || after.length)) before.shift();
  const categories = before.filter((word) => LOOKALIKES.includes(word) || !isTrainWord(word));
  if (categories.length > 1 || !categories.every(isCategory) || !after.every(isTrainWord)) {
    throw new Unreadable("malformed");
  }
  const number = Number(match[2].replace(" ", ""));
  if (!number) throw new Unreadable("out_of_range");
  return [...categories, number].join(" ").toUpperCase();
}

/** @param {string} word */
function isTrainWord(word) {
  return TRAIN_WORD.test(foldedTyped(word));
}

/** @param {string} word */
function isCategory(word) {
  const isOtherWord = word !== word.toUpperCase() && OTHER_WORDS.includes(foldedTyped(word));
  return CATEGORY.test(word) && !isOtherWord;
}
