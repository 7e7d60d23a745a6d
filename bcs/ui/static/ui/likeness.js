/** How well a typed word stands for a word of the catalogue. Both are folded already. */

// How many letters each kind of slip takes up.
const SLIPS = [
  { ofTyped: 1, ofWord: 1 },
  { ofTyped: 1, ofWord: 0 },
  { ofTyped: 0, ofWord: 1 },
  { ofTyped: 2, ofWord: 2 },
];

/** @typedef {{word: string, letters: number}} Word with one bit for each letter that it has */

/**
 * @param {string} word
 * @returns {Word}
 */
export function withLetters(word) {
  let letters = 0;
  for (let at = 0; at < word.length; at += 1) letters |= 1 << (word.charCodeAt(at) % 30);
  return { word, letters };
}

/**
 * A quick test that most words fail. It passes every pair whose `likeness` is above 0.
 * @param {Word} typed
 * @param {Word} other
 */
export function mayBeAlike(typed, other) {
  if (typed.word.charCodeAt(0) === other.word.charCodeAt(0)) return true;
  if (typed.word.length < 4) return false;
  return (
    hasTwoBitsAtMost(typed.letters & ~other.letters) ||
    hasTwoBitsAtMost(other.letters & ~typed.letters)
  );
}

/** @param {number} bits */
function hasTwoBitsAtMost(bits) {
  const rest = bits & (bits - 1);
  return (rest & (rest - 1)) === 0;
}

/**
 * From 1 for the same word down to 0. No language's grammar is known: an inflected word is one that
 * differs only in its last letters, and a compound is one that contains another.
 * @param {string} typed
 * @param {string} word
 */
export function likeness(typed, word) {
  if (typed === word) return 1;
  const shared = sharedStart(typed, word);
  const share = shared / Math.max(typed.length, word.length);
  if (shared === typed.length) return 0.5 + 0.45 * share;
  if (typed.length < 4 || word.length < 3) return 0;
  const isInflected =
    shared >= Math.min(4, word.length) &&
    shared >= Math.min(typed.length, word.length) - 3 &&
    share >= 0.45;
  return Math.max(
    isInflected ? 0.3 + 0.65 * share : 0,
    asPartOfCompound(typed, word),
    withOneSlip(typed, word, shared),
  );
}

/**
 * @param {string} one
 * @param {string} other
 */
function sharedStart(one, other) {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length += 1;
  return length;
}

/**
 * "Sperre" in "Gleissperre", or the other way round. The part's own ending may differ.
 * @param {string} typed
 * @param {string} word
 */
function asPartOfCompound(typed, word) {
  const part = typed.length < word.length ? typed : word;
  const whole = part === typed ? word : typed;
  if (part.length < 4) return 0;
  const stem = part.length > 6 ? part.slice(0, -2) : part;
  return whole.includes(stem) ? 0.3 + (0.5 * stem.length) / whole.length : 0;
}

/**
 * One letter wrong, missing, too many, or swapped with the next; in the word or in its beginning.
 * @param {string} typed
 * @param {string} word
 * @param {number} at the first letter that differs
 */
function withOneSlip(typed, word, at) {
  const isSwapped = typed[at] === word[at + 1] && typed[at + 1] === word[at];
  for (const { ofTyped, ofWord } of SLIPS) {
    if (ofTyped === 2 && !isSwapped) continue;
    if (!continues(typed, at + ofTyped, word, at + ofWord)) continue;
    const isWhole = typed.length - ofTyped === word.length - ofWord;
    if (isWhole) return typed.length > 4 ? 0.7 : 0.45;
    if (typed.length > 5) return 0.25 + (0.4 * typed.length) / word.length;
  }
  return 0;
}

/**
 * Whether the rest of what is typed comes next in the word.
 * @param {string} typed
 * @param {number} from
 * @param {string} word
 * @param {number} at
 */
function continues(typed, from, word, at) {
  let length = 0;
  while (from + length < typed.length && typed[from + length] === word[at + length]) length += 1;
  return from + length >= typed.length && at <= word.length;
}
