/** The dialog in which a desk proposes to correct the state. */
import { callApi } from "../ui/api.js";
import { part } from "../ui/dom.js";
import { link } from "./page.js";

/** @param {() => string[]} trainsKnown on a link with a passing place */
export function offerCorrection(trainsKnown) {
  const dialog = part(document, "#correction", HTMLDialogElement);
  const form = part(dialog, "form", HTMLFormElement);
  const error = part(form, ".notice");
  const propose = part(form, ".primary", HTMLButtonElement);
  const claims = form.querySelector("#whereabouts");
  document.querySelector("#correct")?.addEventListener("click", () => {
    claims?.replaceChildren(...[...trainsKnown(), ""].map((train) => claimRow(form, train)));
    dialog.showModal();
  });
  form.querySelector("#another-train")?.addEventListener("click", () => {
    const row = claimRow(form, "");
    claims?.append(row);
    part(row, "input").focus();
  });

  form.addEventListener("submit", async (event) => {
    if (event.submitter !== propose) return;
    event.preventDefault();
    const typed = new FormData(form);
    const proposal = {
      ...Object.fromEntries(typed),
      lift_restrictions: typed.has("lift_restrictions"),
      ...(claims && { whereabouts: [...claims.children].flatMap(claimIn) }),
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

/**
 * Nothing is chosen for the operator, who must account for each train.
 * @param {HTMLFormElement} form
 * @param {string} train empty for one that the state lacks
 */
function claimRow(form, train) {
  const { content } = part(form, "template", HTMLTemplateElement);
  const row = /** @type {HTMLElement} */ (content.children[0].cloneNode(true));
  const [input, select] = [
    part(row, "input", HTMLInputElement),
    part(row, "select", HTMLSelectElement),
  ];
  input.value = train;
  input.readOnly = select.required = Boolean(train);
  row.addEventListener("input", () => {
    input.required = select.required = Boolean(input.value.trim() || select.value);
  });
  return row;
}

/** @param {Element} row */
function claimIn(row) {
  const [where, towards] = part(row, "select", HTMLSelectElement).value.split(" ");
  return where ? [{ train: part(row, "input", HTMLInputElement).value, where, towards }] : [];
}
