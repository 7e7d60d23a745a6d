/** Messages that were composed without being sent: each waits to be recorded or discarded. */
import { callApi } from "../ui/api.js";
import { element, part } from "../ui/dom.js";
import { messageRow, smallButton } from "./message-row.js";
import { addToLog, byTime, keep, kept, offlineLog, removeFromLog } from "./shelf.js";

/** @import { Logged } from "./shelf.js" */

const SETTLED_KEPT = 500;

export class Pending {
  #error = part(document, "#pending-error");
  #isBusy = false;

  /**
   * @param {any} page what the server wrote into the page
   * @param {(message: Logged) => Promise<string>} record gives what went wrong, if anything
   */
  constructor({ link, unrecorded, channels, strings }, record) {
    /** @type {import("../ui/wording.js").Link} */
    this.link = link;
    /** @type {Logged[]} forms that the server made */
    this.issued = unrecorded;
    /** @type {Record<string, string>} */
    this.channels = channels;
    this.strings = strings;
    this.record = record;
    /** @type {Map<string, string>} where the operator has chosen another */
    this.chosenChannels = new Map();
    part(document, "#record-all").addEventListener("click", () => this.#recordEach(this.#all()));
    addEventListener("hashchange", () => this.#takeFromAddress());
    this.#takeFromAddress();
  }

  /** @param {string} id */
  settle(id) {
    removeFromLog(this.link.link, id);
    keep("settled", [id, ...kept("settled", [])].slice(0, SETTLED_KEPT));
    this.issued = this.issued.filter((message) => message.id !== id);
    this.#draw();
  }

  #all() {
    return [...offlineLog(this.link.link), ...this.issued].sort(byTime);
  }

  /** The downloaded kit hands its whole log over in the fragment, every time. */
  #takeFromAddress() {
    const settled = kept("settled", []);
    const { log, isWhole } = handedOver(location.hash.slice(1));
    // A message of another link waits on that link's page.
    for (const message of log) if (!settled.includes(message.id)) addToLog(message);
    if (!isWhole) this.#show(this.strings.not_handed_over);
    history.replaceState(null, "", location.pathname + location.search);
    this.#draw();
  }

  /**
   * Stops at the first failure, since the order matters.
   * @param {Logged[]} messages
   */
  async #recordEach(messages) {
    if (this.#isBusy) return;
    this.#isBusy = true;
    let problem = "";
    for (const message of messages) {
      const channel = this.chosenChannels.get(message.id) ?? message.channel;
      problem ||= await this.record({ ...message, channel });
    }
    this.#show(problem);
    this.#isBusy = false;
  }

  /** @param {Logged} message */
  async #discard({ id }) {
    if (!confirm(this.strings.sure)) return;
    if (this.issued.some((message) => message.id === id)) {
      const { ok, body } = await callApi("DELETE", `/links/${this.link.link}/forms/${id}`);
      if (!ok) return this.#show(body.detail ?? this.strings.no_answer);
    }
    this.settle(id);
  }

  /** @param {string} problem */
  #show(problem) {
    this.#error.textContent = problem;
    this.#error.hidden = !problem;
  }

  #draw() {
    const lines = this.#all().map((message) => {
      const options = Object.entries(this.channels).map(([value, name]) =>
        element("option", { value }, name),
      );
      const channel = element("select", { "aria-label": this.strings.channel }, ...options);
      channel.value = this.chosenChannels.get(message.id) ?? message.channel;
      channel.addEventListener("change", () => this.chosenChannels.set(message.id, channel.value));
      return messageRow(
        message,
        this.link,
        channel,
        smallButton(this.strings.record, () => this.#recordEach([message])),
        smallButton(this.strings.discard, () => this.#discard(message)),
      );
    });
    part(document, "#pending-lines").replaceChildren(...lines);
    part(document, "#pending").hidden = !lines.length && this.#error.hidden;
  }
}

/**
 * @param {string} fragment
 * @returns {{log: Logged[], isWhole: boolean}} those that can be shown; none if it was cut short
 */
function handedOver(fragment) {
  if (!/^(\[|%5B)/i.test(fragment)) return { log: [], isWhole: true };
  try {
    /** @type {Logged[]} */
    const all = JSON.parse(decodeURIComponent(fragment));
    const log = all.filter(
      ({ id, link, happened_at, fields, text, origin }) =>
        id &&
        link &&
        Date.parse(happened_at) &&
        [fields, text, origin].every((each) => each instanceof Object),
    );
    return { log, isWhole: log.length === all.length };
  } catch {
    return { log: [], isWhole: false };
  }
}
