/** A composer whose sentence is logged in the journal, and sent to nobody. */
import { callApi, isUnknown } from "../ui/api.js";
import { serverClock } from "../ui/clock.js";
import { Composer } from "../ui/composer.js";
import { pageData, part } from "../ui/dom.js";

/**
 * @param {(entry: any, composer: Composer) => void} onLogged
 * @param {() => string} [train] whom it concerns, where the sentence names no train
 */
export function loggingComposer(onLogged, train = () => "") {
  const { catalogue, link, station, book, now } = pageData("orders-data");
  const form = part(document, "#composer");
  let isWaiting = false;
  const composer = new Composer(form, {
    catalogue,
    link,
    sender: station,
    now: serverClock(now),
    onSubmit: async ({ id, type, fields, edition }) => {
      if (isWaiting) return;
      isWaiting = true;
      const phrase = { id, book, type, fields, edition, train: train() };
      const answer = await callApi("POST", `/links/${link.link}/phrases`, phrase);
      const { ok, body } = answer;
      isWaiting = false;
      if (ok) onLogged(body, composer);
      else {
        const unanswered = part(document, "[data-unanswered]").dataset.unanswered;
        composer.showError(isUnknown(answer) ? unanswered : body.detail, body.fields);
      }
    },
  });
  return composer;
}
