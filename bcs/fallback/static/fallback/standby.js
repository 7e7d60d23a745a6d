/** What a desk does while the server is up, so that it can work when the server is gone. */
import { callApi } from "../ui/api.js";
import { addToLog, keep, offlineLog } from "./shelf.js";

/** The links whose outage is being declared just now. */
const declaring = new Set();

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
 *   open?: any[], holds_desk?: boolean}} frame
 */
export function rememberState({ link, section, closed, line, now, open = [], holds_desk }) {
  keep(`state.${link}`, { section, closed, line, now, open, seen: Date.now() });
  if (holds_desk) declareOutage(link);
}

/**
 * How many messages were logged offline and are neither recorded nor discarded.
 * @param {string} link
 */
export function unrecorded(link) {
  return offlineLog(link).length;
}

/** @param {string} link */
export async function declareOutage(link) {
  if (declaring.has(link) || offlineLog(link).every(({ declared }) => declared)) return;
  declaring.add(link);
  const { ok } = await callApi("POST", `/links/${link}/outages`);
  if (ok) for (const message of offlineLog(link)) addToLog({ ...message, declared: true });
  declaring.delete(link);
}
