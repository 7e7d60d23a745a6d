/** The composer on the desk: sending, refusals, insisting, and keeping the draft. */
import { render } from "../phrasing/sentence.js";
import { callApi } from "../ui/api.js";
import { Composer } from "../ui/composer.js";
import { part } from "../ui/dom.js";
import { placesOf } from "../ui/wording.js";
import { ownDangers } from "./actions.js";
import { formAddress, isRefusal, refusalNow } from "./outbox.js";
import { kept, languages, link, nameOf, neighbourOf, now, say, station } from "./page.js";
import { phoneOf, withRecalled } from "./parties.js";
import { isMeant } from "./questioning.js";
import { numberMeant } from "./unplanned.js";

// Such a message answers or ends something, so the rules offer it whenever it can be sent.
const FOLLOWING = ["allows", "takes_back", "enters", "clears", "follows", "ends"];

/**
 * For the order of search results only: the server decides what is accepted.
 * @param {import("../ui/protocol.js").Phonogram} type
 * @param {import("../ui/protocol.js").LinkState | null} state
 */
function fitnessOf({ number, role, effect }, state) {
  if (!state) return 0;
  if (state.offers.some(({ type }) => type === number)) return 1;
  const needsFreeLine = ["request", "request_banker", "request_shunting"].includes(effect);
  return FOLLOWING.includes(role) || (needsFreeLine && state.headline !== "free") ? -1 : 0;
}

export class Writing {
  #insist = part(document, "#insist", HTMLFormElement);
  #instead = part(document, "#instead");
  #isLoading = false;
  /** @type {import("../ui/protocol.js").LinkState | null} */
  #state = null;
  /** @type {import("./outbox.js").Outgoing | null} the draft, while its refusal is shown */
  #refused = null;
  #outbox;
  #isLive;

  /**
   * @param {import("./outbox.js").Outbox} outbox
   * @param {() => boolean} isLive
   */
  constructor(outbox, isLive) {
    this.#outbox = outbox;
    this.#isLive = isLive;
    this.composer = new Composer(part(document, "#composer"), {
      catalogue: { edition: 0, types: [], grammar: {} },
      link,
      sender: station ?? link.stations[0].slug,
      now,
      onSubmit: (composed) => this.#send(composed),
    });
    this.composer.picker.fitness = (type) => fitnessOf(type, this.#state);
    this.composer.completed = (type, typed) => withRecalled(type, typed, this.#state);
    this.composer.form.addEventListener("preview", () => this.#onPreview());
    this.#insist.addEventListener("submit", (event) => {
      event.preventDefault();
      const composed = this.composer.compose();
      if (composed) this.#send(composed, String(new FormData(this.#insist).get("reason")));
    });
    part(document, "#as-form").addEventListener("click", () => {
      const composed = this.composer.compose();
      if (composed) location.assign(formAddress(composed, isLive()));
    });
  }

  /**
   * @param {import("../ui/protocol.js").LinkState} state
   * @returns {Promise<boolean>} whether another edition has been taken up
   */
  async follow(state) {
    this.#state = state;
    this.#hint();
    if (state.holds_desk) this.#recheck();
    return state.edition !== this.composer.catalogue.edition && this.#loadCatalogue();
  }

  /**
   * Open a message that cannot wait. The draft comes back when that has been sent.
   * @param {string} number
   * @param {Record<string, string>} [values]
   * @param {Composer["draft"] | null} [draft]
   */
  interrupt(number, values = {}, draft = this.composer.draft) {
    this.composer.open(number, values);
    const [begun] = draft?.line.match(/\S+/) ?? [number];
    if (begun !== number && !kept.get("set-aside")) kept.set("set-aside", draft);
  }

  #takeUpAgain() {
    const draft = kept.get("set-aside");
    if (!draft) return;
    kept.set("set-aside", null);
    this.composer.draft = draft;
  }

  /** @param {import("../ui/protocol.js").Offer} offer */
  outline({ type: number, fields }) {
    const { types, grammar } = this.composer.catalogue;
    const type = types.find((each) => each.number === number);
    const language = languages.find((each) => type && each in type.text);
    if (!type || !language) return "";
    const places = placesOf(link, this.composer.sender, language);
    return render(type.text[language], language, type.fields, fields, places, link.zone, grammar);
  }

  /** The labels of the voltages, on a link whose messages can switch it. */
  get voltages() {
    const fields = this.composer.types.flatMap((type) => type.fields);
    return fields.find(({ name }) => name === "voltage")?.options;
  }

  async #loadCatalogue() {
    if (this.#isLoading) return false;
    this.#isLoading = true;
    const { ok, body } = await callApi("GET", "/catalogue");
    this.#isLoading = false;
    if (!ok) return false;
    const isFirst = this.composer.catalogue.edition === 0;
    const draft = kept.get("draft");
    this.composer.update({ catalogue: body });
    if (isFirst) this.#resume(draft);
    return true;
  }

  /** @param {Composer["draft"] | null} draft */
  #resume(draft) {
    const { type, ...values } = Object.fromEntries(new URLSearchParams(location.search));
    if (type) {
      history.replaceState(null, "", location.pathname);
      this.interrupt(type, values, draft);
    } else if (this.composer.input.value) {
      this.composer.input.dispatchEvent(new Event("input"));
    } else if (draft) {
      this.composer.draft = draft;
    }
  }

  /**
   * @param {import("../ui/composer.js").Composed} composed
   * @param {string} [irregular]
   */
  async #send({ messageType, ...message }, irregular) {
    if (!irregular && !(await isMeant({ ...messageType, ...message }, this.#state))) return;
    if (!(await this.#isNumberRight({ ...message, messageType }))) return;
    const answer = await this.#outbox.send({ ...message, irregular });
    // If the operator has typed on meanwhile, the outbox's card tells the outcome.
    if (!answer || this.composer.id !== message.id) return;
    if (!isRefusal(answer)) {
      this.composer.reset(); // it is in the journal now, or on a card that tells its outcome
      this.#takeUpAgain();
      return;
    }
    this.#outbox.forgetRefusal(message.id);
    if (answer.body.code === "wording_changed") await this.#loadCatalogue();
    this.#refused = answer.status === 409 ? message : null;
    this.#showRefusal(answer.body, Boolean(irregular));
  }

  /**
   * Another number goes into the composer, so that its sentence is read before it is sent.
   * @param {import("../ui/composer.js").Composed} composed
   */
  async #isNumberRight({ messageType: { effect }, type, fields, text }) {
    const train = await numberMeant({ effect, fields, text }, this.#state);
    if (train === (fields.train ?? "")) return true;
    if (train) this.composer.open(type, { ...fields, train });
    return false;
  }

  /** A refusal goes when its cause does. The draft stays, and is not sent by itself. */
  async #recheck() {
    const [message, state] = [this.#refused, this.#state];
    if (message?.id !== this.composer.id) return;
    const refusal = await refusalNow(message);
    const isCurrent = message.id === this.composer.id && state === this.#state;
    if (refusal === undefined || !isCurrent) return;
    if (!refusal) this.#refused = null;
    this.#showRefusal(refusal ?? {});
  }

  /**
   * @param {{detail?: string, fields?: Record<string, string>, may_insist?: boolean,
   *   instead?: {type: string, fields: Record<string, string>}}} refusal
   * @param {boolean} [isInsisting]
   */
  #showRefusal({ detail = "", fields = {}, may_insist, instead }, isInsisting = false) {
    this.composer.showError(detail, fields);
    this.#insist.hidden = !(may_insist || isInsisting);
    this.#instead.hidden = !instead;
    if (may_insist) this.#insist.scrollIntoView({ block: "nearest" });
    if (!instead) return;
    this.#instead.textContent = say("instead", { type: instead.type });
    this.#instead.onclick = () => this.composer.open(instead.type, instead.fields);
  }

  #onPreview() {
    // A new edition draws the same draft again, and leaves its refusal standing.
    if (this.#refused?.id !== this.composer.id) {
      this.#insist.hidden = this.#instead.hidden = true;
      this.#insist.reset();
    }
    if (this.composer.catalogue.edition) kept.set("draft", this.composer.draft);
    this.#hint();
  }

  #hint() {
    const { type } = this.composer;
    const state = this.#state;
    const isReachable = state?.duty[neighbourOf(station)]?.connected && this.#isLive();
    const isCutOff = type && !type.direction && !isReachable;
    const phone = state && type?.direction && phoneOf(state, this.composer.parse().values);
    const hints = [
      ...(state && type?.effect === "danger_over" ? ownDangers(state) : []),
      type?.act === "delay" && say("delay_rule"),
      phone && say("phone", { number: phone }),
      isCutOff && say("unreachable", { station: nameOf(neighbourOf(station)) }),
    ].filter(Boolean);
    const hint = part(document, "#hint");
    hint.textContent = hints.join(" ");
    hint.hidden = !hints.length;
    part(document, "#as-form").hidden = !type;
  }
}
