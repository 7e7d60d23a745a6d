/** Presses that failed and were not messages. Each stays for as long as its button does. */
import { callApi, isUnknown } from "../ui/api.js";
import { plainAction } from "./actions.js";
import { noticeCard, RANK } from "./needs.js";
import { isRefusal } from "./outbox.js";
import { link, say } from "./page.js";

export class Failures {
  /** @type {Map<string, string | null>} what went wrong, by path; null if the outcome is not known */
  #details = new Map();
  #onChange;
  #onFault;

  /**
   * @param {() => void} onChange
   * @param {() => void} onFault the server has failed a request
   */
  constructor(onChange, onFault) {
    this.#onFault = onFault;
    this.#onChange = onChange;
  }

  /**
   * @param {string} path under the link's
   * @param {object} [body]
   */
  async post(path, body) {
    const answer = await callApi("POST", `/links/${link.link}${path}`, body);
    if (answer.status >= 500) this.#onFault();
    if (answer.ok) this.#details.delete(path);
    // A second press that fails does not show that the first one did.
    else if (isUnknown(answer) || (this.#details.get(path) === null && !isRefusal(answer)))
      this.#details.set(path, null);
    else this.#details.set(path, answer.body.detail);
    this.#onChange();
  }

  /**
   * @param {import("./cards.js").Card[]} others
   * @returns {import("./cards.js").Card[]}
   */
  cardsBeside(others) {
    const paths = new Set(others.flatMap(({ actions }) => actions.map(({ path }) => path)));
    for (const path of this.#details.keys()) if (!paths.has(path)) this.#details.delete(path);
    return [...this.#details].map(([path, detail]) => {
      const dismiss = plainAction("dismiss", () => {
        this.#details.delete(path);
        this.#onChange();
      });
      const title = say(detail === null ? "not_known" : "not_sent");
      const card = noticeCard(`failure-${path}`, title, detail ?? say("press_not_known"));
      return { ...card, rank: RANK.trouble, tone: "alarm", actions: [dismiss] };
    });
  }
}
