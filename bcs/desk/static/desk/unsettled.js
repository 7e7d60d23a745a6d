/** A station's messages from the press until they are known to be stored, shared by all its pages. */
import { drop, keep, kept, keptUnder } from "../fallback/shelf.js";
import { newId } from "../ui/dom.js";
import { entryWithId, Inquiry } from "./inquiry.js";

const ROUTINE_MS = 3000; // for so long, a send is only its own page's business
const REQUEST_MS = 9000; // by then its page has stopped waiting for the answer
const CLAIM_MS = 3000; // the time that a page has to take an arrival as the end of its own send
const DISCARDED_MS = 24 * 3600_000;

/**
 * @typedef {object} Attempt
 * @property {string} link
 * @property {import("./outbox.js").Outgoing} message
 * @property {"sending" | "not_known" | "not_sent" | "discarded" | "sent_after_all"} status
 * @property {number} since when it took this status
 * @property {string} [awaitedBy] the page whose operator expects it to arrive, and needs no alarm
 * @property {boolean} [isOvertaken] by a later press, while it was being sent
 * @property {boolean} [hasEnded] whether the server has answered every request for it
 * @property {string} [detail]
 */

const ageOf = (/** @type {Attempt} */ { since }) => Math.abs(Date.now() - since);

export class Unsettled {
  page = newId();
  /** @type {Map<string, number>} the last entry before each look, by link */
  #lookedAt = new Map();
  /** @type {Map<string, {since: number, inquiry: Inquiry}>} by id */
  #inquiries = new Map();
  #lastShown = "[]";
  #prefix;
  #onChange;

  /**
   * @param {string | null} station
   * @param {() => void} onChange
   */
  constructor(station, onChange) {
    // A key for each message, so that two tabs writing at once cannot lose one.
    this.#prefix = `unsettled.${station}.`;
    this.#onChange = onChange;
    if (station) keep("last_station", station); // for an error page, which cannot ask
    addEventListener("storage", ({ key }) => key?.includes(this.#prefix) && this.#review());
  }

  /**
   * @param {string} id
   * @returns {Attempt | undefined}
   */
  get(id) {
    return kept(this.#prefix + id, undefined);
  }

  /** @param {Omit<Attempt, "since">} attempt */
  set(attempt) {
    const since = Date.now();
    keep(this.#prefix + attempt.message.id, { ...attempt, since });
    this.#review();
    return since;
  }

  /** @param {string} id */
  remove(id) {
    drop(this.#prefix + id);
    this.#review();
  }

  /**
   * The operator has gone on to something else, so a doubt that arrives now is a surprise.
   * @param {string} link
   */
  stopAwaiting(link) {
    for (const attempt of this.#all) {
      if (attempt.link !== link) continue;
      const name = this.#prefix + attempt.message.id;
      if (attempt.status === "not_known") keep(name, { ...attempt, awaitedBy: undefined });
      if (attempt.status === "sending") keep(name, { ...attempt, isOvertaken: true });
    }
  }

  /** @param {import("../ui/protocol.js").Entry} entry */
  notice({ id, channel }) {
    const attempt = this.get(id);
    if (!attempt || attempt.status === "sent_after_all") return;
    const isRoutine = attempt.status === "sending" && ageOf(attempt) < ROUTINE_MS;
    // One that went by the fallback form is recorded under the same id, and is no surprise.
    if (channel || isRoutine || attempt.awaitedBy === this.page) this.remove(id);
    else this.set({ ...attempt, status: "sent_after_all" });
  }

  /**
   * Ask about entries that this page has not been sent.
   * @param {{link: string, seq: number}} state
   */
  async lookBack({ link, seq }) {
    if (this.#lookedAt.get(link) === seq) return;
    this.#lookedAt.set(link, seq);
    for (const attempt of this.#all) {
      if (attempt.link !== link || attempt.status === "sent_after_all") continue;
      const entry = await entryWithId(link, attempt.message.id);
      if (entry) this.notice(entry);
      else if (entry === undefined) this.#lookedAt.delete(link);
    }
  }

  /** Called every second. */
  findOut() {
    for (const attempt of this.#all) {
      const isAbandoned = attempt.status === "sending" && ageOf(attempt) > REQUEST_MS;
      if (isAbandoned || attempt.status === "not_known") this.#ask(attempt);
    }
    // Time alone makes a doubt of another page's send, and an alarm of an unclaimed arrival.
    if (JSON.stringify(this.shown) !== this.#lastShown) this.#review();
  }

  /** @returns {Attempt[]} as this page should tell them, oldest first */
  get shown() {
    return this.#all.flatMap((attempt) => {
      const { status, awaitedBy } = attempt;
      if (status === "discarded") return [];
      if (status === "sent_after_all" && awaitedBy && ageOf(attempt) < CLAIM_MS) return [];
      if (status !== "sending" || awaitedBy === this.page) return [attempt];
      return ageOf(attempt) < ROUTINE_MS ? [] : [{ ...attempt, status: "not_known" }];
    });
  }

  /** @param {Attempt["status"]} status */
  shownAs(status) {
    return this.shown.filter((attempt) => attempt.status === status);
  }

  /** @param {Attempt} attempt */
  async #ask({ link, message, since, hasEnded = false }) {
    let asking = this.#inquiries.get(message.id);
    if (asking?.since !== since) {
      asking = { since, inquiry: new Inquiry(link, message.id, hasEnded) };
      this.#inquiries.set(message.id, asking);
    }
    const entry = await asking.inquiry.ask();
    if (entry) this.notice(entry);
    else if (entry === null && this.get(message.id)?.since === since) {
      this.set({ link, message, status: "not_sent" });
    }
  }

  #review() {
    for (const attempt of this.#all) {
      const { status, awaitedBy, message } = attempt;
      const isClaimed =
        status === "sent_after_all" && awaitedBy === this.page && ageOf(attempt) < CLAIM_MS;
      const isOld = status === "discarded" && ageOf(attempt) > DISCARDED_MS;
      if (isClaimed || isOld) drop(this.#prefix + message.id);
    }
    this.#lastShown = JSON.stringify(this.shown);
    this.#onChange();
  }

  /** @returns {Attempt[]} */
  get #all() {
    return keptUnder(this.#prefix).sort((a, b) => a.since - b.since);
  }
}
