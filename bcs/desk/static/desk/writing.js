/** The composer on the desk: sending, refusals, insisting, and keeping the draft. */
import { render } from "../phrasing/sentence.js";
import { callApi } from "../ui/api.js";
import { Composer } from "../ui/composer.js";
import { part } from "../ui/dom.js";
import { placesOf } from "../ui/wording.js";
import { formAddress, isRefusal } from "./outbox.js";
import { kept, languages, link, nameOf, neighbourOf, now, say, station } from "./page.js";

export class Writing {
  #insist = part(document, "#insist", HTMLFormElement);
  #isLoading = false;
  #isReachable = true;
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
   * @param {import("./types.js").State} state
   * @returns {Promise<boolean>} whether another edition has been taken up
   */
  async follow(state) {
    this.#isReachable = Boolean(state.duty[neighbourOf(station)]?.connected);
    this.#hint();
    return state.edition !== this.composer.catalogue.edition && this.#loadCatalogue();
  }

  /** @param {import("./types.js").Offer} offer */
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
      this.composer.open(type, values);
    } else if (this.composer.line.value) {
      this.composer.line.dispatchEvent(new Event("input"));
    } else if (draft) {
      this.composer.draft = draft;
    }
  }

  /**
   * @param {import("../ui/composer.js").Composed} composed
   * @param {string} [irregular]
   */
  async #send({ messageType: _type, ...message }, irregular) {
    const answer = await this.#outbox.send({ ...message, irregular });
    // If the operator has typed on meanwhile, the outbox's card tells the outcome.
    if (!answer || this.composer.id !== message.id) return;
    if (!isRefusal(answer)) {
      this.composer.reset(); // it is in the journal now, or on a card that says it is not
      return;
    }
    this.#outbox.forget(message.id);
    if (answer.body.code === "wording_changed") await this.#loadCatalogue();
    this.composer.showError(answer.body.detail, Object.keys(answer.body.fields ?? {}));
    this.#insist.hidden = !(answer.body.may_insist || irregular);
  }

  #onPreview() {
    this.#insist.hidden = true;
    this.#insist.reset();
    if (this.composer.catalogue.edition) kept.set("draft", this.composer.draft);
    this.#hint();
  }

  #hint() {
    const { type } = this.composer;
    const isCutOff = Boolean(type) && !(this.#isReachable && this.#isLive());
    const hints = [
      type?.act === "delay" && say("delay_rule"),
      isCutOff && say("unreachable", { station: nameOf(neighbourOf(station)) }),
    ].filter(Boolean);
    const hint = part(document, "#hint");
    hint.textContent = hints.join(" ");
    hint.hidden = !hints.length;
    part(document, "#as-form").hidden = !type;
  }
}
