/** Presses that failed and were not messages. Each stays for as long as its button does. */
import { callApi } from "../ui/api.js";
import { plainAction } from "./actions.js";
import { noticeCard, RANK } from "./needs.js";
import { link, say } from "./page.js";

export class Failures {
  /** @type {Map<string, string>} what went wrong, by path */
  #details = new Map();
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /**
   * @param {string} path under the link's
   * @param {object} [body]
   */
  async post(path, body) {
    const answer = await callApi("POST", `/links/${link.link}${path}`, body);
    if (answer.ok) this.#details.delete(path);
    else this.#details.set(path, answer.body.detail ?? say("no_answer"));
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
      const card = noticeCard(`failure-${path}`, say("not_sent"), detail);
      return { ...card, rank: RANK.trouble, tone: "alarm", actions: [dismiss] };
    });
  }
}
