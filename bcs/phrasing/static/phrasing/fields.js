// The browser's twin of bcs.phrasing: each module here follows the Python module of its name.

/** @typedef {import("../ui/protocol.js").Field} Field */
/** @typedef {{now: Date, zone: string}} Clock */

/** Why one value is refused; the message is the problem's code. */
export const Unreadable = class extends Error {};

/**
 * A record's own entry, so that a field may be called "constructor".
 * @template T
 * @param {Record<string, T> | undefined} record
 * @param {string} key
 * @returns {T | undefined}
 */
export function ownEntry(record, key) {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/**
 * The date that a message gives for a time: the last one before it, or else the first.
 * @param {Field} field
 * @param {Field[]} fields
 * @param {Record<string, string>} values
 */
export function statedDate(field, fields, values) {
  const dates = fields.filter((other) => other.type === "date");
  const earlier = dates.filter((other) => fields.indexOf(other) < fields.indexOf(field));
  const date = earlier.at(-1) ?? dates[0];
  return (date && ownEntry(values, date.name)) ?? "";
}

/**
 * @param {Field} field
 * @param {string} key
 * @param {string} language
 */
export function optionLabel(field, key, language) {
  const labels = ownEntry(field.options, key);
  return labels?.[language] || labels?.en || key;
}
