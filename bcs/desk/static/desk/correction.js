/** The dialog in which a desk proposes to correct the state. */
import { callApi } from "../ui/api.js";
import { part } from "../ui/dom.js";
import { link } from "./page.js";

export function offerCorrection() {
  const dialog = part(document, "#correction", HTMLDialogElement);
  const form = part(dialog, "form", HTMLFormElement);
  const error = part(form, ".notice");
  const propose = part(form, ".primary", HTMLButtonElement);
  document.querySelector("#correct")?.addEventListener("click", () => dialog.showModal());

  form.addEventListener("submit", async (event) => {
    if (event.submitter !== propose) return;
    event.preventDefault();
    const typed = new FormData(form);
    const proposal = {
      ...Object.fromEntries(typed),
      lift_restrictions: typed.has("lift_restrictions"),
    };
    propose.disabled = true;
    const { ok, body } = await callApi("POST", `/links/${link.link}/corrections`, proposal);
    propose.disabled = false;
    error.hidden = ok;
    error.textContent = body.detail ?? "";
    if (ok) {
      form.reset();
      dialog.close();
    }
  });
}
