/** What needs the operator now: the state, as cards with their replies. */
import { element } from "../ui/dom.js";
import {
  acknowledgeActions,
  adviceActions,
  confirmAction,
  deliberate,
  goTo,
  offerAction,
  plainAction,
  proposalActions,
} from "./actions.js";
import { emergenciesOf } from "./attention.js";
import { body, heading, isSameTrain, tag } from "./message-view.js";
import { link, say, startTime, station, timer } from "./page.js";
import { isOwnMail, mailOf, phoneOf } from "./parties.js";
import { freesASection } from "./questioning.js";

/**
 * @typedef {import("../ui/protocol.js").LinkState} State
 * @typedef {import("../ui/protocol.js").OpenEntry} OpenEntry
 * @typedef {import("../ui/protocol.js").WaitingMessage} WaitingMessage
 * @typedef {import("../ui/protocol.js").Entry & Partial<Pick<OpenEntry, "bearing" | "hazard" | "begins_at" | "phone">>
 *   & Partial<Pick<WaitingMessage, "delivered_at">>} Entry open, waiting, or both
 * @typedef {State["reminders"][number]} Reminder
 * @typedef {import("./cards.js").Card} Card
 * @typedef {import("./cards.js").Action} Action
 * @typedef {import("./actions.js").Hands} Hands
 */

// What is new comes before every older step, so the keys that answer a sound answer its cause.
export const RANK = {
  trouble: 0,
  emergency: 1,
  irregular: 2,
  newStep: 3,
  new: 4,
  danger: 5,
  call: 6, // the operator is still holding the receiver
  step: 7,
  mine: 8,
  hazard: 9,
  reminder: 10,
  planned: 11,
  theirs: 12,
  standing: 13,
};
const RECORDING = `/fallback/${link.link}/record`;

/**
 * @param {State} state
 * @param {Hands} hands
 * @param {number} unrecorded how many messages this desk has passed without BCS
 * @returns {Card[]}
 */
export function cardsFor(state, hands, unrecorded) {
  const open = new Map(state.open.map((entry) => [entry.seq, entry]));
  /** @type {Map<number, Entry>} */
  const entries = new Map(open);
  for (const entry of state.waiting) {
    entries.set(entry.seq, /** @type {Entry} */ ({ ...open.get(entry.seq), ...entry }));
  }
  // The card of a waiting message says that by itself.
  const reminders = state.reminders.filter(
    ({ code, about }) => code !== "unacknowledged" || entries.get(about ?? 0)?.to !== station,
  );
  const isOnCard = (/** @type {Reminder} */ { code, about }) =>
    entries.has(about ?? 0) && code !== "confirmation_owed";
  const wanted = new Set([
    ...state.open.filter((each) => each.bearing === "open" || each.hazard).map(({ seq }) => seq),
    ...state.waiting.filter((each) => each.to === station || each.conflict).map(({ seq }) => seq),
    ...[...state.offers, ...state.forbidden, ...reminders.filter(isOnCard)].map(
      ({ about }) => about,
    ),
  ]);
  const cards = [
    ...[...entries.values()]
      .filter(({ seq }) => wanted.has(seq))
      .sort((a, b) => a.seq - b.seq)
      .map((entry) => {
        const about = reminders.filter((each) => each.about === entry.seq && isOnCard(each));
        return entryCard(entry, state, about, hands);
      }),
    ...reminders
      .filter((each) => !isOnCard(each))
      .map((each) => reminderCard(each, state, hands, unrecorded > 0)),
  ];
  if (!state.holds_desk) for (const card of cards) card.actions = [];
  if (!unrecorded) return cards;
  const card = noticeCard("unrecorded", say("reminder"), say("unrecorded", { count: unrecorded }));
  return [...cards, { ...card, actions: [goTo("record", RECORDING)] }];
}

/**
 * @param {Entry} entry
 * @param {State} state
 * @param {Reminder[]} reminders
 * @param {Hands} hands
 * @returns {Card}
 */
function entryCard(entry, state, reminders, hands) {
  const isNew = entry.to === station && state.waiting.some(({ seq }) => seq === entry.seq);
  const isStanding = entry.bearing === "in_force" && entry.kind === "message";
  const isProposal = entry.kind === "proposal";
  const isEmergency = entry.act === "emergency";
  const steps = state.offers.filter(({ about, routine }) => about === entry.seq && routine);
  const isBarred = state.forbidden.some(({ about, routine }) => about === entry.seq && routine);
  const isMine = steps.length > 0 || isBarred || (isProposal && entry.to === station);
  const hasStep = steps.some(({ text, role }) => text && !(isNew && role === "clears"));
  const waits = isToldToWait(entry, state);
  const isCall = state.line.calls?.some(({ seq }) => seq === entry.seq);
  const mail = isCall && isOwnMail(entry) ? mailOf(entry.seq) : null;
  const phone = entry.phone ?? (entry.direction && phoneOf(state, entry.fields));

  /** @type {[unknown, number][]} */
  const ranks = [
    [isEmergency && isNew, RANK.emergency],
    [entry.conflict_detail, RANK.irregular],
    [isNew, hasStep ? RANK.newStep : RANK.new],
    [entry.hazard && state.headline === "danger", RANK.danger],
    [hasStep, isCall ? RANK.call : RANK.step],
    [isMine, RANK.mine],
    [entry.hazard, RANK.hazard],
    [reminders.length, RANK.reminder],
    [isStanding, RANK.standing],
  ];
  /** @type {[unknown, string][]} */
  const tones = [
    [isEmergency || entry.hazard || entry.conflict_detail, "alarm"],
    [isNew, "new"],
    [waits, "waits"],
    [isMine, "mine"],
    [isStanding, "standing"],
  ];
  /** @type {[unknown, HTMLElement][]} */
  const tags = [
    [isNew, tag("warning", say("new"))],
    [waits, tag("warning", `‖ ${say("told_to_wait")}`)],
    [mail?.hasStayed, tag("error", say("not_sent"))],
    [isCall, tag("warning", say("not_read_back"))],
    [entry.begins_at, tag("", say("begins", { time: startTime(entry.begins_at ?? entry.at) }))],
    [isStanding, tag(entry.hazard ? "error" : "", say("in_force"))],
  ];
  return {
    key: `entry-${entry.seq}`,
    rank: firstOf(ranks) ?? RANK.theirs,
    tone: firstOf(tones) ?? "",
    heading: [...heading(entry), firstOf(tags) ?? "", timer(entry.at)],
    body: phone
      ? element("div", {}, body(entry), element("p", {}, say("phone", { number: phone })))
      : body(entry),
    actions: [
      ...(mail ? [goTo("send_mail", `/fallback/${link.link}/messages/${entry.seq}/mail`)] : []),
      ...replies(entry, isNew, state, hands),
      ...(isProposal ? proposalActions(entry, state, hands) : []),
      ...detours(entry, state, reminders),
    ],
    remarks: [
      entry.conflict_detail ?? "",
      entry.lift_restrictions && state.line.dangers ? say("lifts_dangers") : "",
      mail?.words ?? "",
      ...reminders.map(({ detail }) => detail),
    ].filter(Boolean),
  };
}

/**
 * In order. The first that can be pressed is the usual one, unless it must be chosen deliberately.
 * @param {Entry} entry
 * @param {boolean} isNew
 * @param {State} state
 * @param {Hands} hands
 * @returns {Action[]}
 */
function replies(entry, isNew, state, hands) {
  const isAbout = (/** @type {import("../ui/protocol.js").Offer} */ { about }) =>
    about === entry.seq;
  const [offers, forbidden] = [state.offers.filter(isAbout), state.forbidden.filter(isAbout)];
  const hasNews =
    state.waiting.some(({ to }) => to === station) ||
    Object.keys(state.waiting_elsewhere).length > 0;
  const hasSeveralCalls =
    (state.line.calls ?? []).filter((it) => it.station === station).length > 1;
  const offered = [
    ...forbidden.filter(({ routine }) => routine),
    ...offers,
    ...forbidden.filter(({ routine }) => !routine),
  ].map((offer) => {
    const action = offerAction(offer, state, hands);
    if (offer.effect === "read_back_right" && isOwnMail(entry)) return deliberate(action);
    // The keys of habit must not answer a sound with this, nor choose between two calls.
    if (offer.effect === "read_back_right" && (hasNews || hasSeveralCalls))
      return { ...action, isDeliberate: true };
    if (offer.role === "allows" && isToldToWait(entry, state)) return deliberate(action);
    if (!freesASection(offer)) return action;
    if (isEndangered(state, offer)) return deliberate(action);
    return hasNews ? { ...action, isDeliberate: true } : action;
  });
  const acknowledging = isNew ? acknowledgeActions(entry, state, hands) : [];
  const reply = offered.find(({ isForbidden }) => !isForbidden);
  const isAnswered = reply && !reply.isDeliberate && entry.act !== "emergency";
  const all = isAnswered ? [...offered, ...acknowledging] : [...acknowledging, ...offered];
  if (emergenciesOf(state).length) return all.map((each) => ({ ...each, isDeliberate: true }));
  const usual = all.find(({ isForbidden }) => !isForbidden);
  const isWhole = !isAnswered || offers[0].text;
  if (usual && !usual.isDeliberate && isWhole) usual.style = `${usual.style ?? ""} primary`;
  return all;
}

/**
 * @param {Entry} entry
 * @param {State} state
 */
function isToldToWait({ seq }, { line }) {
  const requests = [...line.requests, ...line.shunting_requests];
  return requests.some((request) => request.seq === seq && request.told_to_wait);
}

/**
 * Whether a danger holds the section, or names the train that this is about.
 * @param {State} state
 * @param {import("../ui/protocol.js").Offer} offer
 */
function isEndangered({ headline, line }, { fields }) {
  const isNamed = line.dangers?.some(({ train }) => train && isSameTrain(train, fields.train));
  return headline === "danger" || Boolean(isNamed);
}

/**
 * The other pages that this entry calls for.
 * @param {Entry} entry
 * @param {State} state
 * @param {Reminder[]} reminders
 */
function detours(entry, state, reminders) {
  const isDue = (/** @type {string} */ wanted) => reminders.some(({ code }) => code === wanted);
  const isOwn = entry.from === station;
  const isStuck =
    isDue("undelivered") || (entry.delivered_at === null && !state.duty[entry.to]?.connected);
  const hasFault = isDue("crossing_failed") || isDue("signal_failed");
  const { requests, permissions, authorities = [], stays = [] } = state.line;
  const runs = [...requests, ...permissions, ...authorities, ...stays];
  const leaving = runs.find((run) => run.seq === entry.seq && run.station === station);
  const train = encodeURIComponent(leaving?.train ?? "");
  /** @type {[boolean, string, string][]} */
  const pages = [
    [isDue("order_owed"), "write_order", `/orders/${link.link}/new?request=${entry.seq}`],
    [Boolean(leaving) && hasFault, "write_order", `/orders/${link.link}/new?train=${train}`],
    [isOwn && isStuck, "form", `/fallback/${link.link}/messages/${entry.seq}`],
    [isOwn && isDue("form_open"), "record", RECORDING],
  ];
  return pages.filter(([applies]) => applies).map(([_applies, key, address]) => goTo(key, address));
}

/**
 * @param {Reminder} reminder
 * @param {State} state
 * @param {Hands} hands
 * @param {boolean} hasUnrecorded
 * @returns {Card}
 */
function reminderCard({ code, detail, offer }, state, hands, hasUnrecorded) {
  /** @type {Record<string, Action[]>} */
  const actions = {
    bulletin_due: [plainAction("write_bulletin", () => hands.begin("bulletin"))],
    confirmation_owed: [goTo("record", RECORDING), confirmAction(state, hands, hasUnrecorded)],
  };
  const card = noticeCard(`reminder-${code}-${detail}`, say("reminder"), detail);
  return { ...card, actions: offer ? adviceActions(offer, state, hands) : (actions[code] ?? []) };
}

/**
 * @param {string} key
 * @param {string} title
 * @param {string} text
 * @returns {Card}
 */
export function noticeCard(key, title, text) {
  const heading = [element("b", {}, title)];
  const body = element("p", {}, text);
  return { key, rank: RANK.reminder, tone: "mine", heading, body, actions: [], remarks: [] };
}

/**
 * @template Value
 * @param {[unknown, Value][]} cases
 */
function firstOf(cases) {
  return cases.find(([applies]) => applies)?.[1];
}
