/** Picking a message, filling it in and seeing it as both sides will. It needs no server. */
import { render, renderBlank } from "../phrasing/sentence.js";
import { parseValues, typedForm } from "../phrasing/values.js";
import { dealOut, finderOf } from "./command-line.js";
import { element, fillIn, newId, pageData, part } from "./dom.js";
import { fieldInput, fieldLabel, typedValues } from "./field-inputs.js";
import { isUnapproved, placesOf, readingOrder, wording } from "./wording.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./protocol.js").Catalogue} Catalogue
 *
 * @typedef {object} Composed
 * @property {string} id stays the same until the message is edited, so a retry repeats it
 * @property {string} type
 * @property {Record<string, string>} fields canonical
 * @property {number | null} about
 * @property {number} edition
 * @property {Record<string, string>} text
 * @property {MessageType} messageType
 */

/** Drives the markup of the `{% composer %}` tag. Fires `preview` on its form at each change. */
export class Composer {
  /** @type {MessageType | undefined} */
  type;
  /** @type {MessageType[]} */
  #types = [];
  /** @type {MessageType[]} */
  #matches = [];
  /** @type {(query: string) => MessageType[]} */
  #find = () => [];
  /** @type {number | null} */
  #about = null;
  #active = 0;
  #id = newId();
  #hasStrayWords = false;
  #strings = pageData("composer-strings");

  /**
   * @param {HTMLElement} form
   * @param {object} options
   * @param {Catalogue} options.catalogue
   * @param {import("./wording.js").Link} options.link
   * @param {string} options.sender
   * @param {(composed: Composed) => void} options.onSubmit
   * @param {() => Date} [options.now]
   */
  constructor(form, { catalogue, link, sender, onSubmit, now = () => new Date() }) {
    this.form = form;
    this.catalogue = catalogue;
    this.link = link;
    this.sender = sender;
    this.now = now;
    this.input = part(form, ".composer-line", HTMLInputElement);
    this.list = part(form, ".composer-matches");
    this.fields = part(form, ".composer-fields");
    this.error = part(form, ".composer-error");

    this.input.addEventListener("input", () => this.#readInput());
    this.input.addEventListener("keydown", (event) => this.#onInputKey(event));
    this.fields.addEventListener("input", () => {
      this.input.value = `${this.type?.number} `;
      this.#hasStrayWords = false;
      this.#changed();
    });
    form.addEventListener("keydown", (event) => this.#onKey(event));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const composed = this.compose();
      if (composed) onSubmit(composed);
    });
    part(form, ".composer-clear").addEventListener("click", () => this.reset());
    this.update({});
  }

  /**
   * Take another edition, link or sender, and keep what has been typed.
   * @param {{catalogue?: Catalogue, link?: import("./wording.js").Link, sender?: string}} changes
   */
  update(changes) {
    Object.assign(this, changes);
    this.#types = this.catalogue.types.filter(
      ({ rulebooks }) => !rulebooks.length || rulebooks.includes(this.link.rulebook),
    );
    this.#find = finderOf(this.#types, this.link, this.sender);
    const before = this.type;
    const after = this.#types.find(({ key }) => key === before?.key);
    if (after && JSON.stringify(after) === JSON.stringify(before)) this.type = after;
    else this.#choose(after, typedValues(this.fields));
    if (after && after.number !== before?.number) this.input.value = `${after.number} `;
    this.#draw();
  }

  /**
   * Begin a message, with the canonical values that are known.
   * @param {string} number
   * @param {Record<string, string>} [values]
   * @param {number | null} [about]
   */
  open(number, values = {}, about = null) {
    const type = this.#types.find((each) => each.number === number);
    const known = (type?.fields ?? []).filter(({ name }) => name in values);
    const typed = known.map((each) => [
      each.name,
      typedForm(each, values[each.name], this.link.zone, values.date),
    ]);
    this.input.value = `${number} `;
    this.#hasStrayWords = false;
    this.#choose(type, Object.fromEntries(typed));
    this.#about = about;
    this.#changed();
    const empty = Object.entries(typedValues(this.fields)).find(([_name, value]) => !value);
    (empty ? part(this.fields, `[name="${empty[0]}"]`) : this.input).focus();
  }

  reset() {
    this.input.value = "";
    this.#readInput();
    this.input.focus();
  }

  /** The types that the link has. */
  get types() {
    return this.#types;
  }

  get id() {
    return this.#id;
  }

  /** What has been typed so far, to keep across a reload. */
  get draft() {
    return { line: this.input.value, typed: typedValues(this.fields), about: this.#about };
  }

  set draft({ line, typed, about }) {
    this.input.value = line;
    this.#readInput();
    this.#choose(this.type, typed);
    this.#about = about;
    this.#changed();
  }

  /** The finished message, or null after pointing at what is wrong with it. */
  compose() {
    if (!this.type) return null;
    const { values, problems } = this.#parse();
    if (this.#hasStrayWords) this.showError(this.#strings.stray);
    else if (problems.length) this.#showProblems(problems);
    else {
      const [{ number: type }, { edition }] = [this.type, this.catalogue];
      const text = this.#texts(this.type, values);
      const about = this.#about;
      return { id: this.#id, type, fields: values, about, edition, text, messageType: this.type };
    }
    return null;
  }

  /**
   * @param {string} detail
   * @param {string[]} [names] the fields at fault
   */
  showError(detail, names = []) {
    this.error.textContent = detail;
    this.error.hidden = !detail;
    for (const control of this.fields.querySelectorAll("[name]")) {
      const isFaulty = names.includes(control.getAttribute("name") ?? "");
      control.setAttribute("aria-invalid", String(isFaulty));
    }
    /** @type {HTMLElement | null} */ (this.fields.querySelector('[aria-invalid="true"]'))?.focus();
  }

  /** @param {{field: string, code: string, example: string}[]} problems */
  #showProblems(problems) {
    const sentences = problems.map(({ field: name, code, example }) => {
      const field = this.type?.fields.find((each) => each.name === name);
      return fillIn(this.#strings[code], { field: field ? fieldLabel(field) : name, example });
    });
    this.showError(
      sentences.join(" "),
      problems.map(({ field }) => field),
    );
  }

  #readInput() {
    const [, first = "", rest = ""] = this.input.value.match(/^\s*(\S*)(.*)$/) ?? [];
    const type = this.#types.find(({ number }) => number.toLowerCase() === first.toLowerCase());
    const typed = type ? dealOut(type.fields, rest) : {};
    this.#hasStrayWords = typed === null;
    this.#active = 0;
    if (type !== this.type) this.#about = null;
    this.#choose(type, typed ?? {});
    this.#changed();
  }

  /**
   * @param {MessageType | undefined} type
   * @param {Record<string, string>} typed
   */
  #choose(type, typed) {
    this.type = type;
    const inputs = type?.fields.map((each) =>
      fieldInput(each, typed[each.name] ?? each.default ?? ""),
    );
    this.fields.replaceChildren(...(inputs ?? []));
  }

  #changed() {
    this.#id = newId();
    this.showError("");
    this.#draw();
  }

  /** A time or date may also be typed as `+5`: that many minutes or days from now. */
  #parse() {
    const fields = this.type?.fields ?? [];
    const [now, zone] = [this.now(), this.link.zone];
    const typed = typedValues(this.fields);
    for (const field of fields) {
      const ahead = typed[field.name].match(/^\s*\+(\d{0,3})\s*$/);
      if (!ahead || (field.type !== "time" && field.type !== "date")) continue;
      const step = field.type === "time" ? 60_000 : 86_400_000;
      const then = new Date(now.getTime() + Number(ahead[1]) * step);
      typed[field.name] =
        field.type === "time"
          ? `${then.toISOString().slice(0, 16)}:00+00:00`
          : then.toLocaleDateString("sv", { timeZone: zone }); // Swedish dates are ISO
    }
    return parseValues(fields, typed, { now, zone, texts: Object.values(this.type?.text ?? {}) });
  }

  /**
   * @param {MessageType} type
   * @param {Record<string, string>} values
   * @returns {Record<string, string>}
   */
  #texts(type, values) {
    const { link, sender, catalogue } = this;
    const texts = Object.entries(type.text).map(([lang, text]) => {
      const places = placesOf(link, sender, lang);
      return [lang, render(text, lang, type.fields, values, places, link.zone, catalogue.grammar)];
    });
    return Object.fromEntries(texts);
  }

  #draw() {
    const { type } = this;
    part(this.form, ".composer-message").hidden = !type;
    this.#drawMatches();
    if (type) {
      const languages = readingOrder(this.link);
      const text = this.#texts(type, this.#parse().values);
      part(this.form, ".composer-preview").replaceChildren(wording({ ...type, text }, languages));
      const isFree = type.act === "free_text";
      const isMarked = !isFree && languages.some((each) => isUnapproved(type.origin, each));
      const notes = [type.source, isFree && this.#strings.free, isMarked && this.#strings.mark];
      part(this.form, ".composer-note").textContent = notes.filter(Boolean).join(" · ");
    }
    this.form.dispatchEvent(new Event("preview"));
  }

  #drawMatches() {
    const order = readingOrder(this.link);
    this.#matches = this.type ? [] : this.#find(this.input.value);
    const items = this.#matches.map((type, index) => {
      const lang = order.find((each) => each in type.text) ?? order[0];
      const places = placesOf(this.link, this.sender, lang);
      const item = element(
        "li",
        { id: `composer-match-${index}`, role: "option" },
        element("b", {}, type.number),
        element("span", { lang }, renderBlank(type.text[lang], lang, type.fields, places)),
      );
      item.addEventListener("click", () => this.open(type.number));
      return item;
    });
    this.list.replaceChildren(...items);
    this.list.hidden = !items.length;
    part(this.form, ".composer-none").hidden = Boolean(this.type || items.length);
    this.input.setAttribute("aria-expanded", String(items.length > 0));
    this.#highlight(this.input.value.trim() ? 0 : -1);
  }

  /** @param {number} index */
  #highlight(index) {
    this.list.querySelector('[aria-selected="true"]')?.removeAttribute("aria-selected");
    this.#active = Math.min(index, this.#matches.length - 1);
    const item = this.list.children[this.#active];
    item?.setAttribute("aria-selected", "true");
    item?.scrollIntoView({ block: "nearest" });
    if (item) this.input.setAttribute("aria-activedescendant", item.id);
    else this.input.removeAttribute("aria-activedescendant");
  }

  /** @param {KeyboardEvent} event */
  #onInputKey(event) {
    if (this.type) return;
    if (event.key === "ArrowDown") this.#highlight(this.#active + 1);
    else if (event.key === "ArrowUp") this.#highlight(Math.max(this.#active - 1, -1));
    else if (event.key !== "Enter") return;
    else if (this.#matches[this.#active]) this.open(this.#matches[this.#active].number);
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Escape") this.reset();
    if (event.key !== "Enter" || event.defaultPrevented) return;
    // A held key must not pick a message and then send it.
    if (event.repeat) event.preventDefault();
    else if (!event.shiftKey && /^(SELECT|TEXTAREA)$/.test(document.activeElement?.tagName ?? "")) {
      event.preventDefault();
      /** @type {HTMLFormElement} */ (this.form).requestSubmit();
    }
  }
}
