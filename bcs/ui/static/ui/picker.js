/** The composer's list: finding a message, choosing among readings, and completing a station. */
import { fold } from "../phrasing/search.js";
import { element, part } from "./dom.js";
import { Finder, wordsOf } from "./finder.js";
import { Habits } from "./habits.js";
import { valuesAmong } from "./mixed-input.js";
import { OptionList } from "./option-list.js";
import { byGroup, stationCompletions, typeContent } from "./options.js";
import { readingOrder } from "./wording.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./wording.js").Link} Link
 *
 * @typedef {object} Listener
 * @property {(type: MessageType, values: string[]) => void} chosen
 * @property {(input: string) => void} completed
 */

export class Picker {
  /** @type {import("./finder.js").Fitness} */
  fitness = () => 0;
  /** @type {MessageType[]} */
  #types = [];
  /** @type {(() => void) | null} */
  #showGroups = null;
  /** @type {{link: Link, sender: string, finder: Finder, habits: Habits}} */
  #about;
  #list;
  #none;
  #strings;
  #listener;

  /**
   * @param {HTMLElement} form
   * @param {{groups: Record<string, string>, most_used: string, others: string}} strings
   * @param {Link} link
   * @param {Listener} listener
   */
  constructor(form, strings, link, listener) {
    const input = part(form, ".composer-line", HTMLInputElement);
    this.#list = new OptionList(
      input,
      part(form, ".composer-matches"),
      part(form, ".composer-groups"),
    );
    this.#none = part(form, ".composer-none");
    this.#strings = strings;
    this.#listener = listener;
    this.#about = { link, sender: "", finder: new Finder([], []), habits: new Habits(link.link) };
  }

  /**
   * @param {MessageType[]} types
   * @param {Link} link
   * @param {string} sender
   */
  update(types, link, sender) {
    const isSame =
      types.length === this.#types.length && types.every((it, at) => it === this.#types[at]);
    const languages = [readingOrder(link)[0], document.documentElement.lang];
    const finder = isSame ? this.#about.finder : new Finder(types, [...new Set(languages)]);
    this.#about = { link, sender, finder, habits: new Habits(`${link.link}.${sender}`) };
    [this.#types, this.#showGroups] = [types, null];
    // A first search takes several times as long, while the browser compiles it.
    if (!isSame) setTimeout(() => finder.find(Object.values(types[0]?.text ?? {}).join(" ")));
  }

  /** The link's own, those that its administrator has listed, and those that this desk has named. */
  get stations() {
    const { link, habits } = this.#about;
    const own = link.stations.flatMap(({ name, names }) => [
      names[readingOrder(link)[0]] ?? name,
      name,
    ]);
    const all = [...own, ...link.nearby, ...habits.stations];
    return all.filter((name, at) => all.findIndex((other) => fold(other) === fold(name)) === at);
  }

  /**
   * @param {MessageType} type
   * @param {Record<string, string>} values
   */
  noteUse(type, values) {
    this.#about.habits.note(type, values);
    this.#showGroups = null;
  }

  /** @param {string} key */
  press(key) {
    return this.#list.press(key);
  }

  /**
   * The types that a search finds. With nothing typed, all of them by group.
   * @param {string} query
   */
  showTypes(query) {
    const { finder } = this.#about;
    const found = query.trim()
      ? finder.find(this.#withoutStations(query), this.fitness)
      : this.#types;
    this.#none.hidden = found.length > 0;
    if (query.trim()) {
      const options = found.map((type) => this.#typeOption(type, query));
      return this.#list.prepare([{ title: "", options }], true)();
    }
    this.#showGroups ??= this.#list.prepare(this.#groups());
    this.#showGroups();
  }

  /**
   * None is chosen at first, so that Enter by habit takes none.
   * @param {MessageType} type
   * @param {string} input
   * @param {import("./option-list.js").Group} readings
   */
  showChoices(type, input, readings) {
    const options = stationCompletions(type, input, this.stations).map(({ name, completed }) => ({
      content: [element("b", {}, type.number), element("strong", { translate: "no" }, `… ${name}`)],
      choose: () => this.#listener.completed(completed),
    }));
    this.#none.hidden = true;
    this.#list.prepare([{ title: "", options }, readings])();
  }

  /**
   * Beside a number, a station's name is a value, and says nothing of which message is meant.
   * @param {string} query
   */
  #withoutStations(query) {
    const names = new Set(this.stations.flatMap(wordsOf));
    const rest = query
      .split(/\s+/)
      .filter((word) => !names.has(fold(word)))
      .join(" ");
    return /\d/.test(rest) && /\p{L}{3}/u.test(rest) ? rest : query;
  }

  #groups() {
    const { groups, most_used, others } = this.#strings;
    const titled = byGroup(this.#types).map(([name, types]) => ({
      title: groups[name] ?? (name || others),
      types,
    }));
    const leading = { title: most_used, types: this.#about.habits.mostUsed(this.#types) };
    const shown = titled.length > 1 ? [leading, ...titled] : [{ title: "", types: this.#types }];
    return shown.map(({ title, types }) => ({
      title,
      options: types.map((type) => this.#typeOption(type, "")),
    }));
  }

  /**
   * @param {MessageType} type
   * @param {string} query
   */
  #typeOption(type, query) {
    const { link, sender, finder } = this.#about;
    const describes = (/** @type {string} */ word) => finder.describes(type, word);
    return {
      content: typeContent(type, link, sender),
      choose: () => this.#listener.chosen(type, valuesAmong(query, type, describes, this.stations)),
    };
  }
}
