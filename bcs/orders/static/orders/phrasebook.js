/** Finding a phrase as the driver names it, and showing how to say it. */
import { fold } from "../phrasing/search.js";
import { render, spellDigits } from "../phrasing/sentence.js";
import { element, pageData, part } from "../ui/dom.js";
import { fieldLabel } from "../ui/field-inputs.js";
import { readingOrder, wording } from "../ui/wording.js";
import { loggingComposer } from "./logging.js";

const SPELLED_TYPES = ["train", "number", "position", "reference", "time", "date"];

/** @type {{spoken: Record<string, Record<string, string>>, points: Record<string, string>}} */
const { spoken, points } = pageData("orders-data");
const train = part(document, "#phrase-train", HTMLInputElement);
const table = part(document, "#spoken");

const composer = loggingComposer(showLogged, () => train.value.trim());
composer.form.addEventListener("input", readSpokenNumber, { capture: true });
composer.form.addEventListener("preview", drawSpoken);
composer.input.focus();

/** @param {string} words */
function plain(words) {
  return fold(words)
    .replace(/\b(point|pont|punkt|pika)\b|[\s.,]/g, "")
    .replaceAll("zwei", "zwo");
}

/**
 * "dve ena", "two point one", "2 1" and "21" all become "2.1", before the composer reads its input.
 * @param {Event} event
 */
function readSpokenNumber(event) {
  const isDeleting = event instanceof InputEvent && event.inputType.startsWith("delete");
  if (event.target !== composer.input || isDeleting) return;
  const typed = composer.input.value;
  // A number of one digit is left alone, as its word may begin a search: "hat", "one".
  const number = Object.keys(spoken).find(
    (each) =>
      each.includes(".") &&
      [each, ...Object.values(spoken[each])].some((way) => plain(way) === plain(typed)),
  );
  if (number && typed.trim() !== number) composer.input.value = number;
}

function drawSpoken() {
  const { type, link, catalogue } = composer;
  table.hidden = !type;
  if (!type) return;
  const { values } = composer.parse();
  const rows = [row(type.number, type.number, (lang) => spoken[type.number][lang])];
  for (const field of type.fields) {
    if (!values[field.name] || !SPELLED_TYPES.includes(field.type)) continue;
    /** @param {string} lang */
    const say = (lang) => {
      const { grammar } = catalogue;
      const written = render(`{${field.name}}`, lang, [field], values, {}, link.zone, grammar);
      const words = spellDigits(written, lang, grammar);
      return field.type === "position" ? words.replace(" . ", ` ${points[lang] ?? "."} `) : words;
    };
    rows.push(row(type.number, fieldLabel(field), say));
  }
  part(table, "tbody").replaceChildren(...rows);
}

/**
 * @param {string} number
 * @param {string} heading
 * @param {(lang: string) => string} say
 */
function row(number, heading, say) {
  const cells = Object.keys(spoken[number]).map((lang) => element("td", { lang }, say(lang)));
  return element("tr", {}, element("th", { scope: "row" }, heading), ...cells);
}

/** @param {import("../ui/protocol.js").PhraseUsedEntry} entry */
function showLogged(entry) {
  const id = `used-${entry.seq}`;
  const heading = [entry.happened_at.slice(11, 16), entry.number, entry.train].filter(Boolean);
  const item = element(
    "li",
    { id },
    element("b", {}, heading.join(" · ")),
    wording(entry, readingOrder(composer.link)),
  );
  if (!document.getElementById(id)) part(document, "#used").prepend(item);
  part(document, "#used-none").hidden = true;
  composer.reset();
}
