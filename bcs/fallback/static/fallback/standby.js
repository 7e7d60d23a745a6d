/** What a desk does while the server is up, so that it can work when the server is gone. */
import { callApi } from "../ui/api.js";
import { addToLog, keep, offlineLog, received } from "./shelf.js";

/** The links whose outage is being declared just now. */
const declaring = new Set();
/** @type {Map<string, {seq: number, count: number}>} the server's forms that are not recorded */
const issued = new Map();

/**
 * Register the service worker and store a fresh offline composer for it.
 * @returns {Promise<boolean>} false where that cannot be done, as on plain HTTP
 */
export async function prepareStandby() {
  try {
    await navigator.serviceWorker.register("/service-worker.js");
    const kit = await fetch("/offline", { redirect: "error", cache: "no-store" });
    if (!kit.ok) return false;
    await (await caches.open("bcs-standby")).put("/offline", kit);
    await navigator.serviceWorker.ready;
    return true;
  } catch {
    return false;
  }
}

/** @typedef {import("../ui/protocol.js").LinkState} Frame */

/**
 * Keep a link's state for the offline composer.
 * @param {Frame} frame
 */
export function keepState({ link, headline, holds, open, now, passing }) {
  const entries = open.map(({ phone: _phone, ...entry }) => entry); // no erasure reaches this copy
  keep(`state.${link}`, { headline, holds, open: entries, now, passing });
  keep("clock_error", Date.now() - Date.parse(now));
}

/**
 * Keep the desk's state. If messages were logged offline, tell the journal of the outage, so that
 * authorities wait for both desks. The messages themselves are not sent.
 * @param {Frame} frame
 */
export function rememberState(frame) {
  keepState(frame);
  if (!frame.holds_desk) return;
  declareOutage(frame.link);
  countIssued(frame);
}

/**
 * How many messages were logged offline or put on a form, and are neither recorded nor discarded.
 * @param {string} link
 */
export function unrecorded(link) {
  return offlineLog(link).length + received(link).length + (issued.get(link)?.count ?? 0);
}

/**
 * Another tab may make a form, which matters here only while the state is in doubt.
 * @param {Frame} frame
 */
async function countIssued({ link, seq, line }) {
  const known = issued.get(link);
  if (known && (known.seq === seq || !(known.count || line.unconfirmed || line.forms))) return;
  issued.set(link, { seq, count: known?.count ?? 0 });
  const { ok, body } = await callApi("GET", `/links/${link}/forms`);
  if (ok) issued.set(link, { seq, count: body.forms.length });
}

/** @param {string} link */
async function declareOutage(link) {
  if (declaring.has(link) || offlineLog(link).every(({ declared }) => declared)) return;
  declaring.add(link);
  const { ok } = await callApi("POST", `/links/${link}/outages`);
  if (ok) for (const message of offlineLog(link)) addToLog({ ...message, declared: true });
  declaring.delete(link);
}
