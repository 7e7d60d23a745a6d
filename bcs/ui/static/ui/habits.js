/** What this browser has learnt of a desk: the messages it uses most, and the stations it names. */
import { namesStation } from "./pieces.js";

/** @typedef {import("./protocol.js").Phonogram} MessageType */

// Until a desk has habits: what is begun most often, or must be found fastest.
const LEADING_ACTS = [
  "check_in",
  "request",
  "running_signal",
  "delay",
  "bulletin",
  "unplanned_closure",
  "emergency",
  "free_text",
];
const MOST_USED = 6;
const STATIONS_KEPT = 40;

export class Habits {
  #key;

  /** @param {string} link */
  constructor(link) {
    this.#key = `bcs.habits.${link}`;
  }

  /** @param {MessageType[]} types */
  mostUsed(types) {
    const { uses } = this.#read();
    const used = types.filter(({ key }) => uses[key] > 0).sort((a, b) => uses[b.key] - uses[a.key]);
    const leading = LEADING_ACTS.flatMap((act) => types.find((type) => type.act === act) ?? []);
    return [...new Set([...used, ...leading])].slice(0, MOST_USED);
  }

  get stations() {
    return this.#read().stations;
  }

  /**
   * @param {MessageType} type
   * @param {Record<string, string>} values
   */
  note(type, values) {
    const { uses, stations } = this.#read();
    const named = type.fields.filter(namesStation).flatMap(({ name }) => values[name] ?? []);
    const kept = {
      uses: { ...uses, [type.key]: (Number(uses[type.key]) || 0) + 1 },
      stations: [...new Set([...named, ...stations])].slice(0, STATIONS_KEPT),
    };
    try {
      localStorage.setItem(this.#key, JSON.stringify(kept));
    } catch {
      // A browser that keeps nothing only lacks the shortcuts.
    }
  }

  /** @returns {{uses: Record<string, number>, stations: string[]}} */
  #read() {
    try {
      return { uses: {}, stations: [], ...JSON.parse(localStorage.getItem(this.#key) ?? "{}") };
    } catch {
      return { uses: {}, stations: [] };
    }
  }
}
