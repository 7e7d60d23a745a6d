/** A draft's page: each text is shown as it will be printed, while its values are typed. */
import { render } from "../phrasing/sentence.js";
import { parseValues } from "../phrasing/values.js";
import { serverClock } from "../ui/clock.js";
import { ignoreKeysWhileComposing } from "../ui/composition.js";
import { pageData, part } from "../ui/dom.js";
import { Finder } from "../ui/finder.js";
import { typeContent } from "../ui/options.js";
import { placesOf, readingOrder, wording } from "../ui/wording.js";

/** @typedef {import("../ui/composer.js").MessageType} MessageType */
/** @type {{catalogue: import("../ui/composer.js").Catalogue, link: import("../ui/wording.js").Link, station: string, now: string}} */
const { catalogue, link, station, now } = pageData("orders-data");
const serverNow = serverClock(now);
const clock = () => ({ now: serverNow(), zone: link.zone });
const types = new Map(catalogue.types.map((type) => [type.key, type]));

/**
 * @param {MessageType} type
 * @param {Record<string, string>} typed
 */
function sentences(type, typed) {
  const { values } = parseValues(type.fields, typed, clock());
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

/** The texts that a search finds, the best first. */
function keepFiltered() {
  const search = part(document, "#text-search", HTMLInputElement);
  const list = part(document, ".order-choices");
  /** @type {Map<MessageType, HTMLElement>} */
  const rows = new Map();
  for (const type of types.values()) {
    const row = list.querySelector(`[data-choice="${CSS.escape(type.key)}"]`);
    if (!(row instanceof HTMLElement)) continue;
    part(row, "button").replaceChildren(...typeContent(type, link, station));
    rows.set(type, row);
  }
  const finder = new Finder(
    [...rows.keys()],
    [readingOrder(link)[0], document.documentElement.lang],
  );
  search.addEventListener("input", () => {
    const found = search.value.trim() ? finder.find(search.value) : [...rows.keys()];
    list.replaceChildren(...found.flatMap((type) => rows.get(type) ?? []));
    part(document, "#text-none").hidden = found.length > 0;
  });
  search.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && search.value.trim()) list.querySelector("button")?.click();
  });
}

/** A draft begun before midnight has yesterday's date, which only a night train should keep. */
function keepDateChecked() {
  const date = part(document, '#draft [name="date"]', HTMLInputElement);
  const dayOf = (/** @type {string} */ text) =>
    parseValues([{ name: "day", type: "date" }], { day: text }, clock()).values.day;
  const check = () => {
    part(document, "#date-passed").hidden = !(dayOf(date.value) < dayOf("+0"));
  };
  date.addEventListener("input", check);
  setInterval(check, 5000);
  check();
}

for (const panel of document.querySelectorAll("[data-text]")) {
  keepPreviewed(/** @type {HTMLElement} */ (panel));
}
keepFiltered();
keepDateChecked();
ignoreKeysWhileComposing();
