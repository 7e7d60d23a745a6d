/** The list under the composer's input, in the ARIA combobox pattern. */
import { element } from "./dom.js";

/**
 * @typedef {{content: (Node | string)[], choose: () => void}} Option
 * @typedef {{title: string, options: Option[]}} Group one with no title has no heading
 */

export class OptionList {
  /** @type {{item: HTMLElement, choose: () => void, isFirstOfGroup: boolean}[]} */
  #options = [];
  #active = -1;
  #input;
  #list;
  #shortcuts;

  /**
   * @param {HTMLInputElement} input
   * @param {HTMLElement} list
   * @param {HTMLElement} shortcuts to the groups, for a mouse or a finger
   */
  constructor(input, list, shortcuts) {
    this.#input = input;
    this.#list = list;
    this.#shortcuts = shortcuts;
  }

  /**
   * Build a list once, and return what shows it.
   * @param {Group[]} groups
   * @param {boolean} [isFirstChosen] whether Enter alone takes the first option
   */
  prepare(groups, isFirstChosen = false) {
    /** @type {{item: HTMLElement, choose: () => void, isFirstOfGroup: boolean}[]} */
    const all = [];
    /** @type {HTMLElement[]} */
    const shortcuts = [];
    const children = groups.flatMap(({ title, options }) => {
      const first = all.length;
      const items = options.map(({ content, choose }, place) => {
        const item = element(
          "li",
          { id: `composer-match-${all.length}`, role: "option" },
          ...content,
        );
        item.addEventListener("click", choose);
        all.push({ item, choose, isFirstOfGroup: place === 0 });
        return item;
      });
      if (!title || !items.length) return items;
      const shortcut = element("button", { type: "button", class: "small", tabindex: -1 }, title);
      shortcut.addEventListener("click", () => {
        this.#highlight(first, "start");
        // On a touch screen, the focus would bring up a keyboard over the list.
        if (matchMedia("(pointer: fine)").matches) this.#input.focus({ preventScroll: true });
      });
      shortcuts.push(shortcut);
      const heading = element("li", { role: "presentation", class: "composer-heading" }, title);
      const group = element("ul", { role: "group", "aria-label": title }, heading, ...items);
      group.style.setProperty("--rows", String(items.length));
      return element("li", { role: "presentation" }, group);
    });
    return () => {
      this.#highlight(-1);
      this.#options = all;
      this.#list.replaceChildren(...children);
      this.#list.hidden = !all.length;
      this.#shortcuts.replaceChildren(...shortcuts);
      this.#shortcuts.hidden = shortcuts.length < 3;
      this.#input.setAttribute("aria-expanded", String(all.length > 0));
      if (all.length) this.#list.scrollTop = 0;
      if (isFirstChosen) this.#highlight(0);
    };
  }

  /**
   * @param {string} key
   * @returns {boolean} whether the key was the list's
   */
  press(key) {
    const [options, active] = [this.#options, this.#active];
    if (!options.length) return false;
    if (key === "ArrowDown") this.#highlight(Math.min(active + 1, options.length - 1));
    else if (key === "ArrowUp") this.#highlight(Math.max(active - 1, -1));
    else if (key === "PageDown") {
      const next = options.findIndex(({ isFirstOfGroup }, at) => isFirstOfGroup && at > active);
      this.#highlight(next < 0 ? options.length - 1 : next, "start");
    } else if (key === "PageUp") {
      this.#highlight(
        options.findLastIndex((it, at) => it.isFirstOfGroup && at < active),
        "start",
      );
    } else if (key === "Enter" && active >= 0) options[active].choose();
    else return false;
    return true;
  }

  /**
   * @param {number} index
   * @param {ScrollLogicalPosition} [block]
   */
  #highlight(index, block = "nearest") {
    this.#options[this.#active]?.item.removeAttribute("aria-selected");
    this.#active = index;
    const item = this.#options[index]?.item;
    if (!item) return this.#input.removeAttribute("aria-activedescendant");
    item.setAttribute("aria-selected", "true");
    this.#input.setAttribute("aria-activedescendant", item.id);
    if (block === "start") {
      // Only the list moves, so that the input stays in view.
      const group = item.closest("[role=group]") ?? item;
      this.#list.scrollTop +=
        group.getBoundingClientRect().top - this.#list.getBoundingClientRect().top;
    }
    if (index > 0 || this.#list.scrollTop) item.scrollIntoView({ block: "nearest" });
  }
}
