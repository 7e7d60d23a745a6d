/** A database that can be read, and so keeps the socket live, may still be unable to store. */

const PAUSE_MS = 2000;
const PATIENCE_MS = 8000;

/** Asks /healthz, which tries a write, but only from a sign of trouble until that is over. */
export class Health {
  isDown = false;
  #isAsking = false;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  async suspect() {
    if (this.#isAsking) return;
    this.#isAsking = true;
    do {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      const answer = await fetch("/healthz", { signal, cache: "no-store" }).catch(() => null);
      if (answer) this.#become(answer.status === 503);
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    } while (this.isDown);
    this.#isAsking = false;
  }

  /** @param {boolean} isDown */
  #become(isDown) {
    if (isDown === this.isDown) return;
    this.isDown = isDown;
    this.#onChange();
  }
}
