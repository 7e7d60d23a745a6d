/** The banner on every page: each emergency that waits for the station, and a lost server. */
import { callApi } from "../ui/api.js";
import { ARMING_MS, element, fillIn, pageData, part } from "../ui/dom.js";
import { firstLanguage, stationName } from "../ui/wording.js";
import { emergenciesOf } from "./attention.js";

/** @typedef {ReturnType<typeof emergenciesOf>[number]} Emergency */

export class Banner {
  /** @type {import("../ui/wording.js").Link[]} the station's */
  links = [];
  #frame = part(document, "#alarms");
  #root = part(document, "#banner");
  #strings = pageData("alarm-strings");
  /** @type {Map<string, {row: HTMLElement, notification?: Notification}>} by the entry's id */
  #shown = new Map();
  #isAimedAt = false;
  #arming = 0;
  #room = 0;
  #attention;
  #desk;

  /**
   * @param {import("./attention.js").Attention} attention
   * @param {string} [desk] the link whose desk this page is
   */
  constructor(attention, desk) {
    this.#attention = attention;
    this.#desk = desk;
    this.#root.addEventListener("pointermove", () => {
      this.#isAimedAt = true;
    });
    this.#root.addEventListener("click", (event) => this.#guard(event), { capture: true });
    new ResizeObserver(() => this.#resized()).observe(this.#root);
    // A modal dialog covers and disables everything that is not inside it.
    const home = element("div", { hidden: true });
    this.#frame.before(home);
    new MutationObserver(() => {
      const dialog = [...document.querySelectorAll("dialog")].findLast(({ open }) => open);
      if (dialog) this.#enter(dialog);
      else home.after(this.#frame);
    }).observe(document.body, { subtree: true, attributeFilter: ["open"] });
  }

  /** @param {import("../ui/protocol.js").LinkState} state */
  show(state) {
    const waiting = emergenciesOf(state);
    for (const [id, { row, notification }] of this.#shown) {
      if (waiting.some((entry) => entry.id === id)) continue;
      this.#shown.delete(id);
      notification?.close();
      this.#retire(row);
    }
    const fresh = waiting.filter(({ id }) => !this.#shown.has(id));
    for (const entry of fresh.sort((a, b) => Date.parse(a.at) - Date.parse(b.at))) this.#add(entry);
    for (const { row } of this.#shown.values()) part(row, "button").hidden = !state.holds_desk;
  }

  /**
   * @param {import("./connection.js").Status} status
   * @returns {string} what is wrong, if anything
   */
  showStatus(status) {
    const lost = part(this.#root, "#lost");
    const problem = this.#strings[status] ?? "";
    lost.hidden = !problem;
    part(lost, "strong").textContent = problem;
    const isDown = status === "lost" || status === "database";
    part(lost, '[href="/"]').hidden = isDown;
    part(lost, '[href="/offline"]').hidden = !isDown;
    return problem;
  }

  /**
   * Show the way to another desk at which a message is in doubt, or has gone after all.
   * @param {import("./unsettled.js").Unsettled} unsettled
   * @returns {string} the words of the alarm, if one has gone
   */
  showUnsettled(unsettled) {
    const [, arrival] = /** @type {const} */ (["not_known", "sent_after_all"]).map((status) => {
      const pointer = part(this.#root, `#${status.replaceAll("_", "-")}`, HTMLAnchorElement);
      const link = unsettled.shownAs(status).find((each) => each.link !== this.#desk)?.link;
      pointer.hidden = !link;
      pointer.href = link ? `/desk/${link}` : "/";
      return link && pointer.textContent;
    });
    return arrival ?? "";
  }

  /** @param {HTMLDialogElement} dialog opens clear of the banner, and then stays where it is */
  #enter(dialog) {
    if (dialog.contains(this.#frame)) return;
    const height = this.#root.offsetHeight;
    dialog.style[this.#desk ? "top" : "bottom"] = `${height}px`;
    dialog.style.maxHeight = `calc(100% - ${height}px - 2rem)`;
    dialog.append(this.#frame);
  }

  /** @param {Emergency} entry */
  #add(entry) {
    const link = this.links.find((each) => each.link === entry.link);
    const lang = firstLanguage(entry.text, link);
    const strings = this.#strings;
    const sender = fillIn(strings.from, { station: stationName(link, entry.from) });
    const title = `${strings.emergency} · ${sender}`;
    const problem = element("b");
    const acknowledge = element("button", { type: "button" }, strings.acknowledge);
    acknowledge.addEventListener("click", async () => {
      const { ok, body } = await callApi("POST", `/links/${entry.link}/messages/${entry.seq}/ack`);
      problem.textContent = ok ? "" : body.detail;
    });
    const row = element(
      "div",
      { class: "banner-row" },
      element(
        "p",
        {},
        `⚠ ${title} · ${entry.happened_at.slice(11, 16)} · ${entry.type}`,
        element("strong", { lang, translate: "no" }, entry.text[lang]),
        problem,
      ),
      entry.link !== this.#desk &&
        element("a", { href: `/desk/${entry.link}` }, strings.go_to_desk),
      acknowledge,
    );
    part(this.#root, "#emergencies").prepend(row);
    this.#isAimedAt = false;
    this.#disarm();
    const notification = this.#attention.notifyOfEmergency(title, entry.text[lang], entry.id);
    this.#shown.set(entry.id, { row, notification });
  }

  /**
   * It stays a moment, so that a second click does not reach what lies under it.
   * @param {HTMLElement} row
   */
  #retire(row) {
    row.classList.add("gone");
    for (const control of row.querySelectorAll("a, button")) {
      control.setAttribute("aria-disabled", "true");
    }
    setTimeout(() => {
      row.remove();
      this.#isAimedAt = false; // the next row has slid under the pointer unread
      this.#disarm();
    }, ARMING_MS);
  }

  #disarm() {
    const controls = () => this.#root.querySelectorAll(".banner-row:not(.gone) :is(a, button)");
    for (const control of controls()) control.setAttribute("aria-disabled", "true");
    clearTimeout(this.#arming);
    this.#arming = setTimeout(() => {
      for (const control of controls()) control.removeAttribute("aria-disabled");
    }, ARMING_MS);
  }

  /**
   * A mouse that has not moved since the banner came was aimed at what lies under it.
   * @param {MouseEvent} event
   */
  #guard(event) {
    const isMouse = event instanceof PointerEvent && event.pointerType === "mouse";
    const isDisarmed = /** @type {Element} */ (event.target).closest("[aria-disabled]");
    if (isDisarmed || event.detail > 1 || (isMouse && !this.#isAimedAt)) {
      event.preventDefault();
      event.stopPropagation();
    }
  }

  #resized() {
    const height = this.#root.offsetHeight;
    if (!height) this.#isAimedAt = false;
    this.#disarm();
    if (this.#desk || height <= this.#room) return;
    // Room to scroll the page's end clear of the banner. Taking it back would move the page.
    this.#room = height;
    document.body.style.paddingBottom = `${height}px`;
  }
}
