/** Speaking with this computer's own voices. Any other voice would send the sentence away. */
import { fillIn } from "./dom.js";

export const SPEECH_KEY = "F2";
const VOICES_LOAD_MS = 2000;
const START_MS = 8000; // a broken speech engine may report nothing at all

/**
 * @typedef {{text: string, lang: string, isUrgent?: boolean}} Speech
 * @typedef {Record<"no_voice" | "blocked" | "failed", string>} VoiceStrings
 */

/** @param {() => void} action */
export function onSpeechKey(action) {
  addEventListener("keydown", (event) => {
    const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (event.key !== SPEECH_KEY || isModified || event.isComposing) return;
    event.preventDefault();
    if (!event.repeat) action();
  });
}

/** Says one thing after another. It sends "change" whenever what it would show has changed. */
export class Voice extends EventTarget {
  /** Why the last speech was not heard to its end. */
  failure = "";
  /** @type {SpeechSynthesis | undefined} */
  #engine = globalThis.speechSynthesis;
  /** @type {Speech[]} the first is being said */
  #queue = [];
  /** @type {SpeechSynthesisUtterance | null} held, or a browser may collect it before it ends */
  #utterance = null;
  #timer = 0;
  #lastLack = "";
  #areVoicesDue = false;
  #strings;

  /** @param {VoiceStrings} strings */
  constructor(strings) {
    super();
    this.#strings = strings;
    this.#engine?.getVoices(); // the first call makes a browser load them
    const review = () => {
      if (!this.#utterance) this.#begin();
      this.#changed();
    };
    this.#engine?.addEventListener("voiceschanged", () => {
      if (this.failure === this.#lastLack) this.failure = "";
      review();
    });
    setTimeout(() => {
      this.#areVoicesDue = true;
      review();
    }, VOICES_LOAD_MS);
    addEventListener("pagehide", () => this.stop());
  }

  /** @returns {Speech | undefined} */
  get current() {
    return this.#queue[0];
  }

  /**
   * Words for the screen if no voice speaks this language, once the voices have had time to load.
   * @param {string} lang
   */
  lack(lang) {
    if (!this.#areVoicesDue || this.#voiceFor(lang)) return "";
    return fillIn(this.#strings.no_voice, { language: languageName(lang) });
  }

  /** End all that is not urgent. Heard after an emergency, a permission would seem to be newer. */
  makeWay() {
    if (!this.current?.isUrgent) this.#silence();
    this.#queue = this.#queue.filter(({ isUrgent }) => isUrgent);
  }

  /** @param {Speech} speech */
  say(speech) {
    if (speech.isUrgent) this.makeWay();
    if (!this.current) this.failure = "";
    this.#queue.push(speech);
    if (!this.#utterance) this.#begin();
    this.#changed();
  }

  stop() {
    this.#silence();
    this.#queue = [];
    this.#changed();
  }

  #silence() {
    const wasSpeaking = this.#utterance;
    this.#utterance = null;
    clearTimeout(this.#timer);
    if (wasSpeaking) this.#engine?.cancel();
  }

  #begin() {
    const speech = this.current;
    if (!speech) return;
    const voice = this.#voiceFor(speech.lang);
    if (!voice) {
      if (this.#areVoicesDue) this.#next();
      return;
    }
    // The browser has one queue for all its tabs.
    if (speech.isUrgent) this.#engine?.cancel();
    const utterance = new SpeechSynthesisUtterance(speech.text);
    Object.assign(utterance, { voice, lang: voice.lang, rate: 0.9 });
    const end = (failure = "") => {
      if (this.#utterance !== utterance) return;
      this.#utterance = null;
      this.failure = failure || this.failure;
      this.#next();
    };
    const { blocked, failed } = this.#strings;
    utterance.onstart = () => this.#utterance === utterance && clearTimeout(this.#timer);
    utterance.onend = () => end();
    utterance.onerror = ({ error }) => end(error === "not-allowed" ? blocked : failed);
    this.#utterance = utterance;
    this.#timer = setTimeout(() => {
      this.#silence();
      this.failure = failed;
      this.#next();
    }, START_MS);
    this.#engine?.speak(utterance);
  }

  #next() {
    clearTimeout(this.#timer);
    const done = this.#queue.shift();
    this.#lastLack = done ? this.lack(done.lang) : "";
    this.failure = this.#lastLack || this.failure;
    this.#begin();
    this.#changed();
  }

  /** @param {string} lang */
  #voiceFor(lang) {
    const primary = (/** @type {string} */ tag) => tag.toLowerCase().split(/[-_]/)[0];
    const fitting = (this.#engine?.getVoices() ?? []).filter(
      (voice) => voice.localService && primary(voice.lang) === primary(lang),
    );
    return fitting.find((voice) => voice.default) ?? fitting[0];
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}

/** @param {string} lang */
export function languageName(lang) {
  try {
    return (
      new Intl.DisplayNames(document.documentElement.lang, { type: "language" }).of(lang) ?? lang
    );
  } catch {
    return lang; // an administrator's code need not be a valid tag
  }
}
