/** The inputs for a message type's fields. */
import { element } from "./dom.js";

/** @typedef {import("./composer.js").MessageType["fields"][number]} TypeField */

/** @param {TypeField} field */
export function fieldLabel(field) {
  return field.label?.[document.documentElement.lang] ?? field.name;
}

/**
 * @param {TypeField} field
 * @param {string} value
 */
export function fieldInput(field, value) {
  const attributes = { name: field.name, "aria-required": String(!field.optional) };
  const isWide = field.type === "text" || field.type === "paragraph";
  const control =
    field.type === "choice"
      ? element("select", attributes, ...choiceOptions(field))
      : field.type === "paragraph"
        ? element("textarea", { ...attributes, rows: 2 })
        : element("input", { ...attributes, autocomplete: "off", spellcheck: "false" });
  control.value = value;
  const caption = element(
    "span",
    {},
    field.optional ? `(${fieldLabel(field)})` : fieldLabel(field),
  );
  return element("label", { class: isWide ? "field wide" : "field" }, caption, control);
}

/** @param {TypeField} field */
function choiceOptions(field) {
  const options = Object.entries(field.options ?? {}).map(([key, labels]) =>
    element("option", { value: key }, labels[document.documentElement.lang] ?? key),
  );
  return field.default ? options : [element("option", { value: "" }), ...options];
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
