/** One message in a list: who, when, what. */
import { element } from "../ui/dom.js";
import { readingOrder, wording } from "../ui/wording.js";
import { wallParts } from "./moments.js";

/**
 * @param {import("./shelf.js").Logged & {hazard?: boolean}} message
 * @param {import("../ui/wording.js").Link} link
 * @param {...(Node | string | false)} extras go at the end of its first row
 */
export function messageRow(message, link, ...extras) {
  const { date, time } = wallParts(Date.parse(message.happened_at), link.zone);
  const sender = link.stations.find(({ slug }) => slug === message.from)?.name;
  const train = message.fields.train;
  const heading = element(
    "div",
    { class: "row" },
    element("b", {}, [time, sender, message.type, train].filter(Boolean).join(" · ")),
    element("span", { class: "muted" }, date),
    ...extras,
  );
  const isAlarm = message.hazard || message.act === "emergency";
  const attributes = { class: isAlarm && "notice error" };
  return element("li", attributes, heading, wording(message, readingOrder(link)));
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function smallButton(label, action) {
  const button = element("button", { type: "button", class: "small" }, label);
  button.addEventListener("click", action);
  return button;
}
