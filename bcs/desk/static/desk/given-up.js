/** Messages that left this desk and that the operator takes for not sent: alarm if one arrives. */
import { keep, kept } from "../fallback/shelf.js";
import { deliberate, plainAction } from "./actions.js";
import { entryWithId } from "./inquiry.js";
import { outgoingCard } from "./outgoing-card.js";
import { link, say, station } from "./page.js";

const KEY = `given-up.${station}.${link.link}`; // on the shelf, which outlasts the tab
const WATCHED_MS = 24 * 3600_000;

/** @typedef {{message: import("./outbox.js").Outgoing, since: number, hasArrived?: boolean}} Watch */

export class GivenUp {
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    addEventListener("storage", ({ key }) => key?.endsWith(KEY) && onChange());
  }

  /** @param {import("./outbox.js").Outgoing} message */
  add(message) {
    const others = read().filter((each) => each.message.id !== message.id);
    write([...others, { message, since: Date.now() }]);
  }

  /** @param {string} id */
  remove(id) {
    write(read().filter(({ message }) => message.id !== id));
  }

  /** @param {import("../ui/protocol.js").Entry} entry */
  notice(entry) {
    const watches = read();
    const watch = watches.find(({ message }) => message.id === entry.id);
    if (!watch) return;
    // One that went by the fallback form is recorded under the same id, and is no surprise.
    if (entry.channel) return this.remove(entry.id);
    watch.hasArrived = true;
    write(watches);
    this.#onChange();
  }

  /** For what has arrived before the entries that a desk opens with. */
  async lookBack() {
    for (const { message } of read().filter(({ hasArrived }) => !hasArrived)) {
      const entry = await entryWithId(message.id);
      if (entry) this.notice(entry);
    }
  }

  get isAlarming() {
    return read().some(({ hasArrived }) => hasArrived);
  }

  /** @returns {import("./cards.js").Card[]} */
  get cards() {
    return read()
      .filter(({ hasArrived }) => hasArrived)
      .map(({ message }) => {
        const dismiss = plainAction("dismiss", () => {
          this.remove(message.id);
          this.#onChange();
        });
        const remarks = [say("sent_after_all_detail")];
        return outgoingCard(message, "sent_after_all", [deliberate(dismiss)], remarks);
      });
  }
}

/** @returns {Watch[]} */
function read() {
  return kept(KEY, []);
}

/** @param {Watch[]} watches */
function write(watches) {
  const isWanted = (/** @type {Watch} */ it) => it.hasArrived || Date.now() - it.since < WATCHED_MS;
  keep(KEY, watches.filter(isWanted));
}
