// A sentence as a voice should say it: numbers digit by digit, and nothing abbreviated.
// It has no twin in Python.
import { ownEntry } from "./fields.js";
import { render, spellDigits } from "./sentence.js";
import { LETTER_CODES, NO_SPEECH_WORDS, SPEECH_WORDS, TIME_MARK } from "./speech-words.js";

/** @import { Field } from "./fields.js" */
/** @import { Grammar } from "./sentence.js" */
/** @import { SpeechWords } from "./speech-words.js" */

// The text fields that hold a name, which is the same in every language.
const NAME_FIELD = /^(between|and|via|stops|carrier|driver)$|(^|_)station$|_(from|to)$/;

/**
 * Takes what `render` takes. It starts from the values, as "18.46" alone could be any number.
 * @param {string} text
 * @param {string} language
 * @param {Field[]} fields
 * @param {Record<string, string>} values
 * @param {Record<string, string>} places
 * @param {string} zone
 * @param {Grammar} grammar
 */
export function renderSpoken(text, language, fields, values, places, zone, grammar) {
  const words = ownEntry(SPEECH_WORDS, language.split("-")[0]) ?? NO_SPEECH_WORDS;
  const given = fields.filter(({ name }) => ownEntry(values, name));
  const [spokenFields, spokenValues] = [[...fields], { ...values }];
  let template = text;
  for (const { name, label, spoken } of given) {
    // "Nein, warten!" names no train.
    if (spoken === false) template += ` ${escaped(label?.[language] ?? "")} {${name}}.`;
  }
  for (const field of given) {
    const { name, type } = field;
    const placeholder = new RegExp(`\\{ *${name}(\\.on)? *\\}`, "g");
    if (isFreeText(field)) spokenValues[name] = words.untranslated;
    if (type === "position") {
      spokenValues[name] = values[name].replace(".", ` ${grammar[language].decimal_mark || "."} `);
    }
    if (type === "phone") {
      const plus = `${words.signs["+"] ?? "+"} `;
      spokenValues[name] = values[name].replace(/[ ()/-]+/g, " ").replace("+", plus);
    }
    if (type === "time") {
      template = template.replace(placeholder, `{${name}.hour}${TIME_MARK}{${name}.minute}`);
    }
    if (type === "date") {
      // A field of its own, as the date itself decides whether a midnight is said as 24.00.
      const twin = `${name}__spoken`;
      spokenFields.push({ ...field, name: twin, type: "text" });
      spokenValues[twin] = spokenDate(values[name], grammar[language].locale, words);
      template = template.replace(placeholder, (_, on) => `{${twin}}${(on && words.on) || ""}`);
    }
  }
  const written = render(template, language, spokenFields, spokenValues, places, zone, grammar);
  return spellDigits(expanded(written, words), language, grammar)
    .replace(/\s+/g, " ")
    .replace(/(?<= )[.,:+/-](?= )/g, (sign) => words.signs[sign] ?? sign);
}

/**
 * Whether an operator types it in their own words, so that the listener may not know its language.
 * @param {Field} field
 */
export function isFreeText({ type, name }) {
  return type === "paragraph" || (type === "text" && !NAME_FIELD.test(name));
}

/**
 * @param {string} written
 * @param {SpeechWords} words
 */
function expanded(written, { rewrites }) {
  return rewrites
    .reduce((text, [pattern, words]) => text.replace(pattern, words), written)
    .replace(/(?<=\d)\s+(?=\d)/g, ", ") // or two numbers would be heard as one
    .replace(/ [/-] /g, " – ") // between words, it is only a pause
    .replace(LETTER_CODES, (code) => [...code.toUpperCase()].join(" "))
    .replaceAll("MÁV", "Máv");
}

/**
 * The month by its name, so that the digits of day and month do not run together.
 * @param {string} value
 * @param {string} locale
 * @param {SpeechWords} words
 */
function spokenDate(value, locale, words) {
  const date = new Date(value);
  return words.date
    .replace("{day}", String(date.getUTCDate()))
    .replace("{month}", date.toLocaleDateString(locale, { month: "long", timeZone: "UTC" }))
    .replace("{year}", String(date.getUTCFullYear()));
}

/** @param {string} label */
function escaped(label) {
  return label.replace(/[{}[\]]/g, "$&$&");
}
