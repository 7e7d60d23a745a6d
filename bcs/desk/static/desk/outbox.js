/** Messages between the press and the server's word. Nothing here is ever sent by itself. */
import { callApi } from "../ui/api.js";
import { element } from "../ui/dom.js";
import { wording } from "../ui/wording.js";
import { deliberate, goTo, plainAction } from "./actions.js";
import { noticeCard, RANK } from "./needs.js";
import { kept, languages, link, say } from "./page.js";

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
 * @typedef {{message: Outgoing, status: "sending" | "not_sent" | "refused", detail?: string}} Attempt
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
    for (const message of kept.get("outbox") ?? []) {
      this.#attempts.set(message.id, { message, status: "not_sent" });
    }
  }

  /**
   * @param {Outgoing} message
   * @returns {Promise<import("../ui/api.js").Answer | null>} null if it is on its way already
   */
  async send(message) {
    const { id } = message;
    if (this.#attempts.get(id)?.status === "sending") return null;
    this.#set({ message, status: "sending" });
    const { text: _text, ...body } = message;
    const answer = await callApi("POST", `/links/${link.link}/messages`, body);
    const isStored = this.#confirmed.delete(id) || answer.ok;
    if (isStored) this.forget(id);
    else if (isRefusal(answer))
      this.#set({ message, status: "refused", detail: answer.body.detail });
    else this.#set({ message, status: "not_sent", detail: answer.body.detail });
    return { ...answer, ok: isStored };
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
    else this.#set({ message: same ?? message, status: "not_sent" });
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

  /** @param {string} id of an entry that the journal has */
  confirm(id) {
    if (this.#attempts.get(id)?.status === "sending") this.#confirmed.add(id);
    this.forget(id);
  }

  /** @param {string} id */
  forget(id) {
    if (this.#attempts.delete(id)) this.#changed();
  }

  /** @returns {import("./cards.js").Card[]} */
  get cards() {
    return [...this.#attempts.values()].map(({ message, status, detail }) => {
      const discard = plainAction(status === "refused" ? "dismiss" : "discard", () =>
        this.forget(message.id),
      );
      const actions = {
        sending: [],
        refused: [discard],
        not_sent: [
          deliberate(plainAction("retry", () => this.send(message))),
          goTo("form", formAddress(message, this.#isLive())),
          discard,
        ],
      };
      const isSending = status === "sending";
      const origin = Object.fromEntries(languages.map((each) => [each, "prescribed"]));
      return {
        ...noticeCard(`${status}-${message.id}`, "", ""),
        rank: isSending ? RANK.standing + 1 : RANK.trouble,
        tone: isSending ? "" : "alarm",
        heading: [
          element("b", { role: isSending ? "status" : "alert" }, say(status)),
          element("b", {}, message.type),
        ],
        body: wording({ text: message.text, origin, act: "" }, languages),
        actions: actions[status],
        remarks: [status === "not_sent" ? say("not_sent_detail") : "", detail ?? ""].filter(
          Boolean,
        ),
      };
    });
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
    this.#onChange();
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
  return isLive
    ? `/fallback/${link.link}?${new URLSearchParams({ ...fields, id, type })}`
    : `/offline#${link.link}/${encodeURIComponent(type)}?${new URLSearchParams({ ...fields, id })}`;
}
