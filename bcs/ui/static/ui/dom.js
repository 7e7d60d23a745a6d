/** Building pages from data. Strings only ever become text nodes, never markup. */
import { hungarianArticle } from "../phrasing/hungarian.js";

/** A button that has just appeared or moved cannot be pressed for this long. */
export const ARMING_MS = 700;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined>} [attributes]
 * @param {...(Node | string | false | null | undefined)} children
 */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, String(value));
  }
  for (const child of children) if (child) node.append(child);
  return node;
}

/**
 * The element that the template is known to have.
 * @template {Element} [Found=HTMLElement]
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => Found} [_type] tells the type checker what it is
 * @returns {Found}
 */
export function part(root, selector, _type) {
  const found = root.querySelector(selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return /** @type {Found} */ (found);
}

/**
 * What a template wrote with `json_script`.
 * @param {string} id
 * @returns {any}
 */
export function pageData(id) {
  return JSON.parse(part(document, `#${id}`).textContent ?? "");
}

/**
 * Fill a translated string's `%(name)s` placeholders, and choose the Hungarian article that
 * `{a/az}` marks before one, as bcs/translations/_articles.py does.
 * @param {string} template
 * @param {Record<string, string | number>} values
 */
export function fillIn(template, values) {
  // Split before filling in, so that a marker inside a value stays text.
  return template.split(/\{(a\/az|A\/Az)\}(?= „?%\()/).reduceRight((rest, piece, index) => {
    const isMarker = index % 2 === 1;
    if (!isMarker) return piece.replace(/%\((\w+)\)s/g, (_all, name) => `${values[name]}`) + rest;
    const article = hungarianArticle(rest);
    return (piece === "A/Az" ? `A${article.slice(1)}` : article) + rest;
  }, "");
}

/** A random UUID. `crypto.randomUUID` is missing on plain HTTP. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
