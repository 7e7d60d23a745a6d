/** What this browser keeps for an outage: the last states seen, the offline log, and uploads. */

/**
 * @typedef {object} Logged a message that was passed without the server
 * @property {string} id
 * @property {string} link
 * @property {string} from
 * @property {string} type
 * @property {Record<string, string>} fields
 * @property {number} edition
 * @property {string} channel
 * @property {string} happened_at
 * @property {string} signed_by
 * @property {Record<string, string>} text
 * @property {Record<string, string>} origin
 * @property {string} act
 * @property {string} [direction] to or from a party without a desk
 * @property {string} serial
 * @property {import("../phrasing/fields.js").Field[]} [unspoken]
 * @property {boolean} [declared] the journal has been told of the outage
 */

/**
 * @typedef {object} Arrival an uploaded form, or with a `problem`, a page that was not read
 * @property {string} key
 * @property {string} title
 * @property {string} [picture] its key in pictures.js
 * @property {string} [mail_text]
 * @property {string} [problem]
 * @property {boolean} [is_elsewhere] it is of another link, so it must not be typed in here
 * @property {import("../ui/protocol.js").ScannedForm} [form]
 */

/** Stands in for storage that is blocked or full, until the page closes. */
const unsaved = new Map();

/**
 * @param {string} name
 * @param {any} otherwise
 * @returns {any}
 */
export function kept(name, otherwise) {
  if (unsaved.has(name)) return unsaved.get(name);
  try {
    return JSON.parse(localStorage.getItem(`bcs.${name}`) ?? "null") ?? otherwise;
  } catch {
    return otherwise;
  }
}

/**
 * @param {string} name
 * @param {any} value
 * @returns {boolean} whether it will outlast the page
 */
export function keep(name, value) {
  try {
    localStorage.setItem(`bcs.${name}`, JSON.stringify(value));
    unsaved.delete(name);
    return true;
  } catch {
    unsaved.set(name, value);
    return false;
  }
}

/** @param {string} name */
export function drop(name) {
  unsaved.delete(name);
  try {
    localStorage.removeItem(`bcs.${name}`);
  } catch {
    // Storage that is blocked holds nothing.
  }
}

/**
 * @param {string} prefix
 * @returns {any[]} all that is kept under a name which begins so
 */
export function keptUnder(prefix) {
  const names = new Set(unsaved.keys());
  try {
    for (const key of Object.keys(localStorage)) names.add(key.replace(/^bcs\./, ""));
  } catch {
    // Storage that is blocked holds nothing.
  }
  const found = [...names].filter((name) => name.startsWith(prefix));
  return found.map((name) => kept(name, null)).filter(Boolean);
}

/** By the server's clock, as far as it is known: a desk's computer may be minutes off. */
export function serverNow() {
  return new Date(Date.now() - kept("clock_error", 0));
}

/**
 * @param {string} link
 * @returns {Logged[]}
 */
export function offlineLog(link) {
  return kept(`log.${link}`, []);
}

/** @param {Logged} message replaces any with the same id */
export function addToLog(message) {
  const others = offlineLog(message.link).filter(({ id }) => id !== message.id);
  return keep(`log.${message.link}`, [...others, message].sort(byTime));
}

/**
 * @param {string} link
 * @param {string} id
 */
export function removeFromLog(link, id) {
  keep(
    `log.${link}`,
    offlineLog(link).filter((message) => message.id !== id),
  );
}

/**
 * @param {string} link
 * @returns {Arrival[]}
 */
export function received(link) {
  return kept(`received.${link}`, []);
}

/**
 * @param {string} link
 * @param {Arrival[]} arrivals
 */
export function keepReceived(link, arrivals) {
  return keep(`received.${link}`, arrivals);
}

/**
 * @param {Logged} a
 * @param {Logged} b
 */
export function byTime(a, b) {
  return Date.parse(a.happened_at) - Date.parse(b.happened_at);
}
