/** A report that frees the section far too soon is more likely a slip, so the desk asks first. */
import { part } from "../ui/dom.js";
import { wording } from "../ui/wording.js";
import { isSameTrain } from "./message-view.js";
import { elapsed, languages, now, say } from "./page.js";

/** @typedef {Pick<import("../ui/protocol.js").Offer, "role" | "effect" | "fields" | "text">} Report */

const dialog = part(document, "#question", HTMLDialogElement);
// The second half of a double click must not answer.
dialog.addEventListener("click", (event) => {
  if (event.detail > 1) event.preventDefault();
});

/**
 * @param {Report} report
 * @param {import("../ui/protocol.js").LinkState | null} state
 * @returns {Promise<boolean>} whether to send it
 */
export async function isMeant(report, state) {
  const early = state?.in_section.find(
    (run) => now().getTime() < Date.parse(run.plausible_from) && clears(report, run.seq, state),
  );
  if (!early) return true;
  if (dialog.open) return false;
  const sentence = wording({ text: report.text ?? {} }, languages);
  part(dialog, ".composer-preview").replaceChildren(sentence);
  part(dialog, ".notice").textContent = say("too_soon", { elapsed: elapsed(early.since) });
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  return dialog.returnValue === "yes";
}

/** @param {Pick<Report, "role" | "effect">} report */
export function freesASection({ role, effect }) {
  return role === "clears" || effect === "arrived_at_place" || effect === "left_place";
}

/**
 * @param {Report} report
 * @param {number} seq of a movement, an authority or shunting
 * @param {import("../ui/protocol.js").LinkState} state
 */
function clears(report, seq, { line }) {
  if (!freesASection(report)) return false;
  const { effect, fields } = report;
  const held = line.authorities?.find((each) => each.seq === seq);
  if (held) {
    const endsIt = (held.section === held.towards) === (effect === "arrived");
    return endsIt && isSameTrain(held.train, fields.train);
  }
  const movement = line.movements.find((each) => each.seq === seq);
  if (!movement || effect === "shunting_ended") return !movement && effect === "shunting_ended";
  if (Boolean(movement.train) === (effect === "assistant_arrived")) return false;
  const numbers = [movement.train || movement.values.train, ...(movement.former_trains ?? [])];
  return numbers.some((each) => isSameTrain(each, fields.train));
}
