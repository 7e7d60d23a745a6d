/** Picking a message, filling it in and seeing it as both sides will. It needs no server. */
import { render } from "../phrasing/sentence.js";
import { typedForm } from "../phrasing/values.js";
import { ignoreKeysWhileComposing } from "./composition.js";
import { bestEffort } from "./divisions.js";
import { element, fillIn, newId, pageData, part } from "./dom.js";
import { fieldInput, fieldLabel, showFaults, typedValues } from "./field-inputs.js";
import { readingContent } from "./options.js";
import { readCall, takePhone } from "./party-input.js";
import { Picker } from "./picker.js";
import { namesStation } from "./pieces.js";
import { Preview } from "./preview.js";
import { readingsOf } from "./readings.js";
import { startsAsNow, valuesOf } from "./typed-values.js";
import { placesOf, readingOrder } from "./wording.js";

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

const MOST_READINGS = 6;
const PREVIEW_MS = 2000; // "now" moves on while a message waits to be sent

/** Drives the markup of the `{% composer %}` tag. Fires `preview` on its form at each change. */
export class Composer {
  /** @type {MessageType | undefined} */
  type;
  /** @type {MessageType[]} */
  #types = [];
  /** @type {Record<string, string>[] | null} unless one is certain */
  #readings = null;
  /** @type {number | null} */
  #about = null;
  #id = newId();
  #preview;
  #strings = pageData("composer-strings");
  /** @type {(type: MessageType, typed: Record<string, string>) => Record<string, string>} */
  completed = (_type, typed) => typed; // a page may add values that it remembers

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
    this.fields = part(form, ".composer-fields");
    this.error = part(form, ".composer-error");
    this.#preview = new Preview(form, this.#strings);
    this.picker = new Picker(form, this.#strings, link, {
      chosen: (type, values) => this.#begin(type, values),
      completed: (input) => this.#type(input),
    });

    ignoreKeysWhileComposing();
    this.input.addEventListener("input", () => this.#readInput());
    this.input.addEventListener("keydown", (event) => {
      const isTaken = !(event.repeat && event.key === "Enter") && this.picker.press(event.key);
      if (isTaken) event.preventDefault();
    });
    this.fields.addEventListener("input", () => this.#leaveInput());
    form.addEventListener("keydown", (event) => this.#onKey(event));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const composed = this.compose();
      if (!composed) return;
      this.picker.noteUse(composed.messageType, composed.fields);
      onSubmit(composed);
    });
    setInterval(() => this.#drawPreview(), PREVIEW_MS);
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
    this.picker.update(this.#types, this.link, this.sender);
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
    this.#readings = null;
    this.#choose(type, Object.fromEntries(typed));
    this.#about = about;
    this.#changed();
    this.#focusWhatIsNext();
  }

  reset() {
    this.#type("");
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
    const { values, problems } = this.parse();
    const hasBadValue = problems.some(({ code }) => code !== "missing");
    if (this.#readings?.length === 1) this.#refuseInput(this.#strings.odd);
    else if (this.#readings?.length) this.#refuseInput(this.#strings.doubt);
    else if (this.#readings && !hasBadValue) this.#refuseInput(this.#strings.stray);
    else if (problems.length) this.#showProblems(problems);
    else {
      const [{ number: type }, { edition }] = [this.type, this.catalogue];
      const { phone: _phone, ...lasting } = values; // the text is printed and kept
      const text = this.#texts(this.type, lasting);
      const about = this.#about;
      return { id: this.#id, type, fields: values, about, edition, text, messageType: this.type };
    }
    return null;
  }

  /** The values that the fields give now, and what is wrong with the others. */
  parse() {
    const typed = typedValues(this.fields);
    return this.type ? valuesOf(this.type, typed, this.#context) : { values: {}, problems: [] };
  }

  /**
   * @param {string} detail
   * @param {Record<string, string>} [faults] the part of it that concerns each field
   */
  showError(detail, faults = {}) {
    const placed = showFaults(this.fields, faults);
    const isSaid = placed > 0 && placed === Object.keys(faults).length;
    this.error.textContent = detail;
    this.error.hidden = !detail;
    this.error.classList.toggle("visually-hidden", isSaid);
  }

  /** @param {string} reason */
  #refuseInput(reason) {
    this.showError(reason);
    this.input.focus();
  }

  /** @param {{field: string, code: string, example: string}[]} problems */
  #showProblems(problems) {
    const faults = problems.map(({ field: name, code, example }) => {
      const field = this.type?.fields.find((each) => each.name === name);
      return [
        name,
        fillIn(this.#strings[field?.type === "choice" ? "choice" : code], {
          field: field ? fieldLabel(field) : name,
          example,
        }),
      ];
    });
    this.showError(faults.map(([_name, reason]) => reason).join(" "), Object.fromEntries(faults));
  }

  get #context() {
    return { now: this.now(), zone: this.link.zone };
  }

  /** @param {string} text */
  #type(text) {
    this.input.value = text;
    this.#readInput();
    this.input.focus();
  }

  /**
   * @param {MessageType} type
   * @param {string[]} words
   */
  #begin(type, words) {
    this.#type([type.number, ...words, ""].join(" "));
    if (!this.#readings) this.#focusWhatIsNext();
  }

  #focusWhatIsNext() {
    const empty = Object.entries(typedValues(this.fields)).find(([_name, value]) => !value);
    (empty ? part(this.fields, `[name="${empty[0]}"]`) : this.input).focus();
  }

  /** From now on the fields hold the values. */
  #leaveInput() {
    this.input.value = `${this.type?.number} `;
    this.#readings = null;
    this.#changed();
  }

  #readInput() {
    const [first = "", ...words] = this.input.value.split(/\s+/).filter(Boolean);
    const type = this.#types.find(({ number }) => number.toLowerCase() === first.toLowerCase());
    if (type !== this.type) this.#about = null;
    this.#readings = null;
    this.#choose(type, type ? this.completed(type, this.#divideWithPhone(type, words)) : {});
    this.#changed();
  }

  /**
   * @param {MessageType} type
   * @param {string[]} words
   */
  #divideWithPhone(type, words) {
    const { others, rest, phone } = takePhone(type, words);
    const typed = this.#divide(others, rest);
    this.#readings &&= this.#readings.map((each) => ({ ...each, ...phone }));
    return { ...typed, ...phone };
  }

  /**
   * @param {MessageType} type
   * @param {string[]} words
   */
  #divide(type, words) {
    const call = readCall(type, words);
    if (call) return call;
    const texts = Object.values(type.text);
    const context = { ...this.#context, stations: this.picker.stations, texts };
    const { readings, isCertain } = readingsOf(type, words, context);
    if (isCertain) return readings[0];
    this.#readings = readings;
    if (!readings.length) return bestEffort(type, words, context);
    const agreed = Object.entries(readings[0]).filter(([name, text]) =>
      readings.every((other) => other[name] === text),
    );
    return Object.fromEntries(agreed);
  }

  /**
   * @param {MessageType | undefined} type
   * @param {Record<string, string>} typed
   */
  #choose(type, typed) {
    this.type = type;
    const inputs = type?.fields.map((each) =>
      fieldInput(each, typed[each.name] ?? each.default ?? "", {
        placeholder: startsAsNow(type, each) ? this.#strings.starts[each.type] : undefined,
        list: namesStation(each) ? "composer-stations" : undefined,
      }),
    );
    this.fields.replaceChildren(...(inputs ?? []));
    const stations = type?.fields.some(namesStation) ? this.picker.stations : [];
    const options = stations.map((value) => element("option", { value }));
    part(this.form, "#composer-stations").replaceChildren(...options);
  }

  #changed() {
    this.#id = newId();
    this.showError("");
    this.#draw();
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
    part(this.form, ".composer-actions").hidden = !type;
    if (type) this.picker.showChoices(type, this.input.value, this.#readingsToChoose(type));
    else this.picker.showTypes(this.input.value);
    this.#drawPreview();
    this.form.dispatchEvent(new Event("preview"));
  }

  /** @param {MessageType} type */
  #readingsToChoose(type) {
    const options = (this.#readings ?? []).slice(0, MOST_READINGS).map((typed) => {
      const missing = valuesOf(type, typed, this.#context).problems.map(({ field }) => field);
      const choose = () => {
        this.#choose(type, typed);
        this.#leaveInput();
        (missing.length ? part(this.fields, `[name="${missing[0]}"]`) : this.input).focus();
      };
      return { content: readingContent(type, typed, missing), choose };
    });
    return { title: options.length > 1 ? this.#strings.which : "", options };
  }

  #drawPreview() {
    const { type, link } = this;
    if (type) this.#preview.show(type, this.#texts(type, this.parse().values), readingOrder(link));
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
