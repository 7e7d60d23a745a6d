/** The offline composer. It prints, spells out and logs messages, and never sends one. */
import { Attention } from "../desk/attention.js";
import { Unsettled } from "../desk/unsettled.js";
import { spellDigits } from "../phrasing/sentence.js";
import { Composer } from "../ui/composer.js";
import { element, fillIn, pageData, part } from "../ui/dom.js";
import { doubts, lastState } from "./last-state.js";
import { messageRow, smallButton } from "./message-row.js";
import { wallParts } from "./moments.js";
import { printSheet } from "./sheet.js";
import { addToLog, keep, kept, offlineLog, removeFromLog, serverNow } from "./shelf.js";
import { Telephone } from "./telephone.js";

/** @import { Logged } from "./shelf.js" */
/** @typedef {import("../ui/wording.js").Link & {spoken: string[]}} KitLink */

const TICK_MS = 5000;
const kit = pageData("kit");
const { strings } = kit;
/** @type {KitLink[]} */
const links = kit.links;
const isFile = location.protocol === "file:";
const form = part(document, "#composer");
const book = part(document, "#book", HTMLSelectElement);
const sender = part(document, "#sender", HTMLSelectElement);
const channel = part(document, "#channel", HTMLSelectElement);
const signedBy = part(document, "#signed-by", HTMLInputElement);
const names = new Map([[kit.station, signedBy.value]]);
let link = links[0];
const unsettled = new Unsettled(kit.station, drawState);
/** @type {Attention | undefined} */
let attention;
/** A message that the desk tried to send may be stored after all, so it keeps the desk's id. */
let fromDesk = { composerId: "", id: "" };
const composer = new Composer(form, {
  catalogue: books().messages,
  link,
  sender: kit.station,
  now: serverNow,
  onSubmit: pass,
});
const telephone = new Telephone(part(document, "#speaker"), kit.speech, () => {
  const composed = composer.compose();
  if (!composed) return null;
  const { sender, catalogue } = composer;
  const { messageType: type, fields: values } = composed;
  return { type, values, link, sender, grammar: catalogue.grammar };
});
/** The preview for which the telephone was last set. */
let previewed = "";

/**
 * Those of the edition in force: one that was scheduled takes over without the server.
 * @returns {Record<string, import("../ui/composer.js").Catalogue>}
 */
function books() {
  /** @type {any[]} */
  const editions = kit.editions;
  const inForce = editions.find(({ effective_at }) => new Date(effective_at) <= serverNow());
  return (inForce ?? editions.at(-1)).books;
}

/** `/offline#link/type?field=value`, or the address of the page that this one stands in for. */
function followAddress() {
  const [path, query = location.search] = location.hash.slice(1).split(/\?(.*)/s);
  const [slug, number] = path ? path.split("/") : [location.pathname.split("/")[2]];
  const values = Object.fromEntries(new URLSearchParams(query));
  link = links.find((each) => each.link === slug) ?? link;
  sender.replaceChildren(
    ...link.stations.map(({ slug: value, name }) => element("option", { value }, name)),
  );
  sender.value = kit.station;
  signedBy.value = names.get(kit.station) ?? "";
  book.value = "messages";
  for (const option of book.options) {
    const { types } = books()[option.value];
    option.disabled = !types.some(({ rulebooks: r }) => !r.length || r.includes(link.rulebook));
  }
  const tabs = links.map((each) => {
    const name = each.stations.map((station) => station.name).join(" – ");
    return element("a", { href: `#${each.link}`, "aria-current": each === link && "page" }, name);
  });
  part(document, "#links").replaceChildren(...tabs);
  setUp();
  composer.reset();
  const wanted = number ? decodeURIComponent(number) : values.type;
  if (wanted) composer.open(wanted, values);
  fromDesk = { composerId: composer.id, id: values.id };
  drawLog();
  tick();
}

function setUp() {
  const catalogue = books()[book.value];
  const isPhrasebook = book.value !== "messages";
  // A driver or a passenger may speak any of the book's languages.
  const languages = [...link.languages, ...(isPhrasebook ? Object.keys(catalogue.grammar) : [])];
  document.body.classList.toggle("phrasebook", isPhrasebook);
  composer.update({
    catalogue,
    link: { ...link, languages },
    sender: isPhrasebook ? kit.station : sender.value,
  });
  part(form, ".primary").textContent = needsForm() ? strings.print : strings.log;
  const time = wallParts(Date.parse(kit.saved_at), link.zone).date;
  const { edition } = catalogue;
  part(document, "#edition").textContent = fillIn(strings.edition, { edition, time });
}

function needsForm() {
  return sender.value === kit.station && channel.value !== "phone";
}

function drawAloud() {
  const shown = composer.type ? [...form.querySelectorAll(".composer-preview [lang]")] : [];
  const isPhrase = book.value !== "messages";
  const wanted = shown
    .map((line) => ({ lang: line.getAttribute("lang") ?? "", text: line.textContent ?? "" }))
    .filter(({ lang }) => isPhrase || (sender.value === kit.station && link.spoken.includes(lang)));
  const lines = wanted
    .filter(({ text }) => !isPhrase || /\d/.test(text))
    .map(({ lang, text }) =>
      element("p", { class: "spelled", lang }, spellDigits(text, lang, composer.catalogue.grammar)),
    );
  part(document, "#aloud-lines").replaceChildren(...lines);
  part(document, "#aloud").hidden = !wanted.length;
  if (JSON.stringify(wanted) === previewed) return;
  previewed = JSON.stringify(wanted);
  telephone.offer(wanted.map(({ lang }) => lang));
}

/** @param {import("../ui/composer.js").Composed} composed */
function pass({ id, type, fields, edition, text, messageType }) {
  if (book.value !== "messages") return;
  const name = signedBy.value.replace(/[\p{C}\s]+/gu, " ").trim();
  if (needsForm() && !name) return composer.showError(strings.name_needed);
  const isFromDesk = id === fromDesk.composerId && sender.value === kit.station;
  /** @type {Logged} */
  const message = {
    ...{ id: (isFromDesk && fromDesk.id) || id, type, fields, edition, text },
    link: link.link,
    from: sender.value,
    channel: channel.value,
    happened_at: serverNow().toISOString(),
    signed_by: name,
    origin: messageType.origin,
    act: messageType.act,
    direction: messageType.direction,
    unspoken: messageType.fields.filter(({ spoken }) => spoken === false),
    serial: needsForm() ? nextSerial() : "",
  };
  const warning = part(document, "#log-warning");
  warning.hidden = addToLog(message);
  warning.textContent = strings.not_kept;
  composer.reset();
  // A reload must not offer the same message again.
  history.replaceState(null, "", `${location.pathname}#${link.link}`);
  drawLog();
  if (message.serial) printForm(message);
}

/** A series of this browser's or this file's own, as the server's cannot be reached. */
function nextSerial() {
  const serial = kept(`serial.${kit.station}`, 0) + 1;
  keep(`serial.${kit.station}`, serial);
  return `${isFile ? "K" : "B"}${serial}`;
}

/** @param {Logged} message */
function printForm(message) {
  printSheet(message, link, books().messages.grammar, kit.form);
}

function drawState() {
  const state = [...doubts(unsettled, link, strings), ...lastState(link, strings)];
  part(document, "#state").replaceChildren(...state);
  const hasArrival = unsettled.shownAs("sent_after_all").length > 0;
  if (hasArrival) attention ??= new Attention();
  attention?.raise(hasArrival ? "emergency" : null, strings.sent_after_all);
}

function drawLog() {
  drawState();
  const log = offlineLog(link.link);
  const lines = log.map((message) => {
    const discard = () => {
      if (confirm(strings.sure)) removeFromLog(link.link, message.id);
      drawLog();
    };
    const canPrint = Boolean(message.serial) && message.from === kit.station;
    return messageRow(
      message,
      link,
      element("span", { class: "tag" }, `${kit.channels[message.channel]} ${message.serial}`),
      canPrint && smallButton(strings.reprint, () => printForm(message)),
      smallButton(strings.discard, discard),
    );
  });
  part(document, "#log-lines").replaceChildren(...lines.reverse());
  part(document, "#log").hidden = !log.length;
  const page = `fallback/${link.link}/record`;
  // A file shares no storage with the site. The fragment carries its log, and stays in the browser.
  part(document, "#record", HTMLAnchorElement).href = isFile
    ? `${kit.server}${page}#${encodeURIComponent(JSON.stringify(log))}`
    : `/${page}`;
  part(document, "#way-back", HTMLAnchorElement).href = log.length
    ? `/${page}`
    : `/desk/${link.link}`;
}

async function tick() {
  drawState();
  if (composer.catalogue !== books()[book.value]) setUp();
  if (isFile) return;
  const options = { signal: AbortSignal.timeout(TICK_MS) };
  const health = await fetch("/healthz", { ...options, cache: "no-store" }).catch(() => null);
  part(document, "#server-is-back").hidden = !health?.ok;
  if (health?.ok) unsettled.findOut();
}

form.addEventListener("preview", drawAloud);
channel.addEventListener("change", setUp);
book.addEventListener("change", () => {
  setUp();
  composer.reset();
});
sender.addEventListener("change", () => {
  signedBy.value = names.get(sender.value) ?? "";
  setUp();
});
signedBy.addEventListener("input", () => names.set(sender.value, signedBy.value));
addEventListener("hashchange", followAddress);
addEventListener("storage", drawLog);
setInterval(tick, TICK_MS);
setInterval(() => attention?.tick(), 1000);
followAddress();
