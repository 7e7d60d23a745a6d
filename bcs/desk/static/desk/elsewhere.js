/** The station's other links: a page has a socket to one link only, but must not go stale on them. */
import { keepState } from "../fallback/standby.js";
import { callApi } from "../ui/api.js";

/** @typedef {import("../ui/protocol.js").LinkState} State */

/** @type {Map<string, number>} the last entry asked for, by link */
const known = new Map();

/**
 * Read each link that has moved on, and keep it for the offline composer.
 * @param {State} state
 * @param {(other: State) => void} onRead
 */
export function followOtherLinks(state, onRead) {
  for (const [link, seq] of Object.entries(state.seqs_elsewhere)) {
    if (known.get(link) !== seq) read(link, seq, onRead);
  }
}

/**
 * @param {string} link
 * @param {number} seq
 * @param {(other: State) => void} onRead
 */
async function read(link, seq, onRead) {
  known.set(link, seq);
  const { ok, body } = await callApi("GET", `/links/${link}`);
  if (known.get(link) !== seq) return; // a newer answer is on its way
  if (!ok) return known.delete(link);
  keepState(body);
  onRead(body);
}
