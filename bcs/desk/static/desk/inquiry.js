/** Finding out whether a message was stored, when its own request did not say. */
import { callApi } from "../ui/api.js";

const DEADLINE_MS = 6000; // after a request's arrival, the server has ended it by then

export class Inquiry {
  #link;
  #id;
  #isAsking = false;
  /** @type {number | null} from when on "it is not there" is final */
  #finalFrom;

  /**
   * @param {string} link
   * @param {string} id
   * @param {boolean} hasEnded whether the server has answered every request with this id
   */
  constructor(link, id, hasEnded) {
    this.#link = link;
    this.#id = id;
    this.#finalFrom = hasEnded ? -Infinity : null;
  }

  /** @returns {ReturnType<typeof entryWithId>} null if it will never be stored; undefined while not known */
  async ask() {
    if (this.#isAsking) return undefined;
    this.#isAsking = true;
    const askedAt = performance.now();
    const entry = await entryWithId(this.#link, this.#id);
    this.#isAsking = false;
    if (entry !== null) return entry;
    // A server that has only just come back may be reading the unanswered request right now.
    this.#finalFrom ??= performance.now() + DEADLINE_MS;
    return askedAt >= this.#finalFrom ? null : undefined;
  }
}

/**
 * @param {string} link
 * @param {string} id
 * @returns {Promise<import("../ui/protocol.js").Entry | null | undefined>} undefined without an answer
 */
export async function entryWithId(link, id) {
  return (await callApi("GET", `/links/${link}/outcomes/${id}`)).body.entry;
}
