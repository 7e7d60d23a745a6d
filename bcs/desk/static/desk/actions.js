/** The buttons on the cards. */
import { element } from "../ui/dom.js";
import { verbatim } from "../ui/wording.js";
import { plainText } from "./message-view.js";
import { languages, say, station } from "./page.js";

/**
 * @typedef {import("../ui/protocol.js").LinkState} State
 * @typedef {import("../ui/protocol.js").Entry} Entry
 * @typedef {import("../ui/protocol.js").Offer} Offer
 * @typedef {import("./cards.js").Action} Action
 *
 * @typedef {object} Hands what a card's buttons can do
 * @property {(offer: Offer, edition: number) => void} send
 * @property {(offer: Offer) => void} complete
 * @property {(offer: Offer) => string} outline its sentence, with blanks
 * @property {(path: string, body?: object) => void} post
 * @property {(effect: string, fields?: Record<string, string>) => void} begin the first such type
 */

/**
 * @param {Offer & Partial<import("../ui/protocol.js").Forbidden>} offer
 * @param {State} state
 * @param {Hands} hands
 * @returns {Action}
 */
export function offerAction(offer, state, hands) {
  const language = languages.find((each) => each in (offer.text ?? {}));
  const sentence = offer.text && language ? offer.text[language] : hands.outline(offer);
  const { time: _time, date: _date, ...lasting } = offer.fields;
  const ended = offer.effect === "danger_over" ? ownDangers(state) : [];
  // The order's own words name only the other train.
  const addressee = offer.effect === "crossing_order" ? [say("order_wanted", offer.fields)] : [];
  const notes = offer.reason ? [offer.reason] : [...ended, ...addressee];
  const action = {
    key: JSON.stringify([offer.type, lasting, state.edition, ended, Boolean(offer.reason)]),
    offer: offer.type,
    isForbidden: Boolean(offer.reason),
    label: [
      element("b", {}, offer.type),
      element(
        "span",
        {},
        verbatim(sentence, language),
        !(offer.text || offer.reason) && element("i", {}, ` ${say("complete")}`),
        ...notes.map((text) => element("small", { translate: offer.reason ? null : "no" }, text)),
      ),
    ],
    run: () => (offer.text ? hands.send(offer, state.edition) : hands.complete(offer)),
  };
  return offer.routine ? action : deliberate(action);
}

/**
 * A message that the plan has filled in. Nobody has asked for it, so no key of habit sends it.
 * @param {Offer} offer
 * @param {State} state
 * @param {Hands} hands
 */
export function adviceActions(offer, state, hands) {
  const send = offerAction({ ...offer, routine: false }, state, hands);
  const change = { ...plainAction("change", () => hands.complete(offer)), isDeliberate: true };
  return offer.text ? [send, change] : [send];
}

/**
 * What this station's "the danger is over" ends, a sentence for each.
 * @param {State} state
 */
export function ownDangers({ line, open }) {
  const dangers = line.dangers ?? [];
  return open
    .filter(({ seq }) => dangers.some((each) => each.seq === seq && each.station === station))
    .map((entry) => `${say("ends_dangers")} ${plainText(entry)}`);
}

/**
 * @param {Entry} entry
 * @param {State} state
 * @param {Hands} hands
 * @returns {Action[]}
 */
export function acknowledgeActions(entry, { line }, hands) {
  const acknowledge = (/** @type {string} */ key) => ({
    ...postAction(key, hands, `/messages/${entry.seq}/ack`),
    label: [say(key, entry.fields)],
  });
  // Acknowledging a revocation frees the section, so the button says what it vouches for.
  const isRevoked = (/** @type {{revocation?: number | null}} */ run) =>
    run.revocation === entry.seq;
  if (line.shunting.some(isRevoked)) return [deliberate(acknowledge("acknowledge_shunting"))];
  const permission = line.permissions.find(isRevoked);
  if (!permission) return [acknowledge("acknowledge")];
  const departure = permission.train ? "departed" : "assistant_departed";
  return [
    acknowledge(permission.train ? "acknowledge_revocation" : "acknowledge_assistant"),
    plainAction("has_left", () => hands.begin(departure, entry.fields)),
  ].map(deliberate);
}

/**
 * @param {Entry} entry
 * @param {State} state
 * @param {Hands} hands
 */
export function proposalActions(entry, state, hands) {
  const canConfirm = entry.to === station && !state.line.correction?.outdated;
  return (canConfirm ? [true, false] : [false]).map((confirmed) => {
    const key = confirmed ? "confirm_correction" : "refuse_correction";
    return deliberate(postAction(key, hands, `/corrections/${entry.seq}`, { confirmed }));
  });
}

/**
 * @param {State} state
 * @param {Hands} hands
 * @param {boolean} hasUnrecorded
 * @returns {Action}
 */
export function confirmAction(state, hands, hasUnrecorded) {
  const action = postAction("confirm_state", hands, "/confirmations", { seen: state.seq });
  const reason = hasUnrecorded && element("small", {}, say("record_first"));
  return {
    ...deliberate(action),
    key: `confirm-${state.seq}-${hasUnrecorded}`,
    label: [element("span", {}, ...action.label, reason)],
    isForbidden: hasUnrecorded,
  };
}

/**
 * Out of reach of the two keys that an operator presses by habit.
 * @param {Action} action
 * @returns {Action}
 */
export function deliberate(action) {
  return { ...action, style: `${action.style ?? ""} exception`, isDeliberate: true };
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

/**
 * @param {string} key
 * @param {Hands} hands
 * @param {string} path
 * @param {object} [body]
 * @returns {Action}
 */
function postAction(key, hands, path, body) {
  return { ...plainAction(key, () => hands.post(path, body)), path };
}
