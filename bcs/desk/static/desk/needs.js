/** What needs the operator now: the state, as cards with their valid replies. */
import { element } from "../ui/dom.js";
import { body, heading } from "./message-view.js";
import { elapsed, languages, link, say, station } from "./page.js";

/**
 * @typedef {import("./types.js").State} State
 * @typedef {import("./types.js").Entry} Entry
 * @typedef {import("./types.js").Offer} Offer
 * @typedef {import("./cards.js").Card} Card
 * @typedef {import("./cards.js").Action} Action
 *
 * @typedef {object} Hands what a card's buttons can do
 * @property {(offer: Offer, edition: number) => void} send
 * @property {(offer: Offer) => void} complete
 * @property {(offer: Offer) => string} outline its sentence, with blanks
 * @property {(path: string, body?: object) => void} post
 * @property {(act: string, fields?: Record<string, string>) => void} begin the first type with that act
 */

export const RANK = {
  trouble: 0,
  emergency: 1,
  step: 2,
  mine: 3,
  reminder: 4,
  theirs: 5,
  standing: 6,
};
const DIALOGUES = [
  "requests",
  "shunting_requests",
  "permissions",
  "movements",
  "shunting",
  "orders_requested",
  "correction",
];
const STANDING = [
  "closures",
  "slow_orders",
  "gangs",
  "service_breaks",
  "single_voltage",
  "block_failure",
  "power_off",
];

/**
 * @param {State} state
 * @param {Hands} hands
 * @returns {Card[]}
 */
export function cardsFor(state, hands) {
  const entries = new Map([...state.open, ...state.waiting].map((entry) => [entry.seq, entry]));
  // The card of a waiting message says that by itself.
  const reminders = state.reminders.filter(
    ({ code, about }) => code !== "unacknowledged" || entries.get(about ?? 0)?.to !== station,
  );
  const isOnCard = (/** @type {State["reminders"][number]} */ { code, about }) =>
    entries.has(about ?? 0) && code !== "confirmation_owed";
  const wanted = new Set([
    ...seqsOf(state, DIALOGUES),
    ...state.waiting.filter((each) => each.to === station || each.conflict).map(({ seq }) => seq),
    ...state.offers.map(({ about }) => about),
    ...reminders.filter(isOnCard).map(({ about }) => about),
  ]);
  const shown = [...entries.values()].filter(({ seq }) => wanted.has(seq));
  return [
    ...shown
      .sort((a, b) => a.seq - b.seq)
      .map((entry) => {
        const about = reminders.filter((each) => each.about === entry.seq && isOnCard(each));
        return entryCard(entry, state, about, hands);
      }),
    ...reminders.filter((each) => !isOnCard(each)).map((each) => reminderCard(each, state, hands)),
  ];
}

/**
 * @param {State} state
 * @param {string[]} names
 * @returns {number[]}
 */
function seqsOf(state, names) {
  return names.flatMap((name) => state.line[name] ?? []).map((item) => item.seq);
}

/**
 * @param {Entry} entry
 * @param {State} state
 * @param {State["reminders"]} reminders
 * @param {Hands} hands
 * @returns {Card}
 */
function entryCard(entry, state, reminders, hands) {
  const isNew = entry.to === station && state.waiting.some(({ seq }) => seq === entry.seq);
  const offers = state.offers.filter(({ about }) => about === entry.seq);
  const isStanding = seqsOf(state, STANDING).includes(entry.seq);
  const isProposal = entry.kind === "proposal";
  const isAlarm = entry.act === "emergency" || Boolean(entry.conflict_detail);
  const isMine =
    isNew || offers.some(({ routine }) => routine) || (isProposal && entry.to === station);

  let rank = isStanding ? RANK.standing : RANK.theirs;
  if (reminders.length) rank = RANK.reminder;
  if (isMine) rank = RANK.mine;
  if (offers.some(({ routine, text }) => routine && text)) rank = RANK.step;
  if (isAlarm) rank = RANK.emergency;
  const actions = [
    ...offers.map((offer, index) => offerAction(offer, index, state, hands)),
    ...(isProposal ? proposalActions(entry, state, hands) : []),
    ...detours(entry, state, reminders),
    ...(isNew ? acknowledgeActions(entry, offers, state, hands) : []),
  ];
  const label = isNew ? "new" : isStanding && "in_force";
  return {
    key: `entry-${entry.seq}`,
    rank,
    tone: isAlarm ? "alarm" : isNew ? "new" : isMine ? "mine" : isStanding ? "standing" : "",
    heading: [
      ...heading(entry),
      label ? element("span", { class: isNew ? "tag warning" : "tag" }, say(label)) : "",
      element("span", { "data-since": entry.at, role: "timer" }, elapsed(entry.at)),
    ],
    body: body(entry),
    actions: state.holds_desk ? actions : [],
    remarks: [entry.conflict_detail ?? "", ...reminders.map(({ detail }) => detail)].filter(
      Boolean,
    ),
  };
}

/**
 * @param {Offer} offer
 * @param {number} index
 * @param {State} state
 * @param {Hands} hands
 * @returns {Action}
 */
function offerAction(offer, index, state, hands) {
  const language = languages.find((each) => each in (offer.text ?? {}));
  const sentence = offer.text && language ? offer.text[language] : hands.outline(offer);
  const { time: _time, date: _date, ...lasting } = offer.fields;
  return {
    key: JSON.stringify([offer.type, lasting, state.edition]),
    offer: offer.type,
    style:
      offer.routine && offer.text && index === 0 ? "primary" : offer.routine ? "" : "exception",
    label: [
      element("b", {}, offer.type),
      element("span", {}, sentence, !offer.text && element("i", {}, ` ${say("complete")}`)),
    ],
    run: () => (offer.text ? hands.send(offer, state.edition) : hands.complete(offer)),
  };
}

/**
 * @param {Entry} entry
 * @param {Offer[]} offers
 * @param {State} state
 * @param {Hands} hands
 * @returns {Action[]}
 */
function acknowledgeActions(entry, offers, state, hands) {
  const acknowledge = plainAction("acknowledge", () => hands.post(`/messages/${entry.seq}/ack`));
  const freesSection = state.line.permissions.some(
    (/** @type {any} */ each) => each.revocation === entry.seq,
  );
  if (freesSection) {
    const label = [say("acknowledge_revocation", entry.fields)];
    return [
      deliberate({ ...acknowledge, key: "has-not-left", label }),
      deliberate(plainAction("has_left", () => hands.begin("departed", entry.fields))),
    ];
  }
  const hasReply = offers.some(({ routine }) => routine);
  return [{ ...acknowledge, style: hasReply ? "plain" : "plain primary" }];
}

/**
 * Out of reach of the two keys that an operator presses by habit.
 * @param {Action} action
 */
export function deliberate(action) {
  return { ...action, style: `${action.style} exception` };
}

/**
 * @param {Entry} entry
 * @param {State} state
 * @param {Hands} hands
 */
function proposalActions(entry, state, hands) {
  const canConfirm = entry.to === station && !state.line.correction?.outdated;
  return (canConfirm ? [true, false] : [false])
    .map((confirmed) =>
      plainAction(confirmed ? "confirm_correction" : "refuse_correction", () =>
        hands.post(`/corrections/${entry.seq}`, { confirmed }),
      ),
    )
    .map(deliberate);
}

/**
 * The other pages that this entry calls for.
 * @param {Entry} entry
 * @param {State} state
 * @param {State["reminders"]} reminders
 */
function detours(entry, state, reminders) {
  const isDue = (/** @type {string} */ wanted) => reminders.some(({ code }) => code === wanted);
  const isStuck =
    isDue("undelivered") || (entry.delivered_at === null && !state.duty[entry.to]?.connected);
  return [
    ...(isDue("order_owed")
      ? [goTo("write_order", `/orders/${link.link}/new?request=${entry.seq}`)]
      : []),
    ...(isStuck && entry.from === station
      ? [goTo("form", `/fallback/${link.link}/messages/${entry.seq}`)]
      : []),
  ];
}

/**
 * @param {State["reminders"][number]} reminder
 * @param {State} state
 * @param {Hands} hands
 * @returns {Card}
 */
function reminderCard({ code, detail }, state, hands) {
  /** @type {Record<string, Action[]>} */
  const actions = {
    bulletin_due: [plainAction("write_bulletin", () => hands.begin("bulletin"))],
    confirmation_owed: [
      goTo("record", `/fallback/${link.link}/record`),
      {
        ...deliberate(
          plainAction("confirm_state", () => hands.post("/confirmations", { seen: state.seq })),
        ),
        key: `confirm-${state.seq}`,
      },
    ],
  };
  const card = noticeCard(`reminder-${code}-${detail}`, say("reminder"), detail);
  return { ...card, actions: (state.holds_desk && actions[code]) || [] };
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
 * @param {string} key of its words
 * @param {() => unknown} run
 * @returns {Action}
 */
export function plainAction(key, run) {
  return { key, style: "plain", label: [say(key)], run };
}

/**
 * @param {string} key
 * @param {string} address
 */
export function goTo(key, address) {
  return plainAction(key, () => location.assign(address));
}
