/** Messages that left a desk and that its operator takes for not sent. Every page watches for them. */
import { keep, kept } from "../fallback/shelf.js";
import { part } from "../ui/dom.js";
import { entryWithId } from "./inquiry.js";

const WATCHED_MS = 24 * 3600_000;

/**
 * @typedef {object} Watch
 * @property {string} link
 * @property {import("./outbox.js").Outgoing} message
 * @property {number} since
 * @property {boolean} [hasArrived]
 */

export class GivenUp {
  /** @type {Map<string, number>} the last entry before each look, by link */
  #lookedAt = new Map();
  #key;
  #onChange;

  /**
   * @param {string | null} station
   * @param {() => void} onChange
   */
  constructor(station, onChange) {
    this.#key = `given-up.${station}`;
    this.#onChange = onChange;
    addEventListener("storage", ({ key }) => key?.endsWith(this.#key) && onChange());
  }

  /**
   * @param {string} link
   * @param {import("./outbox.js").Outgoing} message
   */
  add(link, message) {
    this.remove(message.id);
    this.#watches = [...this.#watches, { link, message, since: Date.now() }];
  }

  /** @param {string} id */
  remove(id) {
    this.#watches = this.#watches.filter(({ message }) => message.id !== id);
  }

  /** @param {import("../ui/protocol.js").Entry} entry */
  notice(entry) {
    const watches = this.#watches;
    const watch = watches.find(({ message }) => message.id === entry.id);
    if (!watch) return;
    // One that went by the fallback form is recorded under the same id, and is no surprise.
    if (entry.channel) return this.remove(entry.id);
    watch.hasArrived = true;
    this.#watches = watches;
    this.#onChange();
  }

  /**
   * Ask about entries that this page has not been sent.
   * @param {{link: string, seq: number}} state
   */
  async lookBack({ link, seq }) {
    if (this.#lookedAt.get(link) === seq) return;
    this.#lookedAt.set(link, seq);
    for (const watch of this.#watches.filter((it) => it.link === link && !it.hasArrived)) {
      const entry = await entryWithId(link, watch.message.id);
      if (entry) this.notice(entry);
      else if (entry === undefined) this.#lookedAt.delete(link);
    }
  }

  get arrived() {
    return this.#watches.filter(({ hasArrived }) => hasArrived);
  }

  /**
   * Show the way to a desk at which one has arrived.
   * @param {string} [here] the link whose desk this page is
   */
  pointToDesk(here) {
    const pointer = part(document, "#sent-after-all", HTMLAnchorElement);
    const link = this.arrived.find((each) => each.link !== here)?.link;
    pointer.hidden = !link;
    pointer.href = link ? `/desk/${link}` : "/";
    return pointer;
  }

  /** @returns {Watch[]} from the shelf, which outlasts the tab */
  get #watches() {
    /** @type {Watch[]} */
    const all = kept(this.#key, []);
    return all.filter(({ since, hasArrived }) => hasArrived || Date.now() - since < WATCHED_MS);
  }

  set #watches(watches) {
    keep(this.#key, watches);
  }
}
