/** What a desk does while the server is up, so that it can work when the server is gone. */
import { callApi } from "../ui/api.js";
import { addToLog, keep, offlineLog } from "./shelf.js";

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

/**
 * Keep a state frame for the offline composer. If messages were logged there, tell the journal of
 * the outage, so that authorities wait for both desks. The messages themselves are not sent.
 * @param {{link: string, section: string | null, closed: boolean, line: any, now: string,
 *   seq: number, open?: any[], holds_desk?: boolean}} frame
 */
export function rememberState({ link, section, closed, line, now, seq, open = [], holds_desk }) {
  keep(`state.${link}`, { section, closed, line, open, now });
  keep("clock_error", Date.now() - Date.parse(now));
  if (!holds_desk) return;
  declareOutage(link);
  countIssued(link, seq);
}

/**
 * How many messages were logged offline or put on a form, and are neither recorded nor discarded.
 * @param {string} link
 */
export function unrecorded(link) {
  return offlineLog(link).length + (issued.get(link)?.count ?? 0);
}

/**
 * Forms are made on another page, so the count can only fall while this one is open.
 * @param {string} link
 * @param {number} seq
 */
async function countIssued(link, seq) {
  const known = issued.get(link);
  if (known && (!known.count || known.seq === seq)) return;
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
