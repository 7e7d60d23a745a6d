/** Answers with the cached offline composer when the server cannot give a desk. */

const worker = /** @type {any} */ (self);
const KIT = "/offline";
const NEEDED_IN_AN_OUTAGE = /^\/(|sign-in|desk\/[\w-]+|fallback(\/[\w-]+)*)$/;
const PATIENCE_MS = 10_000;

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (/** @type {any} */ event) =>
  event.waitUntil(worker.clients.claim()),
);
worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const { request } = event;
  if (request.mode !== "navigate" || request.method !== "GET") return;
  const { pathname } = new URL(request.url);
  if (pathname === KIT) event.respondWith(cachedKit().then((kit) => kit ?? fetch(request)));
  else if (NEEDED_IN_AN_OUTAGE.test(pathname)) event.respondWith(pageOrKit(request));
});

function cachedKit() {
  return caches.match(KIT, { cacheName: "bcs-standby", ignoreVary: true });
}

/**
 * The kit takes the page's own address, so that a reload finds the server again.
 * @param {Request} request
 */
async function pageOrKit(request) {
  const page = fetch(request, { cache: "no-store" });
  /** @type {Promise<undefined>} */
  const silence = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([page, silence]).catch(() => undefined);
  if (answer && answer.status < 500) return answer;
  return (await cachedKit()) ?? page;
}
