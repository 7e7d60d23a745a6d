/** The socket: resumes from its cursor, and says plainly when it cannot be trusted. */
import { callApi } from "../ui/api.js";

const SILENCE_MS = 8000; // two heartbeats missed
const RETRY_MS = 1500;

/**
 * @typedef {"connecting" | "live" | "lost" | "database" | "signed-out" | "reset"} Status
 *
 * @typedef {{event: "entry", entry: import("../ui/protocol.js").Entry, now?: undefined}
 *   | ({event: "state"} & import("../ui/protocol.js").LinkState)
 *   | {event: "heartbeat", seq: number, now: string, database: boolean}
 *   | {event: "reset", now?: undefined}} Frame
 *
 * @typedef {object} Listener
 * @property {(entry: import("../ui/protocol.js").Entry) => void} [entry]
 * @property {(state: import("../ui/protocol.js").LinkState) => void} state
 * @property {(status: Status) => void} [status]
 * @property {(serverTime: string) => void} [clock]
 */

/** @type {Worker | undefined} */
let ticker;

/** @param {() => void} action also runs on time in a hidden tab */
export function everySecond(action) {
  ticker ??= new Worker(new URL("./ticker.js", import.meta.url));
  ticker.addEventListener("message", action);
}

/**
 * What a request's HTTP status says about a connection that has failed.
 * @param {number} status
 * @returns {Status}
 */
export function statusAfter(status) {
  /** @type {Record<number, Status>} */
  const reasons = { 401: "signed-out", 404: "signed-out", 503: "database" };
  return reasons[status] ?? "lost";
}

export class Connection {
  /** @type {Status} */
  status = "connecting";
  lastHeard = Date.now();
  /** @type {WebSocket | null} */
  #socket = null;
  #hash = "";
  #activeAt = performance.now();
  #link;
  #after;
  #listener;

  /**
   * @param {string} link
   * @param {number} after
   * @param {Listener} listener
   */
  constructor(link, after, listener) {
    this.#link = link;
    this.#after = after;
    this.#listener = listener;
    everySecond(() => this.#watch());
    this.#open();
  }

  /** @param {number[]} seqs messages that are now on this screen */
  reportDelivered(seqs) {
    if (seqs.length && this.#socket?.readyState === WebSocket.OPEN) {
      this.#socket.send(JSON.stringify({ delivered: seqs }));
    }
  }

  #open() {
    const origin = location.origin.replace("http", "ws");
    const query = `after=${this.#after}&hash=${this.#hash}`;
    this.#socket = new WebSocket(`${origin}/ws/v1/links/${this.#link}?${query}`);
    this.#socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    this.#socket.onclose = () => this.#drop();
    this.#activeAt = performance.now();
  }

  #watch() {
    const quiet = performance.now() - this.#activeAt;
    if (this.status === "reset") return;
    if (this.#socket && quiet > SILENCE_MS) this.#drop();
    else if (!this.#socket && quiet > RETRY_MS) this.#open();
  }

  async #drop() {
    const socket = this.#socket;
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
    this.#socket = null;
    this.#activeAt = performance.now();
    if (this.status === "reset") return;
    if (this.status === "live" || this.status === "connecting") this.#become("lost");
    // A refused socket gives no reason, so ask for one.
    const { status } = await callApi(
      "GET",
      `/links/${this.#link}/entries?after=${this.#after}&limit=1`,
    );
    if (!["live", "reset"].includes(this.status)) this.#become(statusAfter(status));
  }

  /** @param {Frame} frame */
  #receive(frame) {
    this.#activeAt = performance.now();
    if (frame.now) this.#listener.clock?.(frame.now);
    if (frame.event === "entry" && frame.entry.seq > this.#after) {
      this.#after = frame.entry.seq;
      this.#hash = frame.entry.hash;
      this.#listener.entry?.(frame.entry);
    } else if (frame.event === "state") {
      this.#become("live");
      this.#listener.state(frame);
    } else if (frame.event === "heartbeat" && !frame.database) {
      this.#become("database");
    } else if (frame.event === "heartbeat" && this.status === "database") {
      this.#drop(); // a new socket begins with a fresh state
    } else if (frame.event === "reset") {
      this.#become("reset");
    }
    if (this.status === "live") this.lastHeard = Date.now();
  }

  /** @param {Status} status */
  #become(status) {
    if (status === this.status) return;
    this.status = status;
    this.#listener.status?.(status);
  }
}
