/** Calling the operator: sound, the title and a desktop notification. */

/** @typedef {"message" | "emergency" | "lost"} Alarm */

/** @type {Record<Alarm | "reminder" | "test", {pitches: number[], wave: OscillatorType, every?: number}>} */
const SOUNDS = {
  message: { pitches: [660, 880], wave: "sine", every: 4 },
  emergency: { pitches: [990, 740, 990, 740, 990, 740], wave: "square", every: 2 },
  lost: { pitches: [440, 330, 220], wave: "triangle", every: 30 },
  reminder: { pitches: [587, 587], wave: "sine" },
  test: { pitches: [880], wave: "sine" },
};
const OWN_ALARM_MS = 10_000;
const NOTE_SECONDS = 0.18;

/**
 * The most urgent thing that waits for this desk, on any of its links.
 * @param {import("../ui/protocol.js").LinkState} state
 * @param {number} [now] by the server's clock
 * @returns {Alarm | null}
 */
export function alarmOf(state, now = Date.parse(state.now)) {
  if (!state.holds_desk) return null;
  // The sender of an irregular report has no way to silence it, so it falls silent by itself.
  const isFresh = (/** @type {{at: string}} */ { at }) => now - Date.parse(at) < OWN_ALARM_MS;
  const urgencies = [
    ...state.waiting
      .filter((entry) => entry.to === state.station || (entry.conflict && isFresh(entry)))
      .map((entry) => (entry.act === "emergency" || entry.conflict ? "emergency" : "message")),
    ...Object.values(state.waiting_elsewhere),
  ];
  if (urgencies.includes("emergency")) return "emergency";
  const { correction } = state.line;
  const isAsked = correction && !correction.outdated && correction.station !== state.station;
  return urgencies.length || isAsked ? "message" : null;
}

/**
 * The emergencies that wait for this station, on any of its links.
 * @param {import("../ui/protocol.js").LinkState} state
 */
export function emergenciesOf({ waiting, station, link, emergencies_elsewhere }) {
  const here = waiting.filter(({ act, to }) => act === "emergency" && to === station);
  return [...here.map((entry) => ({ ...entry, link })), ...emergencies_elsewhere];
}

export class Attention {
  #audio = new AudioContext();
  #title = document.title;
  /** @type {Alarm | null} */
  #alarm = null;
  #caption = "";
  #seconds = 0;

  /** @param {HTMLElement} [warning] shown for as long as the browser blocks sound */
  constructor(warning) {
    const show = () => warning?.toggleAttribute("hidden", this.#audio.state === "running");
    this.#audio.onstatechange = show;
    show();
    for (const gesture of ["click", "keydown"]) {
      addEventListener(gesture, () => this.#unblock(Boolean(warning)), { capture: true });
    }
  }

  /**
   * @param {Alarm | null} alarm
   * @param {string} caption
   */
  raise(alarm, caption) {
    this.#caption = caption;
    if (alarm === this.#alarm) return;
    this.#alarm = alarm;
    this.#seconds = 0;
    this.tick();
  }

  tick() {
    const isLit = this.#alarm && this.#seconds % 2 === 0;
    document.title = isLit ? `⚠ ${this.#caption}` : this.#title;
    if (this.#alarm && this.#seconds % (SOUNDS[this.#alarm].every ?? 1) === 0) {
      this.play(this.#alarm);
    }
    this.#seconds += 1;
  }

  /** @param {keyof typeof SOUNDS} name */
  play(name) {
    if (this.#audio.state !== "running") return;
    const { pitches, wave } = SOUNDS[name];
    pitches.forEach((frequency, index) => {
      const start = this.#audio.currentTime + index * NOTE_SECONDS;
      const tone = new OscillatorNode(this.#audio, { frequency, type: wave });
      const volume = new GainNode(this.#audio);
      volume.gain.setValueAtTime(wave === "square" ? 0.2 : 0.5, start);
      volume.gain.linearRampToValueAtTime(0, start + NOTE_SECONDS);
      tone.connect(volume).connect(this.#audio.destination);
      tone.start(start);
      tone.stop(start + NOTE_SECONDS);
    });
  }

  /**
   * @param {string} title
   * @param {string} body
   */
  notify(title, body) {
    if (!document.hasFocus()) showNotification(title, body, "bcs");
  }

  /**
   * Under a tag of its own, as a notification replaces any other with the same tag.
   * @param {string} title
   * @param {string} body
   * @param {string} id
   */
  notifyOfEmergency(title, body, id) {
    return showNotification(`⚠ ${title}`, body, `bcs-emergency-${id}`);
  }

  /** @param {boolean} isDesk */
  async #unblock(isDesk) {
    if (isDesk && globalThis.Notification?.permission === "default")
      Notification.requestPermission();
    if (this.#audio.state === "running") return;
    await this.#audio.resume();
    if (isDesk) this.play("test");
  }
}

/**
 * @param {string} title
 * @param {string} body
 * @param {string} tag
 */
function showNotification(title, body, tag) {
  if (globalThis.Notification?.permission !== "granted") return undefined;
  try {
    const notification = new Notification(title, { body, tag, requireInteraction: true });
    notification.onclick = () => focus();
    return notification;
  } catch {
    // Tablets allow these only from a service worker; the sound and the title remain.
    return undefined;
  }
}
