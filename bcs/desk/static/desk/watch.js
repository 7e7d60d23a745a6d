/** On every other page: an operator who is reading the register must still hear the desk. */
import { kept } from "../fallback/shelf.js";
import { keepState } from "../fallback/standby.js";
import { callApi } from "../ui/api.js";
import { part } from "../ui/dom.js";
import { firstLanguage } from "../ui/wording.js";
import { Attention, alarmOf, emergenciesOf } from "./attention.js";
import { Banner } from "./banner.js";
import { Connection, everySecond, statusAfter } from "./connection.js";
import { followOtherLinks } from "./elsewhere.js";
import { offerEmergencies } from "./emergency-menu.js";
import { Unsettled } from "./unsettled.js";

const RETRY_MS = 3000;

// An error page does not know who is reading it, and hides this until the server has said.
const frame = part(document, "#alarms");
const waiting = part(document, "#watch", HTMLAnchorElement);
const attention = new Attention();
const banner = new Banner(attention);
let station = "";
/** @type {Unsettled | undefined} */
let unsettled;
/** @type {import("../ui/protocol.js").LinkState | null} while the socket is live */
let latest = null;

let hasTyped = false;
addEventListener("input", () => {
  hasTyped = true;
});

offerEmergencies(() => ({
  station,
  links: banner.links,
  // In a tab of its own, so that what was typed on this page is not lost.
  open: (link, type) => hasTyped && Boolean(open(`/desk/${link}?${new URLSearchParams({ type })}`)),
}));
everySecond(() => {
  attention.tick();
  unsettled?.findOut();
});
// A doubt must be shown even if the server never answers this page.
watchUnsettled(frame.dataset.station ?? "");
connect();

/** @param {string} slug */
function watchUnsettled(slug) {
  if (!slug || slug === station) return;
  station = slug;
  unsettled = new Unsettled(station, callForAttention);
}

async function connect() {
  const { ok, status, body } = await callApi("GET", "/links");
  if (!ok) {
    if (!station && (status === 0 || status >= 500)) watchUnsettled(kept("last_station", ""));
    if (unsettled?.shown.length) frame.hidden = false;
    if (!frame.hidden) onStatus(statusAfter(status));
    if (!frame.hidden || status !== 401) setTimeout(connect, RETRY_MS);
    return;
  }
  const [first] = body.links;
  banner.links = body.links;
  if (!first?.station) return;
  frame.hidden = false;
  watchUnsettled(first.station);
  body.links.forEach(keepState);
  onState(first);
  new Connection(first.link, first.seq, { state: onState, status: onStatus });
}

/** @param {import("../ui/protocol.js").LinkState} state */
function onState(state) {
  keepState(state);
  markOutdated(state);
  unsettled?.lookBack(state);
  followOtherLinks(state, (other) => {
    markOutdated(other);
    unsettled?.lookBack(other);
  });
  banner.show(state);
  latest = state;
  callForAttention();
}

function callForAttention() {
  const arrival = unsettled && banner.showUnsettled(unsettled);
  const state = latest;
  if (!state) {
    if (arrival) attention.raise("emergency", arrival);
    return;
  }
  const alarm = alarmOf(state);
  const [emergency] = emergenciesOf(state);
  const waitsHere = state.waiting.some((entry) => entry.to === state.station);
  const [elsewhere] = waitsHere ? [] : Object.keys(state.waiting_elsewhere);
  waiting.href = `/desk/${elsewhere ?? state.link}`;
  waiting.hidden = !alarm || Boolean(emergency);
  const link = banner.links.find((each) => each.link === emergency?.link);
  const sentence = emergency?.text[firstLanguage(emergency.text, link)];
  if (emergency || !arrival) attention.raise(alarm, sentence ?? waiting.textContent ?? "");
  else attention.raise("emergency", arrival);
}

/**
 * The take-over page shows each link as it was when the page was made.
 * @param {import("../ui/protocol.js").LinkState} state
 */
function markOutdated({ link, headline, open, waiting }) {
  const shown = document.querySelector(`[data-shown-link="${link}"]`);
  if (!(shown instanceof HTMLElement)) return;
  const hasNews = [...open, ...waiting].some(({ seq }) => seq > Number(shown.dataset.seq));
  if (!hasNews && (headline ?? "") === shown.dataset.was) return;
  shown.querySelector(".headline")?.remove();
  part(shown, ".outdated").hidden = false;
}

/** @param {import("./connection.js").Status} status */
function onStatus(status) {
  const problem = banner.showStatus(status);
  if (!problem) return;
  latest = null;
  attention.raise("lost", problem);
}
