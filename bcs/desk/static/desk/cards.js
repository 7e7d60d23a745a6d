/** Showing the cards so that a press always lands on what the operator has read. */
import { ARMING_MS, element, part } from "../ui/dom.js";
import { say } from "./page.js";

const AIMING_MS = 2000; // a pointer that moved this recently may be on its way to a button
const CARD_HEADING_PX = 60;

/**
 * @typedef {object} Action
 * @property {string} key the same for as long as it does the same thing
 * @property {(Node | string)[]} label
 * @property {string} [style]
 * @property {string} [offer] the number of the message that it sends
 * @property {string} [path] what it posts to, if it sends no message
 * @property {boolean} [isDeliberate] the key for the usual reply stops short of it
 * @property {boolean} [isDue] the key for the due train leads to it
 * @property {boolean} [isForbidden]
 * @property {() => unknown} run
 *
 * @typedef {object} Card
 * @property {string} key
 * @property {string} [phase] a new one is shown at once and in place, even under the pointer
 * @property {number} rank lower is higher on the screen
 * @property {string} tone
 * @property {(Node | string)[]} heading
 * @property {Node | string} body
 * @property {Action[]} actions
 * @property {string[]} remarks
 * @property {string[]} [notes] which only inform
 */

export class Cards {
  /** @type {Card[]} */
  #cards = [];
  /** @type {WeakMap<Element, {run: () => unknown, top?: number, timer?: number, isPressed?: boolean}>} */
  #buttons = new WeakMap();
  #movedAt = -Infinity;
  #pressedAt = -Infinity;
  #isHolding = false;
  #root;
  #onFocusLost;

  /**
   * @param {HTMLElement} root
   * @param {() => void} onFocusLost the focused button has gone; another must not inherit the key
   */
  constructor(root, onFocusLost) {
    this.#root = root;
    this.#onFocusLost = onFocusLost;
    const aim = () => {
      this.#movedAt = performance.now();
    };
    root.addEventListener("pointermove", aim);
    root.addEventListener("wheel", aim, { passive: true });
    root.addEventListener("pointerleave", () => setTimeout(() => this.settle()));
    root.addEventListener("click", (event) => this.#press(event));
    root.addEventListener("keydown", (event) => {
      if (event.repeat && (event.key === "Enter" || event.key === " ")) event.preventDefault();
    });
  }

  /** @param {Card[]} cards */
  show(cards) {
    this.#cards = cards.toSorted((a, b) => a.rank - b.rank);
    const focused = this.#root.contains(document.activeElement) ? document.activeElement : null;
    const isAimedAt = this.#isAimedAt();
    const { scrollTop } = this.#root;
    const shown = /** @type {HTMLElement[]} */ ([...this.#root.children]);
    // Under the pointer, cards keep their place and size, and new ones join at the end.
    for (const node of shown) {
      const isPinned = isAimedAt && node !== shown.at(-1);
      node.style.height = isPinned ? `${node.getBoundingClientRect().height}px` : "";
    }
    this.#isHolding = isAimedAt;
    this.#arrange(this.#root, this.#cards, isAimedAt, (node, card) => this.#fill(node, card));
    if (!isAimedAt && this.#root.firstElementChild !== shown[0]) this.#root.scrollTop = 0;
    this.#armWhatMoved(this.#root.scrollTop !== scrollTop);
    if (focused && (!focused.isConnected || focused.closest(".gone"))) this.#onFocusLost();
    else if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }

  /** Tidy up what was held in place, once the pointer has left. */
  settle() {
    if (this.#isHolding && !this.#isAimedAt()) this.show(this.#cards);
  }

  /** Whether something that needs the operator lies out of sight. */
  get hidesSomething() {
    const view = this.#root.getBoundingClientRect();
    return [
      ...this.#root.querySelectorAll(".card:is(.new, .mine, .alarm, .planned):not(.gone)"),
    ].some((card) => {
      const { top, bottom } = card.getBoundingClientRect();
      return bottom < view.top || top > view.bottom - CARD_HEADING_PX;
    });
  }

  /** The buttons that can be pressed, from the top. */
  get buttons() {
    const live = this.#root.querySelectorAll("article:not(.gone) button:enabled:not(.gone)");
    return /** @type {HTMLElement[]} */ ([...live]);
  }

  /** The usual reply: the first on the most pressing card, never one from a card further down. */
  get usual() {
    const card = this.#cards.find(({ actions }) => actions.length);
    const action = card?.actions.find(({ isForbidden }) => !isForbidden);
    return card && action && !action.isDeliberate ? this.#buttonOf(card, action) : undefined;
  }

  /** The request of the train that is due. */
  get due() {
    const card = this.#cards.find(({ actions }) => actions[0]?.isDue);
    return card && this.#buttonOf(card, card.actions[0]);
  }

  /**
   * @param {Card} card
   * @param {Action} action
   */
  #buttonOf(card, action) {
    return this.buttons.find(
      (it) => it.dataset.key === action.key && it.closest("article")?.dataset.key === card.key,
    );
  }

  #isAimedAt() {
    const now = performance.now();
    // After a press, the change is the operator's own doing and is expected.
    if (now - this.#pressedAt < AIMING_MS || !matchMedia("(any-hover: hover)").matches)
      return false;
    if (!this.#root.matches(":hover")) return false;
    return now - this.#movedAt < AIMING_MS || this.#root.querySelector("button:hover") !== null;
  }

  /**
   * Make the parent's children match the items, by key.
   * @template {{key: string}} Item
   * @param {HTMLElement} parent
   * @param {Item[]} items
   * @param {boolean} holds keep what has gone, struck out, and move nothing
   * @param {(node: HTMLElement | undefined, item: Item) => HTMLElement} fill
   */
  #arrange(parent, items, holds, fill) {
    const nodes = /** @type {HTMLElement[]} */ ([...parent.children]);
    const left = new Map(nodes.map((node) => [node.dataset.key, node]));
    const wanted = items.map((item) => {
      const node = fill(left.get(item.key), item);
      node.dataset.key = item.key;
      left.delete(item.key);
      return node;
    });
    for (const node of left.values()) {
      if (holds) strikeOut(node);
      else node.remove();
    }
    wanted.forEach((node, index) => {
      if (holds && !node.parentNode) parent.append(node);
      if (!holds && parent.children[index] !== node) {
        parent.insertBefore(node, parent.children[index] ?? null);
      }
    });
  }

  /**
   * @param {HTMLElement | undefined} existing
   * @param {Card} card
   */
  #fill(existing, card) {
    const parts = ["heading", "card-body", "card-actions", "card-remarks"];
    const node =
      existing ?? element("article", {}, ...parts.map((name) => element("div", { class: name })));
    node.className = `card ${card.tone}`;
    const isNewPhase = node.dataset.phase !== card.phase;
    if (card.phase && isNewPhase) {
      node.dataset.phase = card.phase;
      node.style.height = "";
      part(node, ".card-actions").replaceChildren(); // new buttons begin disarmed
    }
    if (isNewPhase || !(existing && this.#isHolding)) {
      part(node, ".heading").replaceChildren(...card.heading);
      part(node, ".card-body").replaceChildren(card.body);
    }
    const remarks = card.remarks.map((text) => element("p", { class: "notice warning" }, text));
    const notes = (card.notes ?? []).map((text) => element("p", { class: "card-note" }, text));
    part(node, ".card-remarks").replaceChildren(...remarks, ...notes);
    this.#arrange(part(node, ".card-actions"), card.actions, this.#isHolding, (old, action) => {
      const { offer, isForbidden: disabled } = action;
      const name = disabled ? "data-forbidden" : "data-offer";
      const button = old ?? element("button", { type: "button", disabled, [name]: offer });
      if (button.classList.contains("gone")) this.#buttons.delete(button);
      if (disabled) button.removeAttribute("aria-disabled");
      button.className = action.style ?? "";
      // Replacing the label between a press and its release would swallow the click.
      const label = element("span", {}, ...action.label);
      if (!button.firstChild?.isEqualNode(label)) button.replaceChildren(label);
      this.#buttons.set(
        button,
        Object.assign(this.#buttons.get(button) ?? {}, { run: action.run }),
      );
      return button;
    });
    return node;
  }

  /** @param {boolean} hasScrolled as a list does that gets shorter, which moves every button */
  #armWhatMoved(hasScrolled) {
    for (const button of this.buttons) {
      const known = this.#buttons.get(button);
      const top = Math.round(button.getBoundingClientRect().top + this.#root.scrollTop);
      if (known && (hasScrolled || known.top !== top)) {
        known.top = top;
        this.#disarm(button);
      }
    }
  }

  /** @param {HTMLElement} button */
  #disarm(button) {
    const known = this.#buttons.get(button);
    if (!known) return;
    button.setAttribute("aria-disabled", "true");
    clearTimeout(known.timer);
    known.timer = setTimeout(() => {
      known.isPressed = false;
      if (!button.closest(".gone")) button.removeAttribute("aria-disabled");
    }, ARMING_MS);
  }

  /** @param {MouseEvent} event */
  #press(event) {
    const button = /** @type {Element} */ (event.target).closest("button");
    const known = button && this.#buttons.get(button);
    if (!known || event.detail > 1 || known.isPressed) return;
    if (button.hasAttribute("aria-disabled")) {
      // It may have dimmed too late for the hand to stop, so the operator believes that it went.
      if (!button.closest(".gone")) button.dataset.missed = say("not_sent");
      return;
    }
    delete button.dataset.missed;
    known.isPressed = true;
    this.#pressedAt = performance.now();
    this.#disarm(button);
    known.run();
  }
}

/** @param {HTMLElement} node */
function strikeOut(node) {
  node.classList.add("gone");
  node.dataset.gone = say("gone");
  for (const button of node.matches("button") ? [node] : node.querySelectorAll("button")) {
    button.classList.add("gone");
    button.setAttribute("aria-disabled", "true");
  }
}
