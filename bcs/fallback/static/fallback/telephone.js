/** The buttons and the key that speak a sentence into the telephone. */
import { isFreeText, renderSpoken } from "../phrasing/speech.js";
import { element } from "../ui/dom.js";
import { languageName, onSpeechKey, SPEECH_KEY, Voice } from "../ui/voice.js";
import { placesOf, readingOrder } from "../ui/wording.js";

/**
 * @typedef {object} Message
 * @property {import("../ui/composer.js").MessageType} type
 * @property {Record<string, string>} values
 * @property {import("../ui/wording.js").Link} link
 * @property {string} sender
 * @property {import("../phrasing/sentence.js").Grammar} grammar
 */

export class Telephone {
  /** @type {Map<string, HTMLElement>} by language; the key presses the first */
  #buttons = new Map();
  #row = element("div", { class: "row" });
  #notice = element("p", { class: "notice warning", hidden: true });
  #hasFreeText = false;
  #voice;
  #strings;
  #read;

  /**
   * @param {HTMLElement} root
   * @param {import("../ui/voice.js").VoiceStrings & Record<string, string>} strings
   * @param {() => Message | null} read gives nothing while the message is incomplete
   */
  constructor(root, strings, read) {
    this.#strings = strings;
    this.#read = read;
    this.#voice = new Voice(strings);
    this.#voice.addEventListener("change", () => this.#draw());
    root.append(this.#row, element("div", { role: "status" }, this.#notice));
    onSpeechKey(() => {
      const lang = this.#voice.current?.lang ?? [...this.#buttons.keys()][0];
      if (lang) this.#toggle(lang);
    });
  }

  /**
   * Begin on another sentence.
   * @param {string[]} languages that the listener may know
   */
  offer(languages) {
    const [own] = readingOrder();
    const ownLast = languages.toSorted((a, b) => +(a === own) - +(b === own));
    if (String(ownLast) !== String([...this.#buttons.keys()])) {
      this.#buttons = new Map(ownLast.map((lang) => [lang, this.#button(lang)]));
      this.#row.replaceChildren(...this.#buttons.values());
    }
    this.#hasFreeText = false;
    this.#voice.failure = "";
    this.#voice.stop();
  }

  /** @param {string} lang */
  #button(lang) {
    const button = element("button", { type: "button", "data-speaks": lang });
    button.addEventListener("click", () => this.#toggle(lang));
    return button;
  }

  /** @param {string} lang */
  #toggle(lang) {
    const isStop = this.#voice.current?.lang === lang;
    this.#voice.stop();
    const message = !isStop && this.#read();
    if (!message) return;
    const { type, values, link, sender, grammar } = message;
    const places = placesOf(link, sender, lang);
    const { fields } = type;
    const text = renderSpoken(type.text[lang], lang, fields, values, places, link.zone, grammar);
    this.#hasFreeText = fields.some((field) => values[field.name] && isFreeText(field));
    this.#voice.say({ text, lang });
  }

  #draw() {
    const [voice, strings] = [this.#voice, this.#strings];
    const languages = [...this.#buttons.keys()];
    const keyed = voice.current?.lang ?? languages[0];
    for (const [lang, button] of this.#buttons) {
      const action = voice.current?.lang === lang ? strings.stop : strings.speak;
      const key = lang === keyed ? [" ", element("kbd", {}, SPEECH_KEY)] : [];
      button.replaceChildren(`${action}: ${languageName(lang)}`, ...key);
    }
    const lacks = languages.map((lang) => voice.lack(lang));
    const notes = new Set([...lacks, voice.failure, this.#hasFreeText ? strings.left_out : ""]);
    const words = [...notes].filter(Boolean).join(" ");
    if (this.#notice.textContent !== words) this.#notice.textContent = words;
    this.#notice.hidden = !words;
  }
}
