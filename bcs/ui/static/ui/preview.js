/** The composer's sentence as both stations will read it, and where its wording comes from. */
import { part } from "./dom.js";
import { isUnapproved, wording } from "./wording.js";

export class Preview {
  #shown = "";
  #form;
  #strings;

  /**
   * @param {HTMLElement} form
   * @param {{free: string, mark: string}} strings
   */
  constructor(form, strings) {
    this.#form = form;
    this.#strings = strings;
  }

  /**
   * What has not changed is left alone, so that a selection in it stays.
   * @param {import("./protocol.js").Phonogram} type
   * @param {Record<string, string>} text
   * @param {string[]} languages
   */
  show(type, text, languages) {
    const content = JSON.stringify([text, type.origin, type.source, languages]);
    if (content === this.#shown) return;
    this.#shown = content;
    part(this.#form, ".composer-preview").replaceChildren(wording({ ...type, text }, languages));
    const isFree = type.act === "free_text";
    const shown = languages.filter((each) => each in text);
    const isMarked = !isFree && shown.some((each) => isUnapproved(type.origin, each));
    const notes = [type.source, isFree && this.#strings.free, isMarked && this.#strings.mark];
    part(this.#form, ".composer-note").textContent = notes.filter(Boolean).join(" · ");
  }
}
