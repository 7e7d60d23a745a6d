/** The card of a message that this desk has tried to send. */
import { element } from "../ui/dom.js";
import { wording } from "../ui/wording.js";
import { RANK } from "./needs.js";
import { languages, say } from "./page.js";

/**
 * @param {import("./outbox.js").Outgoing} message
 * @param {string} status the key of its words
 * @param {import("./cards.js").Action[]} actions
 * @param {string[]} remarks
 * @returns {import("./cards.js").Card}
 */
export function outgoingCard(message, status, actions, remarks) {
  const isSending = status === "sending";
  return {
    key: `outgoing-${message.id}`,
    phase: status,
    rank: isSending ? RANK.standing + 1 : RANK.trouble,
    tone: isSending ? "" : "alarm",
    heading: [
      element("b", { role: isSending ? "status" : "alert" }, say(status)),
      element("b", {}, message.type),
    ],
    body: wording({ text: message.text }, languages),
    actions,
    remarks,
  };
}
