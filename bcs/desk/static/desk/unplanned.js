/** A number that is not in today's plan may be a slip, so the desk asks about it once. */
import { part } from "../ui/dom.js";
import { wording } from "../ui/wording.js";
import { isSameTrain } from "./message-view.js";
import { timedNames } from "./next-trains.js";
import { kept, languages, now, say, station } from "./page.js";

/**
 * @typedef {import("../ui/protocol.js").Plan} Plan
 * @typedef {{effect?: string, fields: Record<string, string>}} Message
 */

// These begin a run or speak of a planned train. What answers, protects or announces is not here.
const SENDING = [
  "request",
  "request_banker",
  "request_conditional",
  "running_signal",
  "pre_advice",
];
const SPEAKING = ["delay", "delay_over", "early", "on_time", "train_data", "renumbered"];
const REMEMBERED_MS = 12 * 3600_000;

const dialog = part(document, "#unplanned", HTMLDialogElement);
const takeNearest = part(dialog, "[value=nearest]");
dialog.addEventListener("click", (event) => {
  if (event.detail > 1) event.preventDefault(); // the second half of a double click
});
dialog.addEventListener("keydown", ({ key }) => {
  if (key === "ArrowRight" && !takeNearest.hidden) dialog.close("nearest");
});

/**
 * @param {Message & {text: Record<string, string>}} message
 * @param {import("../ui/protocol.js").LinkState | null} state
 * @returns {Promise<string | null>} the number that is meant, or null to go on writing
 */
export async function numberMeant(message, state) {
  const { train = "" } = message.fields;
  const doubt = state?.plan && doubtAbout(message, station, state.plan);
  if (!doubt || isUnderWay(train, state) || confirmed().some(([it]) => isSameTrain(it, train))) {
    return train;
  }
  if (dialog.open) return null;
  const sentence = wording({ text: message.text }, languages);
  part(dialog, ".composer-preview").replaceChildren(sentence);
  part(dialog, ".notice").textContent = doubt.words;
  takeNearest.hidden = !doubt.nearest;
  part(takeNearest, "span").textContent = say("take_nearest", { train: doubt.nearest ?? "" });
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (dialog.returnValue === "nearest") return doubt.nearest ?? null;
  if (dialog.returnValue !== "yes") return null;
  kept.set("unplanned", [...confirmed(), [train, now().getTime()]]);
  return train;
}

/**
 * @param {Message} message
 * @param {string | null} sender
 * @param {Plan} plan
 * @returns {{words: string, nearest?: string} | null}
 */
export function doubtAbout({ effect = "", fields: { train } }, sender, plan) {
  const isSending = SENDING.includes(effect);
  if (!(train && plan.numbers && (isSending || SPEAKING.includes(effect)))) return null;
  // Around midnight, the next trains are another day's.
  const next = plan.trains.filter(({ departs, status }) => departs && status !== "cancelled");
  const all = [...next.map((each) => [each.train, each.from]), ...Object.entries(plan.numbers)];
  const numbers = all.flatMap(([it, from]) => (isSending && from && from !== sender ? [] : it));
  if (numbers.some((each) => isSameTrain(each, train))) return null;
  // Of equally near numbers the first stays first, and so the next to run.
  const nearest = numbers.toSorted((a, b) => slips(a, train) - slips(b, train)).at(0);
  const isCancelled = plan.trains.some(
    (each) => each.status === "cancelled" && isSameTrain(each.train, train),
  );
  const isOpposing = all.some(([it]) => isSameTrain(it, train));
  const unknown = isOpposing ? "other_way" : "not_planned";
  const words = say(isCancelled ? "is_cancelled" : unknown, { train });
  if (!nearest) return { words };
  const planned = next.find((each) => each.train === nearest);
  const named = planned ? timedNames([planned]) : nearest;
  return { words: `${words} ${say("nearest", { train: named })}`, nearest };
}

/**
 * @param {string} train
 * @param {import("../ui/protocol.js").LinkState} state
 */
function isUnderWay(train, { line }) {
  const runs = [...line.pre_advices, ...line.requests, ...line.permissions, ...line.movements];
  return runs.some((run) => isSameTrain(run.train, train));
}

/** @returns {[string, number][]} the numbers that the operator has stood by, and when */
function confirmed() {
  /** @type {[string, number][]} */
  const all = kept.get("unplanned") ?? [];
  return all.filter(([_train, at]) => now().getTime() - at < REMEMBERED_MS);
}

/**
 * How many wrong, missing, stray or swapped digits lie between two numbers.
 * @param {string} one
 * @param {string} other
 */
function slips(one, other) {
  const [a, b] = [one, other].map((each) => each.replace(/\D/g, ""));
  const cost = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      cost[i][j] = Math.min(
        cost[i - 1][j] + 1,
        cost[i][j - 1] + 1,
        cost[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? cost[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return cost[a.length][b.length];
}
