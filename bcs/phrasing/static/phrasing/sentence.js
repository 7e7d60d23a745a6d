import { DAY_MS } from "./dates.js";
import { optionLabel, ownEntry, statedDate } from "./fields.js";
import { hungarianArticle, hungarianReference } from "./hungarian.js";
import { clauseSwitches, parseSentence } from "./syntax.js";
import { endsDay, wallTime } from "./times.js";

/** @import { Field } from "./fields.js" */
/** @import { Piece, Placeholder } from "./syntax.js" */

/**
 * @typedef {import("../ui/protocol.js").Grammar} LanguageRules
 * @typedef {Record<string, LanguageRules>} Grammar
 */

export const BLANK = "……";

/** @type {Record<string, string>} */
const USUAL_BRANCHES = { number: "other", position: "km" };
const DECIMAL_MARK =
  /(?<=(?:km|kilomet[a-z]+) \d+)[.,](?=\d)|(?<=\d)[.,](?=\d+ (?:km|kilom|sz\. szelv|szelv))|(?<=^\d{1,3})(?:[.,](?=\d{3}$)|,(?=\d$))/gi;

/** @type {Map<string, Intl.PluralRules>} */
const pluralRules = new Map();

/**
 * The sentence for canonical `values`. One that is missing shows as a blank.
 * @param {string} text
 * @param {string} language
 * @param {Field[]} fields
 * @param {Record<string, string>} values
 * @param {Record<string, string>} places
 * @param {string} zone
 * @param {Grammar} grammar
 */
export function render(text, language, fields, values, places, zone, grammar) {
  const rules = grammar[language];
  const pieces = parseSentence(text).flatMap((part) => {
    if (!Array.isArray(part)) return [part];
    return clauseSwitches(part, fields).some((name) => ownEntry(values, name)) ? part : [""];
  });
  return joinPieces(pieces, fields, places, (placeholder, field) => {
    const value = ownEntry(values, field.name);
    if (!value) return usualOrBlank(placeholder, field);
    if (field.type !== "time") return filledValue(placeholder, field, value, language, rules);
    const wall = wallTime(Date.parse(value), zone);
    const pattern = { hour: "{H}", minute: "{mm}" }[placeholder.attribute] ?? rules.time;
    const day = statedDate(field, fields, values);
    const at24 = day ? endsDay(wall, day) : placeholder.attribute === "end" && wall % DAY_MS === 0;
    return formatMoment(at24 ? pattern.replace(/\{H+\}/, "24") : pattern, wall, rules);
  });
}

/**
 * The sentence as a rulebook prints it: a blank for each value, and every alternative.
 * @param {string} text
 * @param {string} language
 * @param {Field[]} fields
 * @param {Record<string, string>} places
 */
export function renderBlank(text, language, fields, places) {
  return joinPieces(parseSentence(text).flat(), fields, places, (placeholder, field) => {
    if (field.type !== "choice") return usualOrBlank(placeholder, field);
    const labels = Object.keys(field.options ?? {})
      .sort()
      .sort((a, b) => +(b === field.default) - +(a === field.default))
      .map((key) => optionLabel(field, key, language));
    const { branches } = placeholder;
    const [usual = BLANK, ...others] = new Set(branches.size ? branches.values() : labels);
    const alternatives = others.filter(Boolean).join(", ");
    return alternatives ? `${usual} (${alternatives})`.replace(/^ +/, "") : usual;
  });
}

/**
 * Each digit as a word, for reading a message out over the telephone.
 * @param {string} text
 * @param {string} language
 * @param {Grammar} grammar
 */
export function spellDigits(text, language, grammar) {
  return text
    .replace(DECIMAL_MARK, (mark) => ` ${grammar[language].decimal_mark || mark} `)
    .replace(/(?<=\d)([.,:+/-])(?=\d)/g, " $1 ")
    .replace(/(?<=[\p{L}\p{N}])(?=\d)|(?<=\d)(?=[\p{L}\p{N}])/gu, " ")
    .replace(/\d/g, (digit) => grammar[language].digits[+digit]);
}

/**
 * Built from the end, since an article depends on what follows it.
 * @param {Piece[]} pieces
 * @param {Field[]} fields
 * @param {Record<string, string>} places
 * @param {(placeholder: Placeholder, field: Field) => string} fill
 */
function joinPieces(pieces, fields, places, fill) {
  let rest = "";
  let afterGap = false;
  for (const piece of [...pieces].reverse()) {
    let words;
    if (typeof piece === "string") {
      words = piece;
    } else if (piece.name.includes("/")) {
      words = piece.name[0] + hungarianArticle(rest).slice(1);
    } else {
      const field = fields.find(({ name }) => name === piece.name);
      words = field ? fill(piece, field) : ownEntry(places, piece.name) || BLANK;
      if (words.endsWith(".")) rest = rest.replace(/^\./, "");
    }
    if (afterGap && /^[ .,;:!?)]/.test(rest)) words = words.replace(/ +$/, "");
    afterGap = !words;
    rest = words + rest;
  }
  return rest.replace(/^[ \n]+|[ \n]+$/g, "");
}

/**
 * @param {Placeholder} placeholder
 * @param {Field} field
 * @param {string} value
 * @param {string} language
 * @param {LanguageRules} rules
 */
function filledValue({ attribute, branches }, field, value, language, rules) {
  if (field.type === "choice") return branches.get(value) ?? optionLabel(field, value, language);
  if (field.type === "date") {
    return formatMoment(attribute === "on" ? rules.date_on : rules.date, Date.parse(value), rules);
  }
  if (field.type === "position" && branches.size) {
    return branches.get(value.includes("+") ? "hm" : "km") ?? BLANK;
  }
  if (field.type === "number" && branches.size) {
    const plurals = pluralRules.get(rules.locale) ?? new Intl.PluralRules(rules.locale);
    pluralRules.set(rules.locale, plurals);
    return branches.get(plurals.select(Number(value))) ?? branches.get("other") ?? BLANK;
  }
  if (field.type === "reference" && rules.locale === "hu") {
    return hungarianReference(field.name, value);
  }
  return value;
}

/**
 * @param {string} pattern
 * @param {number} wall
 * @param {LanguageRules} rules
 */
function formatMoment(pattern, wall, rules) {
  const [y, MM, dd, HH, mm] = new Date(wall).toISOString().split(/[-T:]/);
  const [month, suffix] = [rules.months[+MM - 1], rules.day_suffixes[+dd - 1]];
  /** @type {Record<string, string | number>} */
  const parts = { y, MM, dd, HH, mm, M: +MM, d: +dd, H: +HH, m: +mm, month, suffix };
  return pattern.replace(/\{(\w+)\}/g, (_, name) => String(parts[name]));
}

/**
 * @param {Placeholder} placeholder
 * @param {Field} field
 */
function usualOrBlank({ branches }, field) {
  return branches.get(USUAL_BRANCHES[field.type]) ?? BLANK;
}
