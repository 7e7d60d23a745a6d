/** One request searches a stretch of the journal. This goes on until the page is well filled. */

import { part } from "../ui/dom.js";
import { fetchPage } from "./pages.js";

const ENOUGH = 25;

async function searchOn() {
  for (;;) {
    const further = document.querySelector("#reached a[data-continues]");
    if (!(further instanceof HTMLAnchorElement)) return;
    const rows = part(document, "#found tbody");
    if (rows.children.length >= ENOUGH) return;
    // On a failure the link stays, and the reader can follow it.
    const page = await fetchPage(further.href).catch(() => null);
    if (!page) return;
    rows.append(...page.querySelectorAll("#found tbody > tr"));
    part(document, "#found").hidden = rows.children.length === 0;
    part(document, "#reached").replaceChildren(...part(page, "#reached").childNodes);
  }
}

searchOn();
