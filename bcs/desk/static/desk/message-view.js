/** An entry as the cards and the log both show it. */
import { element } from "../ui/dom.js";
import { firstLanguage, readingOrder, stationName, verbatim, wording } from "../ui/wording.js";
import { datedTime, languages, link, say, station } from "./page.js";

/** @typedef {import("../ui/protocol.js").Entry} Entry */

/** @param {Entry} entry */
export function heading(entry) {
  const then = entry.link_then ?? link;
  const party =
    entry.from === station
      ? say("to", { station: stationName(then, entry.to) })
      : entry.from && say("from", { station: stationName(then, entry.from) });
  /** @type {[unknown, string, string][]} */
  const tags = [
    [entry.act === "emergency", "error", "emergency"],
    [entry.conflict, "error", "irregular"],
    [entry.marks?.includes("past_border"), "error", "past_border"],
    [entry.channel, "", "recorded"],
    [entry.act === "free_text", "warning", "untranslated"],
  ];
  return [
    element("time", {}, datedTime(entry.happened_at)),
    element("b", {}, entry.type),
    element("span", {}, party),
    ...tags
      .filter(([applies]) => applies)
      .map(([_applies, tone, key]) => element("span", { class: `tag ${tone}` }, say(key))),
  ];
}

/** @param {Entry} entry */
export function body(entry) {
  if (entry.kind !== "message") {
    const summary = element("p", {}, entry.summary);
    if (entry.kind !== "form_made") return summary;
    return element("div", {}, summary, wording(entry, languages));
  }
  // The heading says that it is free text, so the operator's words stand alone.
  const text = entry.act === "free_text" ? { [languages[0]]: entry.fields.text } : entry.text;
  const shown = entry.link_then ? readingOrder(entry.link_then) : languages;
  const block = wording({ ...entry, text }, shown);
  block.firstElementChild?.append(element("span", { class: "signature" }, signature(entry)));
  if (entry.irregular) block.append(element("p", {}, say("reason", { reason: entry.irregular })));
  return block;
}

/**
 * A sentence such as "Nein, warten!" names no train, so the values that it leaves out follow it.
 * @param {import("../ui/protocol.js").Message} entry
 */
function signature(entry) {
  const unspoken = entry.unspoken.map((name) => ` [${entry.fields[name]}]`).join("");
  return entry.signed_by ? `${unspoken} — ${entry.signed_by}` : unspoken;
}

/** @param {Entry} entry */
export function plainText(entry) {
  const language = languages.find((each) => each in (entry.text ?? {}));
  return language && entry.text ? entry.text[language] : (entry.summary ?? "");
}

/**
 * The same, for the page.
 * @param {Entry} entry
 */
export function inlineText(entry) {
  if (!entry.text) return plainText(entry);
  const isTyped = entry.act === "free_text";
  return verbatim(plainText(entry), isTyped ? undefined : firstLanguage(entry.text, link));
}

/** "IC 246" is train 246. */
export function isSameTrain(one = "", other = "") {
  return Number(one.replace(/\D/g, "")) === Number(other.replace(/\D/g, ""));
}
