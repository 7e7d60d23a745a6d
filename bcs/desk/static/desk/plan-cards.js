/** The cards that the day's plan adds, and what it adds to the others. */
import { element } from "../ui/dom.js";
import { endName } from "../ui/wording.js";
import { deliberate, offerAction, plainAction } from "./actions.js";
import { isSameTrain } from "./message-view.js";
import { RANK } from "./needs.js";
import { timedNames } from "./next-trains.js";
import { link, nameOf, neighbourOf, say, startTime, station } from "./page.js";
import { doubtAbout } from "./unplanned.js";

/**
 * @typedef {import("../ui/protocol.js").LinkState} State
 * @typedef {import("../ui/protocol.js").Plan} Plan
 * @typedef {import("../ui/protocol.js").PlanRestriction} Restriction
 * @typedef {import("./cards.js").Card} Card
 */

/**
 * @param {Card[]} cards
 * @param {State} state
 * @param {import("./actions.js").Hands} hands
 * @returns {Card[]}
 */
export function withPlan(cards, state, hands) {
  const { plan } = state;
  if (!plan) return cards;
  const cardOf = (/** @type {number} */ seq) => cards.find(({ key }) => key === `entry-${seq}`);
  for (const entry of state.open) {
    const card = cardOf(entry.seq);
    if (!card || entry.kind !== "message" || entry.bearing !== "open") continue;
    addTrainData(card, plan, entry.fields.train);
    const doubt = entry.to === station && doubtAbout(entry, entry.from, plan);
    if (doubt) card.remarks.push(doubt.words);
  }
  const added = dueCards(state, plan, hands);
  for (const each of [...plan.stopping, ...plan.coming]) {
    const card = cardOf(each.seq);
    const isComing = plan.coming.includes(each);
    if (card) addNote(card, affected(each, isComing));
    else if (isComing || each.trains.length) added.push(restrictionCard(each, isComing, hands));
  }
  return [...cards, ...added];
}

/**
 * The request of the train that is due. It has a key of its own, which answers nothing.
 * @param {State} state
 * @param {Plan} plan
 * @param {import("./actions.js").Hands} hands
 * @returns {Card[]}
 */
function dueCards(state, plan, hands) {
  const due = plan.trains.find((each) => each.is_due);
  if (!due?.request) return [];
  const action = offerAction({ ...due.request, routine: true }, state, hands);
  const isWaiting = state.waiting.some(({ to }) => to === station);
  const isDue = !(isWaiting || Object.keys(state.waiting_elsewhere).length);
  const key = element("kbd", { class: !isDue && "unusable", "aria-hidden": "true" }, "→");
  const card = {
    key: "due",
    rank: RANK.planned,
    tone: "mine",
    heading: [
      element("time", {}, due.departs && startTime(due.departs)),
      element("b", {}, say("due", { train: due.train })),
      element("span", {}, say("towards", { station: endName(link, neighbourOf(station)) })),
    ],
    body: "",
    actions: [{ ...action, label: [...action.label, key], isDeliberate: true, isDue }],
    remarks: due.hold ? [due.hold.detail] : [],
  };
  addTrainData(card, plan, due.train);
  return [card];
}

/**
 * @param {Restriction} restriction
 * @param {boolean} isComing
 * @param {import("./actions.js").Hands} hands
 * @returns {Card}
 */
function restrictionCard(restriction, isComing, hands) {
  const { call_off: offer } = restriction;
  const card = {
    key: `restriction-${restriction.seq}`,
    rank: RANK.standing,
    tone: "planned",
    heading: [
      element("b", {}, say(isComing ? "announced" : "in_force")),
      element("span", {}, say("from", { station: nameOf(restriction.station) })),
    ],
    body: element("p", {}, restriction.detail),
    actions: offer ? [deliberate(plainAction("call_off", () => hands.complete(offer)))] : [],
    remarks: [],
  };
  addNote(card, affected(restriction, isComing));
  return card;
}

/**
 * @param {Restriction} restriction
 * @param {boolean} isComing
 */
function affected({ trains, ends }, isComing) {
  const key = `${isComing ? "affects" : "stops"}${ends ? "" : "_at_first"}`;
  return trains.length ? say(key, { trains: timedNames(trains) }) : "";
}

/**
 * @param {Card} card
 * @param {Plan} plan
 * @param {string} [train]
 */
function addTrainData(card, plan, train) {
  const data = train && plan.train_data.find((each) => isSameTrain(each.train, train));
  if (!data) return;
  addNote(card, data.detail);
  if (data.too_long && !card.remarks.includes(data.too_long)) card.remarks.push(data.too_long);
}

/**
 * @param {Card} card
 * @param {string} text
 */
function addNote(card, text) {
  if (text) card.notes = [...(card.notes ?? []), text];
}
