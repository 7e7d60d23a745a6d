/** Who this desk has spoken with, so that a name and a means need not be typed again. */
import { isSameTrain } from "./message-view.js";
import { firstCursor, now, say, station } from "./page.js";

/**
 * @typedef {import("../ui/protocol.js").Entry} Entry
 * @typedef {import("../ui/protocol.js").LinkState} State
 */

const SAME_RUN_MS = 12 * 3600_000; // after this, a number may be that of the next day's train
const CALLS_KEPT = 100;
// These introduce somebody, name the operator, or need not come from the driver.
const NOT_RECALLED = ["check_in", "check_in_answered", "train_ready"];

/** @type {Entry[]} */
let calls = [];
/** @type {Map<number | null, {hasStayed: boolean, words: string}>} by the message e-mailed */
const mails = new Map();

/** @param {Entry} entry */
export function isOwnMail({ variant, direction, from }) {
  return variant === "mailed" && direction === "to" && from === station;
}

/**
 * Whether every e-mail of it surely stayed, and the latest outcome. Of a message older than this
 * page's log, that may not be known.
 * @param {number} seq
 */
export function mailOf(seq) {
  const isKnown = seq > firstCursor;
  return mails.get(seq) ?? { hasStayed: isKnown, words: isKnown ? say("not_mailed") : "" };
}

/** @param {string} moment */
export function isOfThisRun(moment) {
  return now().getTime() - Date.parse(moment) < SAME_RUN_MS;
}

/** @param {Entry} entry */
export function noteCall(entry) {
  if (entry.kind === "party_mail") {
    const hasFailed = Boolean(entry.cause) || ["refused", "failed"].includes(entry.outcome);
    const hasStayed = hasFailed && mailOf(entry.about ?? 0).hasStayed;
    mails.set(entry.about, { hasStayed, words: entry.summary ?? "" });
  }
  if (entry.direction && entry.from === station) calls = [...calls.slice(-CALLS_KEPT), entry];
}

/**
 * The typed values, with those of the last call with that party or of its train's check-in.
 * @param {import("../ui/protocol.js").Phonogram} type
 * @param {Record<string, string>} typed
 * @param {State | null} state
 */
export function withRecalled({ direction, effect, fields }, typed, state) {
  const role = typed.role || (typed.train ? "driver" : "");
  if (!direction || !role || NOT_RECALLED.includes(effect)) return typed;
  const said = [...(state?.open ?? []), ...calls]
    .filter((entry) => isWith(entry, role, typed))
    .sort((a, b) => b.seq - a.seq)
    .map((entry) => entry.fields ?? {});
  const name = said.find((values) => values.name)?.name ?? "";
  const means = said.find((values) => values.means)?.means ?? "";
  const known = Object.entries({ role, name, means }).filter(
    ([key, value]) => value && !typed[key] && fields.some((field) => field.name === key),
  );
  return { ...typed, ...Object.fromEntries(known) };
}

/**
 * Without a train, a role says too little of who it is, except for the traffic controller.
 * @param {Entry} entry
 * @param {string} role
 * @param {Record<string, string>} typed
 */
function isWith({ direction, effect, from, fields, happened_at }, role, { train, name }) {
  if (!direction || from !== station || effect === "check_in_answered") return false;
  if (!isOfThisRun(happened_at)) return false;
  if ((fields.role ?? (effect === "check_in" ? "driver" : "")) !== role) return false;
  if (name && fields.name !== name) return false;
  return train ? isSameTrain(train, fields.train) : role === "controller";
}

/**
 * How to reach the driver of this train, if that was given at its check-in.
 * @param {State} state
 * @param {Record<string, string>} values of a message with a party
 */
export function phoneOf({ line, open }, { train, role = "driver", km }) {
  if (role !== "driver" || km) return undefined; // a gang, for one, is only told of the train
  const checkIn =
    train && line.check_ins?.find((it) => isSameTrain(it.train, train) && isOfThisRun(it.since));
  return checkIn ? open.find(({ seq }) => seq === checkIn.seq)?.phone : undefined;
}
