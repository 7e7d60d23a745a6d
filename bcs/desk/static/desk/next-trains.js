/** The next trains of the day's plan, above the journal. */
import { element, part } from "../ui/dom.js";
import { endName } from "../ui/wording.js";
import { isSameTrain, tag } from "./message-view.js";
import { link, neighbourOf, now, say, startTime } from "./page.js";

/**
 * @typedef {import("../ui/protocol.js").Plan} Plan
 * @typedef {import("../ui/protocol.js").PlannedTrain} Train
 * @typedef {(offer: import("../ui/protocol.js").Offer) => void} Open
 */

export class NextTrains {
  #root;
  #list;
  /** @type {Train[]} */
  #trains = [];

  /**
   * @param {HTMLElement} root
   * @param {Open} open puts a train's request into the composer
   */
  constructor(root, open) {
    this.#root = root;
    this.#list = part(root, "ol");
    this.#list.addEventListener("scroll", () => this.#showMore());
    new ResizeObserver(() => this.#showMore()).observe(this.#list);
    this.#list.addEventListener("click", ({ target }) => {
      const row = /** @type {Element} */ (target).closest("button")?.closest("li");
      const request = row && this.#trains[[...this.#list.children].indexOf(row)]?.request;
      if (request) open(request);
    });
  }

  /** @param {Plan | undefined} plan */
  show(plan) {
    this.#trains = plan?.trains ?? [];
    const rows = plan ? rowsOf(plan) : [];
    this.#root.hidden = !(rows.length || plan?.numbers);
    const shown = this.#list.children;
    // An unchanged list keeps its focus.
    if (rows.length !== shown.length || rows.some((row, at) => !row.isEqualNode(shown[at]))) {
      this.#list.replaceChildren(...rows);
    }
    this.#showMore();
  }

  #showMore() {
    const view = this.#list.getBoundingClientRect();
    const count = [...this.#list.children]
      .map((row) => row.getBoundingClientRect())
      .filter(({ top, bottom }) => top < view.top - 2 || bottom > view.bottom + 2).length;
    const more = part(this.#root, "h2 .tag");
    more.hidden = !count;
    more.textContent = `↕ ${say("more_trains", { count })}`;
  }
}

/** @param {Plan} plan */
function rowsOf(plan) {
  const trains = timedNames(plan.missed);
  const remarks = [plan.unavailable, trains && say("missed", { trains })];
  return [
    ...plan.trains.map((train, at) => row(train, plan, plan.trains.slice(0, at))),
    ...remarks.flatMap((text) => (text ? element("li", { class: "remark" }, text) : [])),
  ];
}

/**
 * @param {Train} train
 * @param {Plan} plan
 * @param {Train[]} above
 */
function row(train, plan, above) {
  const { hold } = train;
  const data = plan.train_data.find((each) => isSameTrain(each.train, train.train));
  const isSaid = above.some((each) => each.hold?.detail === hold?.detail);
  const number = train.request
    ? element("button", { type: "button", class: "small", title: say("open_request") }, train.train)
    : element("b", {}, train.train);
  /** @type {[unknown, string, string][]} */
  const tags = [
    [train.status === "cancelled", "error", "cancelled"],
    [train.is_extra, "", "extra"],
    [train.status === "requested", "", "is_requested"],
    [train.status === "granted", "", "granted"],
    [train.status === "running", "", "on_the_line"],
    [train.status === "stabled", "warning", "stabled"],
    [hold, "error", "will_be_held"],
    [data?.too_long, "error", "too_long"],
  ];
  const notes = [!isSaid && hold?.detail, ...train.notes].filter(Boolean);
  return element(
    "li",
    { "data-train": train.train, "data-status": train.status, class: train.is_due && "due" },
    element("time", {}, train.departs ? plannedTime(train.departs) : "–"),
    number,
    element(
      "span",
      {},
      direction(train),
      lateness(train),
      ...tags.map(([applies, tone, key]) => (applies ? tag(tone, say(key)) : null)),
    ),
    notes.length > 0 && element("small", {}, notes.join(" · ")),
  );
}

/**
 * With its day, only if it is too far off to be taken for the next such time.
 * @param {string} moment in the link's zone
 */
function plannedTime(moment) {
  const isFar = Date.parse(moment) - now().getTime() > 12 * 3600_000;
  return isFar ? startTime(moment) : moment.slice(11, 16);
}

/**
 * The arrow points as in the diagram.
 * @param {Train} train
 */
function direction({ from }) {
  if (!from) return null;
  const station = endName(link, neighbourOf(from));
  const sign = from === link.stations[0].slug ? "▶" : "◀";
  const arrow = { role: "img", "aria-label": say("towards", { station }) };
  return element("span", arrow, `${sign} ${station}`);
}

/**
 * A delay is what a message said. That the time has passed is only what the clock says.
 * @param {Train} train
 */
function lateness({ delay, overdue_minutes: minutes, status }) {
  if (status === "cancelled") return null;
  if (minutes && minutes > (delay ?? 0)) return tag("warning overdue", say("overdue", { minutes }));
  if (!delay) return null;
  return tag("warning", `${delay > 0 ? "+" : "−"}${say("minutes", { minutes: Math.abs(delay) })}`);
}

/**
 * A day is named only where it begins.
 * @param {{train: string, departs: string | null}[]} trains
 */
export function timedNames(trains) {
  const names = trains.map(({ train, departs }, at) => {
    if (!departs) return train;
    const isSameDay = trains[at - 1]?.departs?.slice(0, 10) === departs.slice(0, 10);
    return `${train}\u00a0(${isSameDay ? departs.slice(11, 16) : startTime(departs)})`;
  });
  return names.join(", ");
}
