/** Editing an order form: a specimen sheet that follows the typing. */

import { part } from "../ui/dom.js";

const TYPING_PAUSE_MS = 300;

const form = part(document, "#orderform_form", HTMLFormElement);
const specimen = part(form, "#specimen");
let pause = 0;
let latestRequest = 0;

async function refresh() {
  const request = ++latestRequest;
  const body = new FormData(form);
  // A redirect leads to the sign-in page.
  const html = await fetch(specimen.dataset.preview ?? "", { method: "POST", body })
    .then((response) => (response.ok && !response.redirected ? response.text() : ""))
    .catch(() => "");
  if (request !== latestRequest) return;
  const drawn = new DOMParser().parseFromString(html, "text/html").body.childNodes;
  specimen.replaceChildren(...(html ? drawn : [specimen.dataset.failed ?? ""]));
}

form.addEventListener("input", () => {
  clearTimeout(pause);
  pause = window.setTimeout(refresh, TYPING_PAUSE_MS);
});
refresh();
