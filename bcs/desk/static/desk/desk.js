/** The desk: joins the socket to the diagram, the cards, the composer and the log. */
import { prepareStandby, rememberState, unrecorded } from "../fallback/standby.js";
import { callApi } from "../ui/api.js";
import { element, newId, part } from "../ui/dom.js";
import { stationName } from "../ui/wording.js";
import { Attention, alarmOf } from "./attention.js";
import { Banner } from "./banner.js";
import { Cards } from "./cards.js";
import { Connection, everySecond } from "./connection.js";
import { offerCorrection } from "./correction.js";
import { drawDiagram } from "./diagram.js";
import { followOtherLinks } from "./elsewhere.js";
import { offerEmergencies } from "./emergency-menu.js";
import { Failures } from "./failures.js";
import { Health } from "./health.js";
import { listenForKeys } from "./keys.js";
import { addToLog } from "./log.js";
import { followRenaming, inlineText, plainText } from "./message-view.js";
import { cardsFor, RANK } from "./needs.js";
import { NextTrains } from "./next-trains.js";
import { OtherLinks } from "./other-links.js";
import { Outbox } from "./outbox.js";
import {
  clockTime,
  elapsed,
  firstCursor,
  hearsMessages,
  link,
  links,
  nameOf,
  now,
  say,
  setClock,
  station,
} from "./page.js";
import { noteCall } from "./parties.js";
import { withPlan } from "./plan-cards.js";
import { isMeant } from "./questioning.js";
import { Speaking } from "./speaking.js";
import { keepUp, showSimulator } from "./upkeep.js";
import { Writing } from "./writing.js";

const ANNOUNCEMENTS_KEPT = 5;

/** @type {import("../ui/protocol.js").LinkState | null} */
let state = null;
let unrecordedShown = 0;
/** @type {Map<string, string>} what is wrong on the station's other links, in a word */
const troubleElsewhere = new Map();

const health = new Health(showStatus);
const isHeard = () => connection.status === "live";
const isLive = () => isHeard() && !health.isDown;
const attention = new Attention(part(document, "#sound"));
const banner = station ? new Banner(attention, link.link) : null;
const failures = new Failures(drawCards, () => health.suspect());
const outbox = new Outbox(drawCards, isLive, () => health.suspect());
const writing = new Writing(outbox, isLive);
const { input } = writing.composer;
const cards = new Cards(part(document, "#cards"), () => input.focus());
const nextTrains = new NextTrains(part(document, "#plan"), (offer) => hands.complete(offer));
const otherLinks = new OtherLinks(() => attention.play("reminder"));
const speaking = hearsMessages
  ? new Speaking(part(document, "#log"), () => writing.composer.catalogue)
  : null;
const connection = new Connection(link.link, firstCursor, {
  entry: onEntry,
  state: onState,
  status: onStatus,
  clock(serverTime) {
    setClock(serverTime);
    if (state && isLive()) rememberState({ ...state, now: serverTime });
  },
});
outbox.adoptFromTab();
everySecond(onTick);
if (banner) {
  banner.links = links;
  offerEmergencies(() => ({
    station: station ?? "",
    links,
    types: writing.composer.catalogue.types,
    open(slug, number) {
      const isHere = slug === link.link && writing.composer.types.length > 0;
      if (isHere) writing.interrupt(number);
      return isHere;
    },
  }));
}
listenForKeys(input, cards, () => writing.composer.showError(say("draft_kept")));
offerCorrection(() => state?.passing?.trains.map(({ train }) => train) ?? []);
part(document, "#reopen").addEventListener("click", async () => {
  const { status, body } = await callApi("POST", `/links/${link.link}/outages`);
  // Without this entry, the restored state would pass for confirmed.
  if (status === 0 || status >= 500) part(document, "#reopen-problem").textContent = body.detail;
  else location.reload();
});

/** @type {import("./actions.js").Hands} */
const hands = {
  async send(offer, edition) {
    const { type, fields, about, text } = offer;
    if (!(await isMeant(offer, state))) input.focus();
    else outbox.reply({ id: newId(), type, fields, about, edition, text: text ?? {} });
  },
  complete: ({ type, fields, about }) => writing.composer.open(type, fields, about),
  outline: (offer) => writing.outline(offer),
  post: (path, body) => failures.post(path, body),
  begin(effect, fields) {
    const { composer } = writing;
    composer.open(composer.types.find((type) => type.effect === effect)?.number ?? "", fields);
  },
};

/** @param {import("../ui/protocol.js").Entry} entry */
function onEntry(entry) {
  if (entry.kind === "link_changed") {
    const ends = [entry.after.station_a, entry.after.station_b];
    link.stations = ends.map((end) => ({ ...end, railway: end.railway.slug }));
    link.end_names = /** @type {Record<string, string> | undefined} */ (
      entry.after.settings.end_names
    );
    followRenaming(part(document, "#log"));
  }
  addToLog(part(document, "#log"), entry);
  outbox.confirm(entry);
  noteCall(entry);
  speaking?.onEntry(entry);
  const isNews = state && entry.to === station && ["message", "proposal"].includes(entry.kind);
  if (!isNews || entry.act === "emergency") return; // the banner announces those
  const sender = say("from", { station: nameOf(entry.from) });
  const announcer = part(document, "#announcer");
  announcer.append(element("p", {}, `${sender}: `, inlineText(entry)));
  if (announcer.children.length > ANNOUNCEMENTS_KEPT) announcer.firstElementChild?.remove();
  attention.notify(sender, plainText(entry));
}

/** @param {import("../ui/protocol.js").LinkState} next */
async function onState(next) {
  const before = state;
  state = next;
  draw();
  speaking?.onState(next);
  outbox.unsettled.lookBack({ link: link.link, seq: firstCursor }); // the socket brings the rest
  if (next.holds_desk) {
    const undelivered = next.waiting.filter((each) => each.to === station && !each.delivered_at);
    connection.reportDelivered(undelivered.map(({ seq }) => seq));
    outbox.recheck();
    if (!before?.holds_desk && document.activeElement === document.body) input.focus();
    const known = new Set(before?.reminders.map(({ detail }) => detail));
    if (next.reminders.some(({ detail }) => !known.has(detail))) attention.play("reminder");
  }
  rememberState(next);
  followOtherLinks(next, onOtherLink);
  otherLinks.follow(next);
  if (await writing.follow(next)) {
    draw();
    if (station) part(document, "#no-standby").hidden = await prepareStandby();
  }
}

/** @param {import("../ui/protocol.js").LinkState} other */
function onOtherLink({ link: slug, seq, headline, open, stations }) {
  for (const each of links) if (each.link === slug) each.stations = stations;
  outbox.unsettled.lookBack({ link: slug, seq });
  const hasHazard = open.some(({ hazard }) => hazard);
  const isBarred = headline === "danger" || headline === "closed";
  troubleElsewhere.set(slug, isBarred ? say(headline) : hasHazard ? say("emergency") : "");
  drawTabs();
}

/** @param {import("./connection.js").Status} status */
function onStatus(status) {
  if (status === "database") health.suspect();
  showStatus();
}

function showStatus() {
  const status = isHeard() && health.isDown ? "database" : connection.status;
  part(document, "#desk").dataset.connection = status;
  banner?.showStatus(status);
  const stale = part(document, "#stale");
  stale.hidden = status === "live";
  for (const node of stale.querySelectorAll("[data-when]")) {
    node.toggleAttribute("hidden", !node.matches(`[data-when~="${status}"]`));
  }
  const silence = Date.now() - connection.lastHeard;
  part(stale, "time").textContent = clockTime(new Date(now().getTime() - silence));
  if (!isHeard()) {
    attention.raise("lost", say("title_lost"));
    speaking?.disconnected();
  }
  drawCards();
}

function onTick() {
  part(document, "#clock").textContent = clockTime(now());
  for (const timer of document.querySelectorAll("[data-since]")) {
    timer.textContent = elapsed(timer.getAttribute("data-since") ?? "");
  }
  attention.tick();
  outbox.unsettled.findOut();
  if (outbox.unsettled.shownAs("not_known").length) health.suspect();
  callForAttention();
  cards.settle();
  if (unrecorded(link.link) !== unrecordedShown) drawCards();
  part(document, "#more").hidden = !cards.hidesSomething;
  if (state && isLive()) keepUp(state);
}

function draw() {
  if (!state) return;
  banner?.show(state);
  drawDiagram(part(document, "#line"), state, writing.voltages);
  nextTrains.show(state.plan);
  part(document, "#watching").hidden = state.holds_desk;
  for (const control of document.querySelectorAll("#writing, #correct, #hand-over")) {
    control.toggleAttribute("hidden", !state.holds_desk);
  }
  drawTabs();
  showSimulator(state);
  drawCards();
  callForAttention();
}

function drawTabs() {
  for (const tab of document.querySelectorAll("[data-link]")) {
    const slug = tab.getAttribute("data-link") ?? "";
    const shown = links.find((each) => each.link === slug);
    const neighbour = shown?.stations.find((each) => each.slug !== station);
    if (station && neighbour) part(tab, ".name").textContent = stationName(shown, neighbour.slug);
    const urgency = state?.waiting_elsewhere[slug];
    const trouble = urgency === "emergency" ? say("emergency") : troubleElsewhere.get(slug);
    const words = [trouble, urgency === "message" && say("title_waiting")].filter(Boolean);
    const tag = part(tab, ".tag");
    tag.hidden = !words.length;
    tag.className = trouble ? "tag error" : "tag warning";
    tag.textContent = words.join(" · ");
  }
}

function callForAttention() {
  const hasArrival = outbox.unsettled.shownAs("sent_after_all").length > 0;
  const alarm = state && isHeard() ? alarmOf(state, now().getTime()) : null;
  const isCutOff = !isLive() && connection.status !== "connecting";
  if (alarm === "emergency") attention.raise(alarm, say("emergency"));
  else if (hasArrival) attention.raise("emergency", say("sent_after_all"));
  else if (isCutOff && !alarm) attention.raise("lost", say("title_lost"));
  else attention.raise(alarm, say("title_waiting"));
}

function drawCards() {
  unrecordedShown = unrecorded(link.link);
  const open = state ? withPlan(cardsFor(state, hands, unrecordedShown), state, hands) : [];
  const all = [...outbox.cards, ...failures.cardsBeside(open), ...open];
  cards.show(all);
  banner?.showUnsettled(outbox.unsettled);
  const due = all.filter(({ rank }) => rank <= RANK.reminder).length;
  part(document, "#needs-count").textContent = String(due);
  part(document, "#needs-count").hidden = !due;
}
