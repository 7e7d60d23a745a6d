/** The journal's latest entries, newest first, each message with how far it has come. */
import { element, part } from "../ui/dom.js";
import { body, heading } from "./message-view.js";
import { clockTime, link, say, station } from "./page.js";

const ROWS = 100; // the register has the rest

/**
 * @param {HTMLElement} list
 * @param {import("../ui/protocol.js").Entry} entry
 */
export function addToLog(list, entry) {
  if (entry.kind === "delivery") mark(list, entry, "delivered");
  if (entry.kind === "acknowledgement" || entry.acknowledges) mark(list, entry, "acknowledged");
  if (entry.kind === "delivery" || entry.kind === "acknowledgement") return;

  const address = element("a", { href: `/register/${link.link}/${entry.seq}` }, `#${entry.seq}`);
  const direction = entry.to === station ? "received" : "sent";
  list.prepend(
    element(
      "li",
      { "data-seq": entry.seq, class: entry.kind === "message" ? direction : "note" },
      element("div", { class: "heading" }, ...heading(entry), address),
      body(entry),
      entry.kind === "message" && !entry.channel && Boolean(entry.to) && trail(entry),
    ),
  );
  while (list.children.length > ROWS) list.lastElementChild?.remove();
}

/** @param {import("../ui/protocol.js").Entry} entry */
function trail(entry) {
  const isMine = entry.from === station;
  return element(
    "div",
    { class: "trail", "data-status": "stored" },
    element("span", {}, `✓ ${say("stored")} ${clockTime(entry.at)}`),
    element("span", { "data-step": "delivered" }, isMine && say("not_delivered")),
    element("span", { "data-step": "acknowledged" }),
    isMine && element("a", { href: `/fallback/${link.link}/messages/${entry.seq}` }, say("form")),
  );
}

/**
 * @param {HTMLElement} list
 * @param {import("../ui/protocol.js").Entry} receipt
 * @param {"delivered" | "acknowledged"} step
 */
function mark(list, receipt, step) {
  const row = list.querySelector(`[data-seq="${receipt.about}"] .trail`);
  if (!row) return;
  // What has been acknowledged has arrived, even if no screen reported it first.
  if (row.getAttribute("data-status") === "stored")
    part(row, '[data-step="delivered"]').textContent = "";
  row.setAttribute("data-status", step);
  part(row, `[data-step="${step}"]`).textContent = `✓ ${say(step)} ${clockTime(receipt.at)}`;
}
