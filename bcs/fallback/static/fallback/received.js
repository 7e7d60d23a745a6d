/** What was uploaded: each form, and each page that was not read, waits until it is dealt with. */
import { csrfToken } from "../ui/api.js";
import { element, fillIn, newId, part } from "../ui/dom.js";
import { smallButton } from "./message-row.js";
import { dropPictures, keepPicture, keptPicture } from "./pictures.js";
import { keepReceived, received } from "./shelf.js";

/** @import { Arrival } from "./shelf.js" */
/** @import { ScannedForm, ScannedPage } from "../ui/protocol.js" */

const UPLOAD_PATIENCE_MS = 90_000;

export class Received {
  /** @type {Arrival | null} the one whose message is being entered */
  current = null;

  /**
   * @param {any} page what the server wrote into the page
   * @param {() => void} onChange called when `current`, or what waits, has changed
   * @param {(arrival: Arrival) => void} onChoose
   */
  constructor({ link, strings }, onChange, onChoose) {
    /** @type {string} */
    this.link = link.link;
    this.strings = strings;
    this.onChange = onChange;
    this.onChoose = onChoose;
    addEventListener("storage", ({ key }) => key?.includes(".received.") && this.#draw());
    dropPictures(`${this.link}/`, (key) => this.all().some(({ picture }) => picture === key));
    this.#draw();
  }

  all() {
    return received(this.link);
  }

  /** @param {Arrival | null} arrival */
  choose(arrival) {
    this.current = arrival;
    this.#draw();
    document.querySelector("#received [aria-current]")?.scrollIntoView({ block: "nearest" });
    if (arrival) this.onChoose(arrival);
    this.onChange();
  }

  /** @param {Arrival} arrival */
  settle({ key }) {
    if (this.current?.key === key) this.current = null;
    this.#keep(this.all().filter((each) => each.key !== key));
  }

  /** @param {Arrival} arrival a page that has been settled, but holds a further message */
  reopen(arrival) {
    this.#keep([arrival, ...this.all().filter(({ key }) => key !== arrival.key)]);
    this.choose(arrival);
  }

  /**
   * Each file is listed before it is sent, so that leaving the page meanwhile loses none.
   * @param {File[]} files
   * @returns {Promise<Arrival[]>} what they held
   */
  async upload(files) {
    const waiting = files.map(({ name }) => ({
      key: newId(),
      title: name,
      problem: this.strings.not_read_yet,
    }));
    this.#keep([...this.all(), ...waiting]);
    const found = [];
    for (const [index, file] of files.entries()) {
      const { arrivals, pictures } = this.#arrivalsIn(file, await this.#ask(file));
      const { key } = waiting[index];
      const all = this.all();
      const place = all.findIndex((each) => each.key === key);
      all.splice(place < 0 ? all.length : place, 1, ...arrivals);
      const saved = [...pictures].map(([name, picture]) => keepPicture(name, picture));
      this.#keep(all);
      if ((await Promise.all(saved)).includes(false)) this.#warnUnsaved();
      found.push(...arrivals);
    }
    return found;
  }

  /** @param {File} file */
  #ask(file) {
    const body = new FormData();
    body.set("file", file);
    return fetch(`/api/v1/links/${this.link}/form-scans`, {
      method: "POST",
      headers: { "X-CSRFToken": csrfToken() },
      body,
      signal: AbortSignal.timeout(UPLOAD_PATIENCE_MS),
    })
      .then((response) => response.json())
      .catch(() => ({}));
  }

  /**
   * @param {File} file
   * @param {{forms?: ScannedForm[], pages?: ScannedPage[], detail?: string}} answer
   */
  #arrivalsIn(file, { forms = [], pages = [], detail = this.strings.no_answer }) {
    /** @type {Arrival[]} */
    const arrivals = pages.length ? [] : [{ key: newId(), title: file.name, problem: detail }];
    /** @type {Map<string, string>} */
    const pictures = new Map();
    for (const page of pages) {
      const numbers = [...new Set([page.page, page.last_page])].join("–");
      const title = `${page.file || file.name} · ${fillIn(this.strings.page, { page: numbers })}`;
      const picture = page.picture ? `${this.link}/${newId()}` : "";
      if (page.picture) pictures.set(picture, page.picture);
      const shared = { title, picture, mail_text: page.mail_text };
      for (const form of forms) {
        if (form.page === page.page) arrivals.push({ key: newId(), ...shared, form });
      }
      const problem = [...new Set(page.problems.map((each) => each.detail))].join(" ");
      const is_elsewhere = page.problems.every(({ code }) => code === "other_link");
      if (problem) arrivals.push({ key: newId(), ...shared, problem, is_elsewhere });
    }
    return { arrivals, pictures };
  }

  /** @param {Arrival[]} arrivals */
  #keep(arrivals) {
    if (!keepReceived(this.link, arrivals)) this.#warnUnsaved();
    this.#draw();
    this.onChange();
  }

  #warnUnsaved() {
    part(document, "#received-unsaved").hidden = false;
  }

  #draw() {
    const lines = this.all().map((arrival) => this.#line(arrival));
    part(document, "#received-lines").replaceChildren(...lines);
    part(document, "#received").hidden = !lines.length;
  }

  /** @param {Arrival} arrival */
  #line(arrival) {
    const { strings } = this;
    const { form, problem, title, mail_text } = arrival;
    const isCurrent = arrival.key === this.current?.key;
    const dismiss = () => confirm(strings.sure_to_dismiss) && this.settle(arrival);
    const buttons = element(
      "div",
      { class: "row" },
      !arrival.is_elsewhere &&
        smallButton(form ? strings.fill_in : strings.type_in, () => this.choose(arrival)),
      smallButton(strings.dismiss, dismiss),
    );
    const summary = form && [form.type, form.fields.train].filter(Boolean).join(" · ");
    const line = element(
      "li",
      { class: form ? "read" : "unread", "aria-current": isCurrent && "true" },
      element("b", { translate: "no" }, title),
      form
        ? element("p", {}, fillIn(strings.was_read, { message: summary ?? "" }))
        : element("p", { class: "notice error" }, `${strings.not_read} ${problem}`),
      buttons,
      mail_text &&
        element(
          "details",
          { open: isCurrent || !arrival.picture },
          element("summary", {}, strings.mail_text),
          element("p", { class: "mail-text", translate: "no" }, mail_text),
        ),
    );
    if (isCurrent || !form) this.#addPicture(line, buttons, arrival);
    return line;
  }

  /**
   * @param {HTMLElement} line
   * @param {HTMLElement} buttons
   * @param {Arrival} arrival
   */
  async #addPicture(line, buttons, { picture, title }) {
    const src = picture && (await keptPicture(picture));
    if (!src) return;
    const image = element("img", { src, alt: title });
    buttons.append(smallButton(this.strings.turn, () => image.classList.toggle("turned")));
    line.append(image);
  }
}
