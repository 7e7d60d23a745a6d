/** Messages between the press and the server's word. Nothing here is ever sent by itself. */
import { callApi, isUnknown } from "../ui/api.js";
import { deliberate, goTo, plainAction } from "./actions.js";
import { outgoingCard } from "./outgoing-card.js";
import { kept, link, say, station } from "./page.js";
import { Unsettled } from "./unsettled.js";

/**
 * @typedef {object} Outgoing
 * @property {string} id
 * @property {string} type
 * @property {Record<string, string>} fields
 * @property {number | null} about
 * @property {number} edition
 * @property {Record<string, string>} text
 * @property {string} [irregular]
 */

export class Outbox {
  /** @type {Map<string, {message: Outgoing, detail: string}>} by id */
  #refused = new Map();
  /** @type {Map<string, boolean>} this page's open requests: whether the socket has confirmed each */
  #underWay = new Map();
  #onChange;
  #isLive;
  #onFault;

  /**
   * @param {() => void} onChange
   * @param {() => boolean} isLive
   * @param {() => void} onFault the server has failed a request
   */
  constructor(onChange, isLive, onFault) {
    this.#onChange = onChange;
    this.#isLive = isLive;
    this.#onFault = onFault;
    this.unsettled = new Unsettled(station, onChange);
  }

  /** Release 1.1 kept them with the tab, which may have stayed open through the upgrade. */
  adoptFromTab() {
    for (const message of kept.get("outbox") ?? []) this.#set(message, "not_known");
    kept.set("outbox", null);
  }

  /**
   * @param {Outgoing} message
   * @returns {Promise<import("../ui/api.js").Answer | null>} null if it is on its way already
   */
  async send(message) {
    const { id, text: _text, ...content } = message;
    if (this.#underWay.has(id)) return null;
    const earlier = this.unsettled.get(id);
    this.#underWay.set(id, false);
    this.#refused.delete(id);
    this.unsettled.stopAwaiting(link.link);
    const since = this.#set(message, "sending", { awaitedBy: this.unsettled.page });
    const answer = await callApi("POST", `/links/${link.link}/messages`, { id, ...content });
    const isStored = this.#underWay.get(id) || answer.ok;
    this.#underWay.delete(id);
    const latest = this.unsettled.get(id);
    // Another tab may have sent it again, discarded it or seen it arrive meanwhile.
    if (isStored && latest?.awaitedBy === this.unsettled.page) this.unsettled.remove(id);
    if (!isStored && (latest?.since ?? since) === since) this.#failed(message, answer, earlier);
    if (answer.status >= 500) this.#onFault();
    return { ...answer, ok: isStored };
  }

  /**
   * @param {Outgoing} message
   * @param {import("../ui/api.js").Answer} answer
   * @param {import("./unsettled.js").Attempt} [earlier] which this one's failure does not settle
   */
  #failed(message, answer, earlier) {
    const { detail } = answer.body;
    const doubt = earlier?.status === "not_sent" ? undefined : earlier;
    if (isRefusal(answer)) {
      this.#refused.set(message.id, { message, detail });
      if (doubt) this.#set(message, "discarded");
      else this.unsettled.remove(message.id);
      this.#onChange();
    } else if (doubt || isUnknown(answer)) {
      const hasEnded = answer.status !== 0 && (!doubt || doubt.hasEnded);
      const { isOvertaken } = this.unsettled.get(message.id) ?? {};
      const awaitedBy = isOvertaken ? undefined : this.unsettled.page;
      this.#set(message, "not_known", { hasEnded, awaitedBy });
    } else this.#set(message, "not_sent", { detail });
  }

  /**
   * A reply, of which there is one at a time for each message, under one id however often pressed.
   * @param {Outgoing} message
   */
  reply(message) {
    const refused = [...this.#refused.values()].map((each) => ({ ...each, status: "refused" }));
    const others = [...this.#attempts, ...refused].filter(
      (each) => each.message.about === message.about && each.status !== "sent_after_all",
    );
    const content = (/** @type {Outgoing} */ each) => JSON.stringify([each.type, each.fields]);
    const same = others.find((each) => content(each.message) === content(message));
    if (same?.status === "sending") return;
    // A reply to a state that may be out of date waits for a second, deliberate press.
    if (others.some(({ status }) => status === "sending")) {
      if (same?.status !== "not_known") this.#offerAgain(same?.message ?? message);
    } else if (this.#isLive()) this.send(same?.message ?? message);
    else if (same?.status !== "not_known") {
      this.unsettled.stopAwaiting(link.link);
      this.#offerAgain(same?.message ?? message);
    }
  }

  /** The state has changed, so what was refused may no longer be. */
  async recheck() {
    for (const { message } of [...this.#refused.values()]) {
      const refusal = await refusalNow(message);
      if (refusal === undefined || !this.#refused.has(message.id)) continue;
      if (refusal) this.#refused.set(message.id, { message, detail: refusal.detail });
      // A reply is offered on its card again. What was typed would be lost without this one.
      else if (message.about) this.#refused.delete(message.id);
      else this.#offerAgain(message);
      this.#onChange();
    }
  }

  /** @param {import("../ui/protocol.js").Entry} entry */
  confirm(entry) {
    if (this.#underWay.has(entry.id)) this.#underWay.set(entry.id, true);
    this.forgetRefusal(entry.id);
    this.unsettled.notice(entry);
  }

  /** @param {string} id */
  forgetRefusal(id) {
    if (this.#refused.delete(id)) this.#onChange();
  }

  /** @returns {import("./cards.js").Card[]} */
  get cards() {
    const attempts = this.#attempts;
    const hasArrived = (/** @type {{status: string}} */ { status }) => status === "sent_after_all";
    attempts.sort((a, b) => Number(hasArrived(b)) - Number(hasArrived(a)));
    const refusals = [...this.#refused.values()]
      .filter(({ message }) => !attempts.some((each) => each.message.id === message.id))
      .map(({ message, detail }) => {
        const dismiss = plainAction("dismiss", () => this.forgetRefusal(message.id));
        return outgoingCard(message, "refused", [dismiss], [detail]);
      });
    return [...attempts.map((attempt) => this.#card(attempt)), ...refusals];
  }

  /** @param {import("./unsettled.js").Attempt} attempt */
  #card({ message, status, detail }) {
    if (status === "sending") return outgoingCard(message, status, [], []);
    const actions =
      status === "sent_after_all"
        ? [deliberate(plainAction("dismiss", () => this.unsettled.remove(message.id)))]
        : [
            deliberate(plainAction("retry", () => this.send(message))),
            goTo("form", formAddress(message, this.#isLive())),
            plainAction("discard", () => this.#set(message, "discarded")),
          ];
    const remarks = [say(`${status}_detail`), detail ?? ""].filter(Boolean);
    return outgoingCard(message, status, actions, remarks);
  }

  get #attempts() {
    return this.unsettled.shown.filter((attempt) => attempt.link === link.link);
  }

  /** @param {Outgoing} message */
  #offerAgain(message) {
    this.#refused.delete(message.id);
    this.#set(message, "not_sent");
  }

  /**
   * @param {Outgoing} message
   * @param {import("./unsettled.js").Attempt["status"]} status
   * @param {Partial<import("./unsettled.js").Attempt>} [more]
   */
  #set(message, status, more) {
    return this.unsettled.set({ link: link.link, message, status, ...more });
  }
}

/**
 * What sending this would be refused with now.
 * @param {Outgoing} message
 * @returns {Promise<any>} null for nothing, undefined if the server did not say
 */
export async function refusalNow({ text: _text, ...message }) {
  return (await callApi("POST", `/links/${link.link}/trials`, message)).body.refusal;
}

/** @param {import("../ui/api.js").Answer} answer */
export function isRefusal({ status }) {
  return status === 409 || status === 422;
}

/**
 * Where a message that is not stored becomes a form: on the server, or else in the offline kit.
 * @param {Pick<Outgoing, "id" | "type" | "fields">} message
 * @param {boolean} isLive
 */
export function formAddress({ id, type, fields }, isLive) {
  const { phone: _phone, ...loggable } = fields; // a server's log keeps the query
  return isLive
    ? `/fallback/${link.link}?${new URLSearchParams({ ...loggable, id, type })}`
    : `/offline#${link.link}/${encodeURIComponent(type)}?${new URLSearchParams({ ...fields, id })}`;
}
