/** Messages between the press and the server's word. Nothing here is ever sent by itself. */
import { callApi, isUnknown } from "../ui/api.js";
import { deliberate, goTo, plainAction } from "./actions.js";
import { GivenUp } from "./given-up.js";
import { Inquiry } from "./inquiry.js";
import { outgoingCard } from "./outgoing-card.js";
import { kept, link, say, station } from "./page.js";

/**
 * @typedef {object} Outgoing
 * @property {string} id
 * @property {string} type
 * @property {Record<string, string>} fields
 * @property {number | null} about
 * @property {number} edition
 * @property {Record<string, string>} text
 * @property {string} [irregular]
 *
 * @typedef {object} Attempt
 * @property {Outgoing} message
 * @property {"sending" | "not_known" | "not_sent" | "refused"} status
 * @property {string} [detail]
 * @property {Inquiry} [inquiry] while it is not known
 */

export class Outbox {
  /** @type {Map<string, Attempt>} */
  #attempts = new Map();
  /** @type {Set<string>} ids that the socket confirmed before the request was answered */
  #confirmed = new Set();
  #onChange;
  #isLive;

  /**
   * @param {() => void} onChange
   * @param {() => boolean} isLive
   */
  constructor(onChange, isLive) {
    this.#onChange = onChange;
    this.#isLive = isLive;
    this.givenUp = new GivenUp(station, onChange);
    const unsent = kept.get("not-sent") ?? [];
    for (const message of kept.get("outbox") ?? []) {
      /** @type {Attempt} */
      const attempt = unsent.includes(message.id)
        ? { message, status: "not_sent" }
        : notKnown(message, false);
      this.#attempts.set(message.id, attempt);
    }
  }

  /**
   * @param {Outgoing} message
   * @returns {Promise<import("../ui/api.js").Answer | null>} null if it is on its way already
   */
  async send(message) {
    const { id } = message;
    const { status, inquiry: doubt } = this.#attempts.get(id) ?? {};
    if (status === "sending") return null;
    this.givenUp.remove(id);
    this.#set({ message, status: "sending" });
    const { text: _text, ...body } = message;
    const answer = await callApi("POST", `/links/${link.link}/messages`, body);
    const isStored = this.#confirmed.delete(id) || answer.ok;
    if (isStored) this.forget(id);
    else this.#failed(message, answer, doubt);
    return { ...answer, ok: isStored };
  }

  /**
   * @param {Outgoing} message
   * @param {import("../ui/api.js").Answer} answer
   * @param {Inquiry} [doubt] about an earlier attempt, which this one's failure does not settle
   */
  #failed(message, answer, doubt) {
    const { detail } = answer.body;
    if (isRefusal(answer)) {
      if (doubt) this.givenUp.add(link.link, message);
      this.#set({ message, status: "refused", detail });
    } else if (doubt || isUnknown(answer)) {
      this.#set(notKnown(message, answer.status !== 0 && (doubt?.hasEnded ?? true)));
    } else this.#notSent(message, detail);
  }

  /**
   * @param {Outgoing} message
   * @param {string} [detail]
   */
  #notSent(message, detail) {
    this.givenUp.add(link.link, message);
    this.#set({ message, status: "not_sent", detail });
  }

  /** Called every second. */
  findOut() {
    this.#attempts.forEach(async (attempt, id) => {
      const isStored = await attempt.inquiry?.ask();
      if (isStored === undefined || this.#attempts.get(id) !== attempt) return;
      if (isStored) this.forget(id);
      else this.#notSent(attempt.message);
    });
  }

  /**
   * A reply, of which there is one at a time for each message, under one id however often pressed.
   * @param {Outgoing} message
   */
  reply(message) {
    const others = [...this.#attempts.values()].filter(
      (each) => each.message.about === message.about,
    );
    if (others.some(({ status }) => status === "sending")) return;
    const content = (/** @type {Outgoing} */ each) => JSON.stringify([each.type, each.fields]);
    const same = others.find((each) => content(each.message) === content(message))?.message;
    // A reply to a state that may be out of date waits for a second, deliberate press.
    if (this.#isLive()) this.send(same ?? message);
    else if (!(same && this.#attempts.get(same.id)?.inquiry))
      this.#set({ message: same ?? message, status: "not_sent" });
  }

  /** The state has changed, so what was refused may no longer be. */
  async recheck() {
    for (const attempt of [...this.#attempts.values()]) {
      if (attempt.status !== "refused") continue;
      const { message } = attempt;
      const refusal = await refusalNow(message);
      if (refusal === undefined || this.#attempts.get(message.id)?.status !== "refused") continue;
      if (refusal) this.#set({ ...attempt, detail: refusal.detail });
      // A reply is offered on its card again. What was typed would be lost without this one.
      else if (message.about) this.forget(message.id);
      else this.#set({ message, status: "not_sent" });
    }
  }

  /** @param {import("../ui/protocol.js").Entry} entry */
  confirm(entry) {
    const { id } = entry;
    if (this.#attempts.get(id)?.status === "sending") this.#confirmed.add(id);
    this.forget(id);
    this.givenUp.notice(entry);
  }

  /** @param {string} id */
  forget(id) {
    if (this.#attempts.delete(id)) this.#changed();
  }

  /** @returns {import("./cards.js").Card[]} */
  get cards() {
    const cards = [...this.#attempts.values()].map(({ message, status, detail }) => {
      const discard = plainAction(status === "refused" ? "dismiss" : "discard", () => {
        if (status === "not_known") this.givenUp.add(link.link, message);
        this.forget(message.id);
      });
      const ways = [
        deliberate(plainAction("retry", () => this.send(message))),
        goTo("form", formAddress(message, this.#isLive())),
        discard,
      ];
      const actions = { sending: [], refused: [discard], not_known: ways, not_sent: ways };
      const advice = status === "not_known" || status === "not_sent" ? say(`${status}_detail`) : "";
      return outgoingCard(message, status, actions[status], [advice, detail ?? ""].filter(Boolean));
    });
    const arrived = this.givenUp.arrived.filter((each) => each.link === link.link);
    return [...arrived.map(({ message }) => this.#arrivalCard(message)), ...cards];
  }

  /** @param {Outgoing} message */
  #arrivalCard(message) {
    const dismiss = plainAction("dismiss", () => {
      this.givenUp.remove(message.id);
      this.#onChange();
    });
    const remarks = [say("sent_after_all_detail")];
    return outgoingCard(message, "sent_after_all", [deliberate(dismiss)], remarks);
  }

  /** @param {Attempt} attempt */
  #set(attempt) {
    this.#attempts.set(attempt.message.id, attempt);
    this.#changed();
  }

  #changed() {
    const unsettled = [...this.#attempts.values()].filter(({ status }) => status !== "refused");
    kept.set(
      "outbox",
      unsettled.map(({ message }) => message),
    );
    const unsent = unsettled.filter(({ status }) => status === "not_sent");
    kept.set(
      "not-sent",
      unsent.map(({ message }) => message.id),
    );
    this.#onChange();
  }
}

/**
 * @param {Outgoing} message
 * @param {boolean} hasEnded whether the server has answered every request for it
 * @returns {Attempt}
 */
function notKnown(message, hasEnded) {
  return { message, status: "not_known", inquiry: new Inquiry(link.link, message.id, hasEnded) };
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
  return isLive
    ? `/fallback/${link.link}?${new URLSearchParams({ ...fields, id, type })}`
    : `/offline#${link.link}/${encodeURIComponent(type)}?${new URLSearchParams({ ...fields, id })}`;
}
