/** Editing a message type: fields inserted by click, and a preview that follows the typing. */

import { element, part } from "../ui/dom.js";

/**
 * @typedef {object} Preview
 * @property {Record<string, {problems: string[], samples: string[]}>} texts
 * @property {{label: string, text: Record<string, string>}[]} inserts
 */

const TYPING_PAUSE_MS = 200;
const DOTTED_BLANK = /[.…]*…[.…]*|\.{3,}|_{2,}/g;

const editor = part(document, "#wording");
const form = part(document, "#messagetype_form", HTMLFormElement);
const inserts = part(editor, "#inserts");
const fieldList = part(editor, "#field-list");
const emptyLine = part(fieldList, ".field-line:last-child").cloneNode(true);
let lastFocused = part(editor, "textarea", HTMLTextAreaElement);
let shownInserts = "";
let pause = 0;
let latestRequest = 0;

async function refresh() {
  const request = ++latestRequest;
  const body = new FormData(form);
  /** @type {Preview | null} */
  const preview = await fetch(editor.dataset.preview ?? "", { method: "POST", body })
    .then((response) => response.json())
    .catch(() => null);
  if (request !== latestRequest) return;
  // Without an answer, no preview is better than that of earlier words.
  showSamples(preview?.texts ?? {});
  if (preview?.inserts) showInserts(preview.inserts);
}

/** @param {Preview["texts"]} texts */
function showSamples(texts) {
  for (const column of editor.querySelectorAll("section")) {
    const lang = column.dataset.language ?? "";
    const { problems = [], samples = [] } = texts[lang] ?? {};
    const saidOnSaving = column.querySelector(":scope > .approve + .errorlist")?.textContent ?? "";
    part(column, ".samples").replaceChildren(
      ...problems
        .filter((problem) => !saidOnSaving.includes(problem))
        .map((problem) => element("li", { class: "problem" }, problem)),
      ...samples.map((sample) => element("li", { lang, translate: "no" }, sample)),
    );
  }
}

/** @param {Preview["inserts"]} offered */
function showInserts(offered) {
  if (JSON.stringify(offered) === shownInserts) return; // rebuilding would lose the focus
  shownInserts = JSON.stringify(offered);
  const buttons = offered.map(({ label, text }) => {
    const button = element("button", { type: "button" }, label);
    button.addEventListener("click", () => insert(lastFocused, text[lastFocused.lang] ?? ""));
    return button;
  });
  inserts.replaceChildren(...buttons);
}

/**
 * At the cursor, or in place of the dotted blank that the cursor is in.
 * @param {HTMLTextAreaElement} area
 * @param {string} text
 */
function insert(area, text) {
  let { selectionStart: start, selectionEnd: end } = area;
  for (const { index, 0: dots } of area.value.matchAll(DOTTED_BLANK)) {
    if (index <= start && end <= index + dots.length) [start, end] = [index, index + dots.length];
  }
  area.setRangeText(text, start, end, "end");
  area.focus();
  area.dispatchEvent(new Event("input", { bubbles: true }));
}

editor.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLTextAreaElement && target.name.startsWith("text_"))
    lastFocused = target;
});
fieldList.addEventListener("change", () => {
  const last = part(fieldList, ".field-line:last-child select", HTMLSelectElement);
  if (last.value) fieldList.append(emptyLine.cloneNode(true));
});
form.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLElement) document.getElementById(`${target.id}_error`)?.remove();
  clearTimeout(pause);
  pause = window.setTimeout(refresh, TYPING_PAUSE_MS);
});
refresh();
