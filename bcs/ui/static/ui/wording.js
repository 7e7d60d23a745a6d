import { element } from "./dom.js";
import { APPROVED_ORIGINS } from "./protocol.js";

/**
 * @typedef {Pick<import("./protocol.js").LinkState,
 *   "link" | "rulebook" | "languages" | "zone" | "stations" | "nearby" | "end_names">} Link
 */

/**
 * The language that the reader chose for sentences, the interface's, then the link's.
 * A sentence may lack any of them.
 * @param {Pick<Link, "languages">} [link]
 */
export function readingOrder(link) {
  const chosen = document.head.querySelector('[name="reading-language"]')?.getAttribute("content");
  const own = chosen ? [chosen, document.documentElement.lang] : [document.documentElement.lang];
  return [...new Set([...own, ...(link?.languages ?? [])])];
}

/**
 * The one language in which to show a sentence, where there is room for one only.
 * @param {Record<string, string>} text
 * @param {Link} [link]
 */
export function firstLanguage(text, link) {
  return readingOrder(link).find((each) => each in text) ?? Object.keys(text)[0];
}

/**
 * A sentence among other words. A browser that translates the page must leave it as it is.
 * @param {string} text
 * @param {string} [lang]
 */
export function verbatim(text, lang) {
  return element("span", { lang, translate: "no" }, text);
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
 * The place at that station's end of the link. Its desk may be elsewhere.
 * @param {Link} link
 * @param {string} slug
 */
export function endName(link, slug) {
  return link.end_names?.[slug] ?? stationName(link, slug);
}

/**
 * @param {Link} link
 * @param {string} sender
 * @param {string} language
 */
export function placesOf(link, sender, language) {
  const [a, b] = link.stations.map(
    ({ slug, name, names }) => link.end_names?.[slug] ?? names[language] ?? name,
  );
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
 * A sentence in several languages, one under the other. Without `origin`, none is marked.
 * @param {{text: Record<string, string>, origin?: Record<string, string>, act?: string}} message
 * @param {string[]} languages
 */
export function wording({ text, origin, act }, languages) {
  const present = languages.filter((language) => language in text);
  if (act === "free_text") {
    const typed = element("p", {}, text[present[0]]);
    return element("div", { class: "wording free-text", translate: "no" }, typed);
  }
  const lines = present.map((lang) =>
    element(
      "p",
      { lang, class: !!origin && isUnapproved(origin, lang) && "unapproved" },
      text[lang],
    ),
  );
  return element("div", { class: "wording", translate: "no" }, ...lines);
}
