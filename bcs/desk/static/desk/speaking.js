/** Reading arriving messages aloud. It adds to the alarm, and has no part in it. */
import { render } from "../phrasing/sentence.js";
import { renderSpoken } from "../phrasing/speech.js";
import { element, fillIn } from "../ui/dom.js";
import { onSpeechKey, Voice } from "../ui/voice.js";
import { firstLanguage, placesOf, readingOrder } from "../ui/wording.js";
import { link, links, now, speechStrings, station } from "./page.js";

const ALARM_FIRST_MS = 1200; // the longest of the alarm's sounds
const NEWS_MS = 60_000; // a computer that wakes up may be handed older ones on an open socket

/** @typedef {Omit<import("../ui/protocol.js").MessageElsewhere, "link">} Message */

export class Speaking {
  #voice = new Voice(speechStrings);
  #notice = element("p", { class: "notice warning", id: "speech", hidden: true });
  /** @type {Set<string> | null} the emergencies known on other links; null while not connected */
  #elsewhere = null;
  /** @type {Map<number, boolean>} of those that wait for the alarm: whether each is urgent */
  #timers = new Map();
  #holdsDesk = false;
  #catalogue;

  /**
   * @param {HTMLElement} log
   * @param {() => import("../ui/composer.js").Catalogue} catalogue
   */
  constructor(log, catalogue) {
    this.#catalogue = catalogue;
    log.before(element("div", { role: "status" }, this.#notice));
    this.#voice.addEventListener("change", () => this.#draw());
    onSpeechKey(() => this.#stop());
  }

  /** What comes between this and the next state is a backlog. */
  disconnected() {
    this.#elsewhere = null;
  }

  /** @param {import("../ui/protocol.js").Entry} entry */
  onEntry(entry) {
    if (this.#elsewhere && entry.kind === "message") this.#announce(entry, link);
  }

  /** @param {import("../ui/protocol.js").LinkState} state */
  onState({ emergencies_elsewhere: emergencies, holds_desk }) {
    if (this.#holdsDesk && !holds_desk) this.#stop();
    this.#holdsDesk = holds_desk;
    for (const entry of emergencies) {
      const other = links.find((each) => each.link === entry.link);
      if (other && this.#elsewhere && !this.#elsewhere.has(entry.id)) this.#announce(entry, other);
    }
    this.#elsewhere = new Set(emergencies.map(({ id }) => id));
  }

  /**
   * @param {Message} entry
   * @param {import("../ui/wording.js").Link} its link
   */
  #announce(entry, its) {
    // A message recorded afterwards was passed long ago, and must not sound like a new one.
    const isNews = !entry.channel && now().getTime() - Date.parse(entry.at) < NEWS_MS;
    if (!isNews || entry.to !== station || !this.#holdsDesk) return;
    const isUrgent = entry.act === "emergency";
    if (isUrgent) {
      this.#voice.makeWay();
      for (const [timer, wasUrgent] of this.#timers) if (!wasUrgent) clearTimeout(timer);
    }
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      this.#say(entry, its, isUrgent);
    }, ALARM_FIRST_MS);
    this.#timers.set(timer, isUrgent);
  }

  /**
   * @param {Message} entry
   * @param {import("../ui/wording.js").Link} its link
   * @param {boolean} isUrgent
   */
  #say(entry, its, isUrgent) {
    const { types, grammar } = this.#catalogue();
    const lang = firstLanguage(entry.text, its);
    const places = placesOf(its, entry.from, lang);
    /** @type {(renderer: typeof render, type: (typeof types)[number]) => string} */
    const sentence = (renderer, { text, fields }) =>
      renderer(text[lang], lang, fields, entry.fields, places, its.zone, grammar);
    // This desk may hold another edition than the sender did, and must say only what was sent.
    const type = types.find(
      (it) =>
        it.number === entry.type && it.text[lang] && sentence(render, it) === entry.text[lang],
    );
    if (type) {
      const text = `${places.sender}: ${sentence(renderSpoken, type)}`;
      this.#voice.say({ text, lang, isUrgent });
    } else {
      this.#voice.failure = fillIn(speechStrings.not_known, { type: entry.type });
      this.#draw();
    }
  }

  #stop() {
    for (const timer of this.#timers.keys()) clearTimeout(timer);
    this.#timers.clear();
    this.#voice.failure = "";
    this.#voice.stop();
  }

  #draw() {
    const { grammar } = this.#catalogue();
    const usual = readingOrder(link).find((each) => each in grammar) ?? readingOrder()[0];
    const words = this.#voice.failure || this.#voice.lack(usual);
    if (this.#notice.textContent !== words) this.#notice.textContent = words;
    this.#notice.hidden = !words;
  }
}
