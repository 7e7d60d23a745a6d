/** An entry as the cards and the log both show it. */
import { element } from "../ui/dom.js";
import { firstLanguage, readingOrder, stationName, verbatim, wording } from "../ui/wording.js";
import { datedTime, languages, link, say, station } from "./page.js";

/** @typedef {import("../ui/protocol.js").Entry} Entry */

/** @param {Entry} entry */
export function heading(entry) {
  const between = entry.from === station ? ["to", entry.to] : ["from", entry.from];
  const direction = entry.kind === "party_mail" ? "to" : entry.direction;
  const [words, slug] = direction ? [`${direction}_party`, entry.from] : between;
  const party = element("span", { class: slug && "party" });
  if (slug) {
    Object.assign(party.dataset, { words, slug, name: stationName(entry.link_then ?? link, slug) });
    nameParty(party);
  }
  /** @type {[unknown, string, string][]} */
  const tags = [
    [entry.act === "emergency", "error", "emergency"],
    [entry.conflict, "error", "irregular"],
    [entry.marks?.includes("past_border"), "error", "past_border"],
    [entry.channel, "", "recorded"],
    [entry.carried_from, "", "carried"],
    [entry.act === "free_text", "warning", "untranslated"],
  ];
  return [
    element("time", {}, datedTime(entry.happened_at)),
    element("b", {}, entry.type),
    party,
    ...tags.filter(([applies]) => applies).map(([_applies, tone, key]) => tag(tone, say(key))),
  ];
}

/** @param {HTMLElement} list */
export function followRenaming(list) {
  for (const party of list.querySelectorAll(".party")) {
    if (party instanceof HTMLElement) nameParty(party);
  }
}

/**
 * By its name of that time, and by the one that the cards and the diagram use if that differs.
 * @param {HTMLElement} party
 */
function nameParty(party) {
  const { words = "", slug = "", name = "" } = party.dataset;
  const current = stationName(link, slug);
  const both = name === current ? name : say("renamed", { name, current });
  party.textContent = say(words, { station: both });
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
  const given = entry.unspoken.filter((name) => name in entry.fields);
  const unspoken = given.map((name) => ` [${entry.fields[name]}]`).join("");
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

/**
 * @param {string} tone
 * @param {string} text
 */
export function tag(tone, text) {
  return element("span", { class: `tag ${tone}` }, text);
}
