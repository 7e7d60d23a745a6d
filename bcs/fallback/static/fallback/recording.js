/** Recording afterwards: a paper log row by row, an uploaded form, or what was composed here. */
import { callApi } from "../ui/api.js";
import { serverClock } from "../ui/clock.js";
import { Composer } from "../ui/composer.js";
import { element, fillIn, pageData, part } from "../ui/dom.js";
import { messageRow, smallButton } from "./message-row.js";
import { likelyDayOf, runOn, wallParts } from "./moments.js";
import { Pending } from "./pending.js";
import { Received } from "./received.js";

/** @import { Arrival } from "./shelf.js" */

/**
 * @typedef {Pick<import("./shelf.js").Logged,
 *   "id" | "from" | "type" | "fields" | "edition" | "happened_at" | "signed_by"> & {channel?: string}} LogRow
 */

const SAME_LOG_MS = 20 * 60_000; // after a longer pause, a time no longer follows the row before
const page = pageData("composing");
const { link, strings } = page;
const date = part(document, "#date", HTMLInputElement);
const time = part(document, "#time", HTMLInputElement);
const channel = part(document, "#channel", HTMLSelectElement);
const sender = part(document, "#sender", HTMLSelectElement);
const signedBy = part(document, "#signed-by", HTMLInputElement);
const upload = part(document, "#upload", HTMLInputElement);
const names = new Map([[page.station, page.operator]]);
/** @type {number | null} when the row before happened */
let before = null;
/** @type {(LogRow & {composerId: string}) | null} what filled the form, with its own id and values */
let source = null;
let uploading = 0;
let isBusy = false;
let isDateGiven = false; // by the operator or by a form
let workedAt = 0; // when a row was last recorded, or the date typed
const serverNow = serverClock(page.now);
const now = () => serverNow().getTime();

const pending = new Pending(page, record);
const received = new Received(page, showUploads, beginOn);
const composer = new Composer(part(document, "#composer"), {
  catalogue: page.catalogue,
  link,
  sender: page.station,
  now: () => new Date(happenedAt() ?? now()),
  onSubmit: recordComposed,
});

function happenedAt() {
  return runOn(date.value, time.value, before, link.zone);
}

/** Unless the date has been given, it follows the row before, the typed time and the clock. */
function keepDateCurrent() {
  if (!source && now() - workedAt > SAME_LOG_MS) {
    before = null;
    // Neither that date nor today's can be assumed, so it is asked for again.
    if (isDateGiven) date.value = "";
  }
  if (isDateGiven || document.activeElement === date) return;
  date.value = likelyDayOf(time.value, now(), link.zone, before);
}

/** @param {number} instant */
function setMoment(instant) {
  ({ date: date.value, time: time.value } = wallParts(instant, link.zone));
}

/** @param {string} station */
function setSender(station) {
  sender.value = station;
  signedBy.value = names.get(station) ?? "";
  composer.update({ sender: station });
}

/**
 * @param {LogRow} row
 * @returns {Promise<string>} what went wrong, if anything
 */
async function record({ id, from, type, fields, edition, channel, happened_at, signed_by }) {
  const row = { id, from, type, fields, edition, channel, happened_at, signed_by };
  const { ok, status, body } = await callApi("POST", `/links/${link.link}/recordings`, row);
  if (!ok) return body.detail ?? strings.no_answer;
  const outcome = fillIn(status === 201 ? strings.recorded : strings.known, body);
  const tone = status === 201 ? "tag success" : "tag";
  const item = messageRow(body, link, element("span", { class: tone }, outcome));
  if (body.conflict_detail) {
    item.append(element("p", { class: "notice warning" }, body.conflict_detail));
  }
  part(document, "#recorded").prepend(item);
  pending.settle(id);
  return "";
}

/** @param {import("../ui/composer.js").Composed} composed */
async function recordComposed({ id, type, fields, edition }) {
  const at = happenedAt();
  if (at === null) {
    composer.showError(strings.bad_time);
    return time.select();
  }
  if (isBusy) return;
  isBusy = true;
  // Left as it was filled in, it keeps the form's id, by which the other desk's record is known.
  const same = source?.composerId === id && source.from === sender.value ? source : null;
  const arrival = received.current;
  const problem = await record({
    ...{ type, edition, id: same?.id ?? id, fields: { ...fields, ...same?.fields } },
    from: sender.value,
    channel: channel.value,
    happened_at: new Date(at).toISOString(),
    signed_by: signedBy.value,
  });
  isBusy = false;
  if (problem) return composer.showError(problem);
  [before, workedAt] = [at, now()];
  isDateGiven &&= !source; // a form's date is not that of the next row
  source = null;
  setMoment(at);
  if (composer.id === id) composer.reset();
  time.select();
  if (!arrival) return;
  if (same || isEntered(arrival, type, fields)) finish(arrival);
  else received.choose(null);
}

/**
 * The operator may have completed a form's message, or put it aside for another.
 * @param {Arrival} arrival
 * @param {string} type
 * @param {Record<string, string>} fields
 */
function isEntered({ form }, type, fields) {
  if (!form) return true;
  return form.type === type && form.from === sender.value && form.fields.train === fields.train;
}

/** @param {Arrival} arrival */
function finish(arrival) {
  const following = received.all().findIndex(({ key }) => key === arrival.key);
  received.settle(arrival);
  if (!arrival.form) {
    const again = smallButton(strings.type_another, () => received.reopen(arrival));
    part(document, "#recorded > li").append(element("div", {}, again));
  }
  // The order matters, so a form is not offered past a page that was not read.
  const next = received.all()[following];
  if (next?.form && !received.current) received.choose(next);
}

/** @param {LogRow} row */
function fill(row) {
  if (row.signed_by) names.set(row.from, row.signed_by);
  [before, isDateGiven] = [Date.parse(row.happened_at), true];
  setMoment(before);
  setSender(row.from);
  composer.open(row.type, row.fields);
  source = { ...row, composerId: composer.id };
}

/** @param {Arrival} arrival */
function beginOn({ form }) {
  const isOlder = form && form.edition !== page.catalogue.edition;
  composer.update({ catalogue: isOlder ? form.catalogue : page.catalogue });
  if (form) {
    channel.value = form.signature === "absent" ? "fax" : "email";
    return fill(form);
  }
  // Nothing of the form that was shown before may pass for this page's.
  if (source) composer.reset();
  isDateGiven &&= !source;
  [source, time.value] = [null, ""];
  names.clear();
  names.set(page.station, page.operator);
  const neighbour = [...sender.options].find(({ value }) => value !== page.station);
  setSender(neighbour?.value ?? page.station);
  time.focus();
}

/** @param {File[]} files */
async function read(files) {
  upload.value = "";
  uploading += 1;
  const first = (await received.upload(files)).find(({ form }) => form);
  uploading -= 1;
  if (first) received.choose(first);
  else showUploads();
}

function showUploads() {
  const { current } = received;
  const others = received.all().filter(({ key }) => key !== current?.key);
  const unread = uploading ? [] : others.filter(({ form }) => !form).map(({ title }) => title);
  const forms = others.filter(({ form }) => form).length;
  const form = current?.form;
  const words = [
    uploading && strings.reading,
    form && strings.signatures[form.signature],
    form?.countersigned && strings.countersigned,
    current && (form ? strings.compare : fillIn(strings.typing, { page: current.title })),
    forms && fillIn(strings.more, { count: forms }),
    unread.length && fillIn(strings.unread, { pages: unread.join("; ") }),
  ].filter(Boolean);
  const tones = { valid: "success", absent: "warning", broken: "error", unknown_key: "error" };
  const outcome = part(document, "#upload-outcome");
  outcome.className = `notice ${unread.length ? "error" : form ? tones[form.signature] : ""}`;
  outcome.textContent = words.join("\n");
  outcome.hidden = !words.length;
}

/** The form's page sends its message along, in case it was only read out. */
function fillFromAddress() {
  const { id, type, ...fields } = Object.fromEntries(new URLSearchParams(location.search));
  history.replaceState(null, "", location.pathname);
  if (!type || pending.issued.some((message) => message.id === id)) return;
  channel.value = "phone";
  const passage = { from: page.station, channel: "phone", happened_at: page.now, signed_by: "" };
  fill({ id, type, fields, edition: page.catalogue.edition, ...passage });
}

// An uploaded form may be of an older edition. That lasts only as long as its message.
composer.form.addEventListener("preview", () => {
  if (composer.type || composer.catalogue === page.catalogue || composer.input.value) return;
  queueMicrotask(() => composer.type || composer.update({ catalogue: page.catalogue }));
});
time.addEventListener("keydown", (event) => {
  if (event.key === "Enter") composer.input.focus();
  else if (event.key === "ArrowUp" || event.key === "ArrowDown") {
    setSender(sender.options[1 - sender.selectedIndex].value);
  } else return;
  event.preventDefault();
});
time.addEventListener("input", keepDateCurrent);
date.addEventListener("input", () => {
  [isDateGiven, workedAt] = [true, now()];
});
setInterval(() => time.value || keepDateCurrent(), 5000);
time.addEventListener("change", () => composer.update({}));
sender.addEventListener("change", () => setSender(sender.value));
signedBy.addEventListener("input", () => names.set(sender.value, signedBy.value));
upload.addEventListener("change", () => read([...(upload.files ?? [])]));

keepDateCurrent();
setSender(page.station);
time.focus();
showUploads();
fillFromAddress();
