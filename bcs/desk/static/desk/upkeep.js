/** What an open desk does on the side: its session, its graph and the demo's switch. */
import { csrfToken } from "../ui/api.js";
import { part } from "../ui/dom.js";
import { neighbourOf, station } from "./page.js";

const KEEP_ALIVE_MS = 15 * 60_000;
const GRAPH_MS = 60_000;
const GRAPH_PAUSE_MS = 3000;

const graph = /** @type {HTMLElement | null} */ (document.querySelector("#graph"));
const simulator = /** @type {HTMLElement | null} */ (document.querySelector("#simulator"));
let keptAliveAt = -Infinity;
let graphAt = -Infinity;
let graphSeq = -1;

simulator?.addEventListener("change", () => {
  const on = part(simulator, "input", HTMLInputElement).checked ? "1" : "0";
  post(simulator.dataset.url ?? "", new URLSearchParams({ on }));
});

/**
 * Called every second while the desk is live.
 * @param {import("../ui/protocol.js").LinkState} state
 */
export function keepUp(state) {
  const now = performance.now();
  if (now - keptAliveAt > KEEP_ALIVE_MS) {
    keptAliveAt = now;
    post("/keep-alive");
  }
  if (graph?.offsetParent && now - graphAt > (graphSeq === state.seq ? GRAPH_MS : GRAPH_PAUSE_MS)) {
    [graphAt, graphSeq] = [now, state.seq];
    drawGraph(graph);
  }
}

/** @param {import("../ui/protocol.js").LinkState} state */
export function showSimulator(state) {
  if (!simulator) return;
  const isOn = Boolean(state.duty[neighbourOf(station)]?.simulated);
  part(simulator, "input", HTMLInputElement).checked = isOn;
}

/** @param {HTMLElement} panel */
async function drawGraph(panel) {
  const response = await fetch(panel.dataset.url ?? "", { redirect: "error" }).catch(() => null);
  // The server's own template, escaped there.
  if (response?.ok) panel.innerHTML = await response.text();
}

/**
 * A failure here is a lost server, which the connection reports.
 * @param {string} address
 * @param {URLSearchParams} [body]
 */
function post(address, body) {
  fetch(address, { method: "POST", body, headers: { "X-CSRFToken": csrfToken() } }).catch(() => {});
}
