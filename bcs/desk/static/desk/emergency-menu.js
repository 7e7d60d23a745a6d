/** The Emergency button: the station's emergency sentences, link by link. It sends nothing. */
import { renderBlank } from "../phrasing/sentence.js";
import { callApi } from "../ui/api.js";
import { element, fillIn, pageData, part } from "../ui/dom.js";
import { firstLanguage, placesOf, stationName, verbatim } from "../ui/wording.js";

/**
 * @typedef {import("../ui/wording.js").Link} Link
 * @typedef {import("../ui/composer.js").MessageType} MessageType
 *
 * @typedef {object} Whereabouts
 * @property {string} station
 * @property {Link[]} links the one at hand first
 * @property {MessageType[]} [types] if the page has the catalogue already
 * @property {(link: string, number: string) => boolean} [open] whether this page's composer took it
 */

/** @param {() => Whereabouts} whereabouts */
export function offerEmergencies(whereabouts) {
  const strings = pageData("alarm-strings");
  const dialog = part(document, "#emergency-menu", HTMLDialogElement);
  const choices = part(dialog, "#emergency-choices");

  part(document, "#emergency").addEventListener("click", async () => {
    for (const other of document.querySelectorAll("dialog")) other.close();
    choices.replaceChildren();
    dialog.showModal();
    const known = whereabouts().types;
    /** @type {MessageType[] | undefined} */
    const types = known?.length ? known : (await callApi("GET", "/catalogue")).body.types;
    const here = whereabouts();
    const isKnown = Boolean(types && here.links.length);
    const groups = here.links.flatMap((link) => group(link, types ?? [], here));
    const excuse = element("p", {}, isKnown ? strings.no_emergencies : strings.no_answer);
    choices.replaceChildren(...(groups.length ? groups : [excuse]));
    part(dialog, "form a").hidden = isKnown;
    choices.querySelector("button")?.focus();
  });
  // A held key must not open the list and choose from it.
  dialog.addEventListener("keydown", (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  });

  /**
   * @param {Link} link
   * @param {MessageType[]} types
   * @param {Whereabouts} here
   */
  function group(link, types, { station, open }) {
    const buttons = types
      .filter(({ act }) => act === "emergency")
      .filter(({ rulebooks }) => !rulebooks.length || rulebooks.includes(link.rulebook))
      .map(({ number, text, fields }) => {
        const lang = firstLanguage(text, link);
        const sentence = renderBlank(text[lang], lang, fields, placesOf(link, station, lang));
        const button = element("button", {}, element("b", {}, number), verbatim(sentence, lang));
        button.addEventListener("click", () => {
          dialog.close();
          if (open?.(link.link, number)) return;
          location.assign(`/desk/${link.link}?${new URLSearchParams({ type: number })}`);
        });
        return button;
      });
    const neighbour = link.stations.find(({ slug }) => slug !== station)?.slug ?? "";
    const title = fillIn(strings.to, { station: stationName(link, neighbour) });
    return buttons.length ? [element("h3", {}, title), ...buttons] : [];
  }
}
