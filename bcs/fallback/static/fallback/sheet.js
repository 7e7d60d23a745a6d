/** Filling in and printing the form that the server drew blank. The twin of papers.py. */
import { render } from "../phrasing/sentence.js";
import { wallTime } from "../phrasing/times.js";
import { element, part } from "../ui/dom.js";
import { isUnapproved } from "../ui/wording.js";
import { writtenMoment } from "./moments.js";
import { qrModules } from "./qr.js";

/** @import { Logged } from "./shelf.js" */
/** @import { Link } from "../ui/wording.js" */
/** @import { Grammar } from "../phrasing/sentence.js" */
/** @typedef {{layouts: [shape: string, size: number][], lines: number, code_bytes: number}} Limits */

const PAGE_HEIGHT_PX = (270 / 25.4) * 96;
const PIXELS_A_MODULE = 6;

/**
 * @param {Logged} logged
 * @param {Link} link
 * @param {Grammar} grammar
 * @param {Limits} limits
 */
export async function printSheet(logged, link, grammar, limits) {
  const { phone: _phone, ...fields } = logged.fields; // paper cannot be erased
  const message = { ...logged, fields };
  const paper = part(document, "#paper");
  const src = codeImage(payloadOf(message, link.zone, limits.code_bytes));
  const code = element("img", { class: "code", alt: "QR", src });
  await Promise.allSettled([code.decode(), ...[...document.fonts].map((font) => font.load())]);
  for (const [shape, size] of limits.layouts) {
    const blank = part(document, `[id="${shape}-${link.link}"]`, HTMLTemplateElement);
    paper.replaceChildren(blank.content.cloneNode(true));
    part(paper, ".sheet").className = `sheet ${shape} size-${size}`;
    part(paper, ".foot").append(code);
    fillSheet(paper, message, link, grammar, limits);
    if (paper.offsetHeight <= PAGE_HEIGHT_PX) break;
  }
  // Or Ctrl+P would print this form again when another message is on the screen.
  addEventListener("afterprint", () => paper.replaceChildren(), { once: true });
  print();
}

/**
 * @param {HTMLElement} paper
 * @param {Logged} message
 * @param {Link} link
 * @param {Grammar} grammar
 * @param {Limits} limits
 */
function fillSheet(paper, message, link, grammar, limits) {
  const instant = Date.parse(message.happened_at);
  const official = link.languages.find((each) => each in grammar) ?? Object.keys(grammar)[0];
  const [date, time] = writtenMoment(instant, official, link.zone, grammar);
  const { type: number, signed_by: operator, serial, edition } = message;
  for (const [slot, value] of Object.entries({ number, date, time, operator, serial, edition })) {
    part(paper, `[data-slot="${slot}"]`).textContent = String(value);
  }
  for (const language of link.languages) {
    const lines = wordingOf(message, language, link, grammar).split("\n");
    part(paper, `.words[lang="${language}"]`).textContent =
      lines.length > limits.lines ? lines.filter(Boolean).join(" / ") : lines.join("\n");
  }
  part(paper, '[data-slot="party"]').hidden = !message.direction;
  part(paper, '[data-slot="unapproved"]').hidden = !paper.textContent?.match(/\xa0†/);
}

/**
 * @param {Logged} message
 * @param {string} wanted
 * @param {Link} link
 * @param {Grammar} grammar
 */
function wordingOf({ text, origin, fields, unspoken = [] }, wanted, link, grammar) {
  const language = [wanted, "en"].find((each) => each in text) ?? Object.keys(text)[0];
  const values = unspoken
    .filter(({ name }) => name in fields)
    .map((field) => {
      const value = render(`{${field.name}}`, language, [field], fields, {}, link.zone, grammar);
      return `(${field.label?.[language] ?? field.name}: ${value})`;
    });
  return [text[language] + (isUnapproved(origin, language) ? "\xa0†" : ""), ...values].join("\n");
}

/**
 * The twin of `payload_of` in codes.py.
 * @param {Logged} message
 * @param {string} zone
 * @param {number} limit
 */
function payloadOf({ link, from, id, type, happened_at, edition, signed_by, fields }, zone, limit) {
  const at = localInstant(Date.parse(happened_at), zone);
  const head = ["BCS1", link, from, id.replaceAll("-", ""), type, at, edition];
  const values = { ...fields };
  let operator = signed_by;
  for (;;) {
    const payload = new TextEncoder().encode(JSON.stringify([...head, operator, values]));
    const [longest] = Object.keys(values).sort((a, b) => values[b].length - values[a].length);
    if (payload.length <= limit || !(operator || longest)) return payload;
    if (longest && values[longest].length > operator.length) delete values[longest];
    else operator = "";
  }
}

/**
 * @param {number} instant
 * @param {string} zone
 */
function localInstant(instant, zone) {
  const wall = wallTime(instant, zone);
  const offset = wall - (instant - (instant % 60_000));
  const hours = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return `${new Date(wall).toISOString().slice(0, 16)}${offset < 0 ? "-" : "+"}${hours}`;
}

/** @param {Uint8Array} payload */
function codeImage(payload) {
  const modules = qrModules(payload);
  const side = modules.length * PIXELS_A_MODULE;
  const canvas = element("canvas", { width: side, height: side });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(PIXELS_A_MODULE, PIXELS_A_MODULE);
  for (const [y, row] of modules.entries()) {
    for (const [x, isDark] of row.entries()) {
      pen.fillStyle = isDark ? "#000" : "#fff";
      pen.fillRect(x, y, 1, 1);
    }
  }
  return canvas.toDataURL();
}
