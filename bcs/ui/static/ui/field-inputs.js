/** The inputs for a message type's fields. */
import { optionLabel, ownEntry } from "../phrasing/fields.js";
import { element, part } from "./dom.js";

/** @typedef {import("./composer.js").MessageType["fields"][number]} TypeField */

/** @param {TypeField} field */
export function fieldLabel(field) {
  return field.label?.[document.documentElement.lang] ?? field.name;
}

/**
 * @param {TypeField} field
 * @param {string} value
 * @param {{placeholder?: string, list?: string}} [extras] attributes of a one-line input
 */
export function fieldInput(field, value, extras = {}) {
  const fault = element("small", { class: "field-error", id: `fault-${field.name}`, hidden: true });
  const attributes = {
    name: field.name,
    "aria-required": String(!field.optional && field.type !== "phone" && !extras.placeholder),
    "aria-describedby": fault.id,
  };
  const isWide = field.type === "text" || field.type === "paragraph";
  const control =
    field.type === "choice"
      ? element("select", attributes, ...choiceOptions(field))
      : field.type === "paragraph"
        ? element("textarea", { ...attributes, rows: 2 })
        : element("input", { ...attributes, ...extras, autocomplete: "off", spellcheck: "false" });
  control.value = value;
  const caption = element(
    "span",
    {},
    field.optional ? `(${fieldLabel(field)})` : fieldLabel(field),
  );
  const label = element("label", { class: "field" }, caption, control);
  return element("div", { class: isWide ? "composer-field wide" : "composer-field" }, label, fault);
}

/** @param {TypeField} field */
function choiceOptions(field) {
  const keys = Object.keys(field.options ?? {});
  const { lang } = document.documentElement;
  const options = keys.map((value) =>
    element("option", { value }, optionLabel(field, value, lang)),
  );
  return field.default ? options : [element("option", { value: "" }), ...options];
}

/**
 * Show each reason beside its field, and go to the first.
 * @param {HTMLElement} root
 * @param {Record<string, string>} faults by field name
 * @returns {number} how many had a field to go to
 */
export function showFaults(root, faults) {
  for (const box of root.children) {
    const [control, fault] = [part(box, "[name]"), part(box, ".field-error")];
    const reason = ownEntry(faults, control.getAttribute("name") ?? "") ?? "";
    const caption = `${part(box, "span").textContent?.replace(/^\((.*)\)$/, "$1")}: `;
    control.setAttribute("aria-invalid", String(Boolean(reason)));
    fault.textContent = reason.startsWith(caption) ? reason.slice(caption.length) : reason;
    fault.hidden = !reason;
  }
  const faulty = /** @type {HTMLElement[]} */ ([...root.querySelectorAll('[aria-invalid="true"]')]);
  faulty[0]?.focus({ preventScroll: true });
  faulty[0]?.closest(".composer-field")?.scrollIntoView({ block: "nearest" });
  return faulty.length;
}

/**
 * What the inputs under `root` hold, by field name.
 * @param {ParentNode} root
 * @returns {Record<string, string>}
 */
export function typedValues(root) {
  const controls = /** @type {HTMLInputElement[]} */ ([...root.querySelectorAll("[name]")]);
  return Object.fromEntries(controls.map((control) => [control.name, control.value]));
}
