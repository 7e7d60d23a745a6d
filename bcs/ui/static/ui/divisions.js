/** Every way to divide the words of the composer's input among a message's fields. */
import { fold } from "../phrasing/search.js";
import { DAYS, faultOf, namesOfOptions, namesStation, piecesFor, takesAnyWords } from "./pieces.js";
import { startsAsNow } from "./typed-values.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./protocol.js").Field} Field
 * @typedef {import("./pieces.js").Context} Context
 * @typedef {Record<string, string>} Typed by field
 *
 * @typedef {object} Division
 * @property {Typed} typed
 * @property {string[]} wholes its grouped numbers and known names, which another might split
 * @property {number} gaps the values that it lacks before its last one
 */

const MOST_DIVISIONS = 60;
const MOST_STEPS = 20_000;

/**
 * The fields keep their order. One is passed over if it needs no value, or if no word is left. Each
 * whole may leave a gap too, since its parts would have filled one more field.
 * @param {MessageType} type
 * @param {string[]} input
 * @param {Context} context
 */
export function divide(type, input, context) {
  /** @type {Division[]} */
  const divisions = [];
  let steps = 0;
  const isSpent = () => divisions.length >= MOST_DIVISIONS || steps >= MOST_STEPS;

  for (const { words, named } of withNamesTakenOut(type.fields, input)) {
    /** @type {ReturnType<typeof piecesFor>[][]} by field, then by first word */
    const pieces = type.fields.map(() => []);

    /** @type {(index: number, at: number, sofar: Division) => void} */
    const extend = (index, at, sofar) => {
      steps += 1;
      const [field, { typed, wholes, gaps }] = [type.fields[index], sofar];
      if (isSpent()) return;
      if (at === words.length) {
        if (!hidesTheTime(type, typed, context)) divisions.push(sofar);
      } else if (field && field.name in named) extend(index + 1, at, sofar);
      else if (field) {
        pieces[index][at] ??= piecesFor(field, words.slice(at), context);
        for (const { length, text } of pieces[index][at]) {
          extend(index + 1, at + length, {
            typed: { ...typed, [field.name]: text },
            wholes: length > 1 && isWhole(field, text, context) ? [...wholes, text] : wholes,
            gaps,
          });
        }
        if (mayBeLeftOut(type, field)) extend(index + 1, at, sofar);
        else if (gaps < wholes.length) extend(index + 1, at, { ...sofar, gaps: gaps + 1 });
      }
    };
    extend(0, 0, { typed: named, wholes: [], gaps: 0 });
  }
  const punctuated = divisions.flatMap((each) => atCommas(type, each));
  return { divisions: punctuated.length ? punctuated : divisions, isExhaustive: !isSpent() };
}

/**
 * Commas say where one name ends and the next begins, as in "Kiss Péter, Vác, Szokolya".
 * @param {MessageType} type
 * @param {Division} division
 * @returns {Division[]} itself without them, if they stand between all its names and nowhere else
 */
function atCommas(type, division) {
  const names = type.fields.filter((each) => each.type === "text").map(({ name }) => name);
  const texts = names.map((name) => division.typed[name] ?? "");
  const bare = texts.map((text) => text.replace(/^,\s*|\s*,$/g, ""));
  const isDivided =
    names.length > 1 &&
    bare.every((text) => text && !text.includes(",")) &&
    texts.slice(0, -1).every((text) => text.endsWith(","));
  const typed = Object.fromEntries(names.map((name, at) => [name, bare[at]]));
  return isDivided ? [{ ...division, typed: { ...division.typed, ...typed } }] : [];
}

/**
 * An option's whole name, or a word such as "tomorrow", says which field it is for. It may stand
 * anywhere.
 * @param {Field[]} fields
 * @param {string[]} words
 * @returns {{words: string[], named: Typed}[]} the first has nothing taken out
 */
function withNamesTakenOut([field, ...others], words) {
  if (!field) return [{ words, named: {} }];
  const days = field.type === "date" ? DAYS.map((name) => ({ key: "", name })) : [];
  const folded = words.map(fold);
  const found = [...namesOfOptions(field), ...days].flatMap(({ key, name }) => {
    const { length } = name.split(" ");
    const at = folded.findIndex(
      (_word, from) => folded.slice(from, from + length).join(" ") === name,
    );
    return at < 0
      ? []
      : { value: key || words[at], rest: [...words.slice(0, at), ...words.slice(at + length)] };
  });
  const distinct = new Map(found.map((each) => [JSON.stringify(each), each]));
  const taken = [...distinct.values()].flatMap(({ value, rest }) =>
    withNamesTakenOut(others, rest).map((it) => ({
      words: it.words,
      named: { ...it.named, [field.name]: value },
    })),
  );
  return [...withNamesTakenOut(others, words), ...taken];
}

/**
 * @param {Field} field
 * @param {string} text of several words
 * @param {Context} context
 */
function isWhole(field, text, { stations }) {
  if (namesStation(field)) return stations.some((name) => fold(name) === fold(text));
  return (field.type === "train" || field.type === "number") && /\d ?\d{3}\b/.test(text);
}

/**
 * @param {MessageType} type
 * @param {Field} field
 */
export function mayBeLeftOut(type, field) {
  return (
    field.optional || field.type === "phone" || Boolean(field.default) || startsAsNow(type, field)
  );
}

/**
 * "214 18.46" is an order and its time, not an order with an odd number and no time.
 * @param {MessageType} type
 * @param {Typed} typed
 * @param {Context} context
 */
function hidesTheTime(type, typed, context) {
  const at = type.fields.findIndex((each) => each.type === "time" && mayBeLeftOut(type, each));
  const [before, time] = [type.fields[at - 1], type.fields[at]];
  if (!before || typed[time.name] || !takesAnyWords(before)) return false;
  const last = typed[before.name]?.match(/ (\S*[^\d\s]\S*)$/)?.[1];
  return Boolean(last) && faultOf(time, last ?? "", context) !== "malformed";
}

/**
 * With no reading at all: each field gets the most words that it can read, or else one word, so
 * that the error appears beside it.
 * @param {MessageType} type
 * @param {string[]} words
 * @param {Context} context
 * @returns {Typed}
 */
export function bestEffort(type, words, context) {
  const rest = [...words];
  /** @type {Typed} */
  const typed = {};
  for (const field of type.fields) {
    const most = takesAnyWords(field) && field !== type.fields.at(-1) ? 1 : Infinity;
    const piece = piecesFor(field, rest, context).findLast(({ length }) => length <= most);
    if (!piece && field.type === "choice" && field.default) continue;
    if (!rest.length || (!piece && field.type === "choice")) break;
    const length = piece?.length ?? (field === type.fields.at(-1) ? rest.length : 1);
    const taken = rest.splice(0, length).join(" ");
    typed[field.name] = piece?.text ?? taken;
  }
  return typed;
}
