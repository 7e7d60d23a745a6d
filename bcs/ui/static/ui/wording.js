import { element } from "./dom.js";
import { APPROVED_ORIGINS } from "./protocol.js";

/**
 * @typedef {Pick<import("./protocol.js").LinkState,
 *   "link" | "rulebook" | "languages" | "zone" | "stations">} Link
 */

/**
 * The reader's language first, then the link's.
 * @param {Link} link
 */
export function readingOrder(link) {
  return [...new Set([document.documentElement.lang, ...link.languages])];
}

/**
 * In the reader's language.
 * @param {Link | undefined} link
 * @param {string} slug
 */
export function stationName(link, slug) {
  const found = link?.stations.find((each) => each.slug === slug);
  return found?.names[document.documentElement.lang] ?? found?.name ?? slug;
}

/**
 * @param {Link} link
 * @param {string} sender
 * @param {string} language
 */
export function placesOf(link, sender, language) {
  const [a, b] = link.stations.map((station) => station.names[language] ?? station.name);
  const fromA = link.stations[0].slug === sender;
  return { station_a: a, station_b: b, sender: fromA ? a : b, receiver: fromA ? b : a };
}

/**
 * @param {Record<string, string>} origin
 * @param {string} language
 */
export function isUnapproved(origin, language) {
  return !APPROVED_ORIGINS.includes(origin[language]);
}

/**
 * A sentence in several languages, one under the other.
 * @param {{text: Record<string, string>, origin: Record<string, string>, act?: string}} message
 * @param {string[]} languages
 */
export function wording({ text, origin, act }, languages) {
  const present = languages.filter((language) => language in text);
  if (act === "free_text") {
    return element("div", { class: "wording free-text" }, element("p", {}, text[present[0]]));
  }
  const lines = present.map((lang) =>
    element("p", { lang, class: isUnapproved(origin, lang) && "unapproved" }, text[lang]),
  );
  return element("div", { class: "wording" }, ...lines);
}
