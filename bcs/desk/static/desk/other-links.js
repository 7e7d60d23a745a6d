/** A row for each of the station's other links with a track, so that one desk can work them all. */
import { element, part } from "../ui/dom.js";
import { endName } from "../ui/wording.js";
import { Connection } from "./connection.js";
import { runName } from "./diagram-notes.js";
import { inlineText, tag } from "./message-view.js";
import { clockTime, now, say, station } from "./page.js";

/** @typedef {import("../ui/protocol.js").LinkState} State */

const NEXT_LINK_KEY = "F8";
// The row says what waits by itself.
const SAID_ALREADY = ["unacknowledged"];

export class OtherLinks {
  #rows;

  /** @param {() => void} onReminder */
  constructor(onReminder) {
    const anchors = [...document.querySelectorAll("a.other-link")];
    this.#rows = anchors.map((each) => new Row(/** @type {HTMLElement} */ (each), onReminder));
    addEventListener("keydown", (event) => {
      const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
      if (event.key !== NEXT_LINK_KEY || !isPlain || !anchors.length) return;
      event.preventDefault();
      if (event.repeat || document.querySelector("dialog[open]")) return;
      anchors[0].dispatchEvent(new MouseEvent("click"));
    });
  }

  /** @param {State} state of the desk's own link */
  follow(state) {
    for (const row of this.#rows) row.connect(state.seqs_elsewhere);
  }
}

/** It has a socket of its own, since a reminder falls due with no new entry. */
class Row {
  /** @type {Connection | undefined} */
  #connection;
  /** @type {State | undefined} */
  #state;
  #root;
  #onReminder;

  /**
   * @param {HTMLElement} root
   * @param {() => void} onReminder
   */
  constructor(root, onReminder) {
    this.#root = root;
    this.#onReminder = onReminder;
  }

  /** @param {Record<string, number>} seqs */
  connect(seqs) {
    const slug = this.#root.dataset.slug ?? "";
    const after = seqs[slug] ?? 0; // an empty journal is not listed
    this.#connection ??= new Connection(slug, after, {
      state: (state) => this.#show(state),
      status: (status) => status === "live" || this.#markStale(),
    });
  }

  #markStale() {
    const silence = Date.now() - (this.#connection?.lastHeard ?? 0);
    const time = clockTime(new Date(now().getTime() - silence));
    this.#root.dataset.headline = "";
    part(this.#root, ".state").textContent = say("title_lost");
    part(this.#root, ".trains").replaceChildren();
    part(this.#root, ".news").replaceChildren(tag("error", say("out_of_date", { time })));
  }

  /** @param {State} state */
  #show(state) {
    const known = this.#state?.reminders.map(({ detail }) => detail);
    const isNew = known && state.reminders.some(({ detail }) => !known.includes(detail));
    if (isNew && state.holds_desk) this.#onReminder();
    this.#state = state;
    this.#root.dataset.headline = state.headline ?? "";
    part(this.#root, ".ends").textContent = state.stations
      .map(({ slug }) => endName(state, slug))
      .join(" – ");
    part(this.#root, ".state").textContent = say(state.headline ?? "no_track");
    part(this.#root, ".trains").replaceChildren(...trainsOn(state));
    const news = newsOf(state);
    const more = news.length > 1 ? [tag("warning", `+${news.length - 1}`)] : [];
    part(this.#root, ".news").replaceChildren(...(news[0] ?? []), ...more);
  }
}

/** @param {State} state */
function trainsOn(state) {
  const { line, stations } = state;
  const far = (/** @type {string} */ from) => stations[stations[0].slug === from ? 1 : 0].slug;
  /** @type {(name: string, towards: string | null, words: string) => HTMLElement} */
  const train = (name, towards, words) => {
    const isLeft = towards === stations[0].slug;
    const label = say("towards", { station: endName(state, towards ?? "") });
    const arrow =
      towards && element("span", { role: "img", "aria-label": label }, isLeft ? "◀" : "▶");
    return element(
      "span",
      { class: "train" },
      isLeft && arrow,
      element("b", {}, name),
      !isLeft && arrow,
      element("small", {}, words),
    );
  };
  const isHeld = (/** @type {{seq: number}} */ run) =>
    state.holds.some((it) => it.about === run.seq);
  return [
    ...(state.passing?.trains ?? []).map((it) => {
      const place = state.passing?.places[0].name ?? "";
      return train(it.train, it.towards, say(`brief_${it.position}`, { place }));
    }),
    ...line.movements.map((it) => {
      const towards = it.either_way && it.train ? null : far(it.station);
      return train(runName(it), towards, say("on_the_line"));
    }),
    ...line.permissions
      .filter((it) => !state.passing?.trains.some(({ train }) => train === it.train))
      .map((it) => {
        const words = it.revocation ? "is_revoked" : isHeld(it) ? "unusable" : "granted";
        return train(runName(it), far(it.station), say(words));
      }),
  ];
}

/**
 * What needs this station there, the most pressing first.
 * @param {State} state
 */
function newsOf(state) {
  const waiting = state.waiting.filter(({ to }) => to === station).reverse();
  const isOwn = (/** @type {{station: string}} */ item) => item.station === station;
  const isShown = (/** @type {number} */ seq) => waiting.some((each) => each.seq === seq);
  const calls = state.line.calls?.filter(isOwn).map(({ seq }) => seq) ?? [];
  const asked = [...state.line.requests, ...state.line.shunting_requests]
    .filter((each) => !isOwn(each))
    .map(({ seq }) => seq);
  const open = state.open.filter(({ seq }) => !isShown(seq));
  const line = (/** @type {Node | string} */ words) => element("span", { class: "words" }, words);
  return [
    ...open.filter(({ hazard }) => hazard).map((it) => [tag("error", "⚠"), line(inlineText(it))]),
    ...waiting.map((it) => [
      it.act === "emergency" ? tag("error", say("emergency")) : tag("warning", say("new")),
      line(inlineText(it)),
    ]),
    ...open
      .filter(({ seq }) => calls.includes(seq))
      .map((it) => [tag("warning", say("not_read_back")), line(inlineText(it))]),
    ...open
      .filter(({ seq }) => asked.includes(seq))
      .map((it) => [tag("warning", say("unanswered")), line(inlineText(it))]),
    ...state.reminders
      .filter(({ code }) => !SAID_ALREADY.includes(code))
      .map(({ detail }) => [tag("warning", say("reminder")), line(detail)]),
  ];
}
