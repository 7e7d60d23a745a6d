/** A draft's page: each text is shown as it will be printed, while its values are typed. */
import { fold } from "../phrasing/search.js";
import { render, renderBlank } from "../phrasing/sentence.js";
import { parseValues } from "../phrasing/values.js";
import { pageData, part } from "../ui/dom.js";
import { placesOf, readingOrder, wording } from "../ui/wording.js";

/** @typedef {import("../ui/composer.js").MessageType} MessageType */
/** @type {{catalogue: import("../ui/composer.js").Catalogue, link: import("../ui/wording.js").Link, station: string}} */
const { catalogue, link, station } = pageData("orders-data");
const types = new Map(catalogue.types.map((type) => [type.key, type]));

/**
 * @param {MessageType} type
 * @param {Record<string, string>} typed
 */
function sentences(type, typed) {
  const { values } = parseValues(type.fields, typed, { now: new Date(), zone: link.zone });
  return Object.fromEntries(
    Object.entries(type.text).map(([lang, text]) => {
      const places = placesOf(link, station, lang);
      return [lang, render(text, lang, type.fields, values, places, link.zone, catalogue.grammar)];
    }),
  );
}

/** @param {HTMLElement} panel */
function keepPreviewed(panel) {
  const type = types.get(panel.dataset.text ?? "");
  if (!type) return;
  const controls = /** @type {HTMLInputElement[]} */ ([...panel.querySelectorAll("[data-field]")]);
  const draw = () => {
    const typed = Object.fromEntries(controls.map((each) => [each.dataset.field, each.value]));
    const preview = wording({ ...type, text: sentences(type, typed) }, readingOrder(link));
    part(panel, ".composer-preview").replaceChildren(preview);
  };
  panel.addEventListener("input", draw);
  draw();
  if (location.hash === `#${panel.id}`) {
    // After the browser's own jump to the anchor, which takes the focus away.
    addEventListener("load", () => setTimeout(() => controls.find((each) => !each.value)?.focus()));
  }
}

/** Narrow the list of texts by number, or by words in any language. */
function keepFiltered() {
  const search = part(document, "#text-search", HTMLInputElement);
  const choices = [...types.values()].flatMap((type) => {
    const row = document.querySelector(`[data-choice="${CSS.escape(type.key)}"]`);
    const texts = Object.entries(type.text).map(([lang, text]) =>
      fold(renderBlank(text, lang, type.fields, placesOf(link, station, lang))),
    );
    return row instanceof HTMLElement ? [{ row, number: fold(type.number), texts }] : [];
  });
  search.addEventListener("input", () => {
    const query = fold(search.value).trim();
    const isNumber = choices.some(({ number }) => number === query);
    for (const { row, number, texts } of choices) {
      const hasWords = texts.some((text) => query.split(/\s+/).every((w) => text.includes(w)));
      row.hidden = !number.startsWith(query) && (isNumber || !hasWords);
    }
    part(document, "#text-none").hidden = choices.some(({ row }) => !row.hidden);
  });
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !search.value.trim()) return;
    const exact = choices.find(({ number }) => number === fold(search.value).trim());
    (exact ?? choices.find(({ row }) => !row.hidden))?.row.querySelector("button")?.click();
  });
}

for (const panel of document.querySelectorAll("[data-text]")) {
  keepPreviewed(/** @type {HTMLElement} */ (panel));
}
keepFiltered();
