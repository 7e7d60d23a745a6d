const HUNGARIAN_VOWEL = /[aáäeéiíoóöőuúüű]/;
// ef, el, em, en, er, es, iksz, ipszilon
const VOWEL_NAMED_CONSONANT = /[flmnrsšxy]/;

/**
 * The definite article, which follows the sound of the next word.
 * @param {string} following
 */
export function hungarianArticle(following) {
  return startsWithVowel(following.replace(/^[ \xa0\n"'„“”‚‘’»«([{]+/, "")) ? "az" : "a";
}

/**
 * A track's Roman number is an ordinal, and takes a full stop. A signal's V or X is a letter.
 * @param {string} name the field's
 * @param {string} value
 */
export function hungarianReference(name, value) {
  return /(?:track|platform)$/.test(name) && /^[IVX]+$/.test(value) ? `${value}.` : value;
}

/** @param {string} text */
function startsWithVowel(text) {
  const digits = /^0*(\d+)/.exec(text)?.[1];
  if (digits) return digits[0] === "5" || (digits[0] === "1" && digits.length % 3 === 1);
  const roman = /^(?:[IVX]+(?=\.)|[IVX]{2,}(?![A-Za-zÀ-ÖØ-öø-ž]))/.exec(text)?.[0];
  if (roman) return roman === "I" || roman === "V";
  const written = /^[A-Za-zÀ-ÖØ-öø-ž]+/.exec(text)?.[0];
  if (!written) return false;
  const word = written.toLowerCase();
  const spelled =
    !HUNGARIAN_VOWEL.test(word) || (written.length === 2 && written === written.toUpperCase());
  return HUNGARIAN_VOWEL.test(word[0]) || (spelled && VOWEL_NAMED_CONSONANT.test(word[0]));
}
