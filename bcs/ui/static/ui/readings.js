/** What the words of the composer's input can mean, and whether the operator must be asked. */
import { fold } from "../phrasing/search.js";
import { divide, mayBeLeftOut } from "./divisions.js";
import { faultOf, namesStation, takesAnyWords } from "./pieces.js";
import { valuesOf } from "./typed-values.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {import("./divisions.js").Typed} Typed
 * @typedef {import("./pieces.js").Context} Context
 */

// In small letters, any other word before a train's number is more likely a slip.
const USUAL_CATEGORY = /^(?:ic|ics|ec|en|ir|mv|lp|rg|r|re|rex|rj|rjx|nj|d|s) /i;

/**
 * Every way in which the words could be meant, the likeliest first. Only if `isCertain` may the
 * first be used without asking. It may still lack values.
 * @param {MessageType} type
 * @param {string[]} words
 * @param {Context} context
 * @returns {{readings: Typed[], isCertain: boolean}}
 */
export function readingsOf(type, words, context) {
  const { divisions, isExhaustive } = divide(type, words, context);
  const known = new Set(context.stations.map(fold));
  const all = divisions.flatMap((division) => {
    const { typed } = division;
    const { values, problems } = valuesOf(type, typed, context);
    if (problems.some(({ code }) => code !== "missing" && code !== "ambiguous")) return [];
    const texts = type.fields.filter((each) => takesAnyWords(each) && typed[each.name]);
    const unknown = texts.filter((it) => !(namesStation(it) && known.has(fold(typed[it.name]))));
    return {
      ...division,
      meaning: JSON.stringify(type.fields.map(({ name }) => values[name])),
      isComplete: !problems.length,
      isOdd: hasOddValue(type, typed, values, context),
      unknown: unknown.length,
      // Free text can take any words, which says little for a reading.
      stretched: unknown.filter(({ name }) => typed[name].includes(" ")).length,
      split: type.fields.map((it) => (namesStation(it) ? "" : (typed[it.name] ?? ""))).join("|"),
    };
  });
  const size = (/** @type {{typed: Typed}} */ { typed }) => Object.keys(typed).length;
  all.sort(
    (a, b) =>
      +b.isComplete - +a.isComplete ||
      +a.isOdd - +b.isOdd ||
      a.stretched - b.stretched ||
      a.unknown - b.unknown ||
      size(a) - size(b),
  );
  // One that cannot be sent still counts. 42 020 may be a train whose delay is yet to be typed,
  // and 69 may be a position that lacks its metres.
  const keptWhole = all.flatMap(({ isComplete, wholes }) => (isComplete ? wholes : []));
  const rivals = all
    .filter(({ isComplete, stretched }) => isComplete || !stretched)
    .filter(({ gaps, wholes }) => !gaps || wholes.some((each) => !keptWhole.includes(each)));
  // Known names settle where one station ends and the next begins, if no other name is left over.
  const named = rivals.filter((each) => each.isComplete && !each.unknown);
  const left = rivals.filter((it) => !it.unknown || !named.some(({ split }) => split === it.split));
  const distinct = left.filter((it, at) => left.findIndex((o) => o.meaning === it.meaning) === at);
  return {
    readings: distinct.map(({ typed }) => typed),
    isCertain: isExhaustive && distinct.length === 1 && !distinct[0].isOdd,
  };
}

/**
 * A reference, and a train's category, take almost anything, a slip included.
 * @param {MessageType} type
 * @param {Typed} typed
 * @param {Record<string, string>} values
 * @param {Context} context
 */
function hasOddValue(type, typed, values, context) {
  const time = type.fields.find((it) => it.type === "time" && mayBeLeftOut(type, it));
  const isLeftOutTime = (/** @type {string} */ text) =>
    time && !typed[time.name] && /^\+|\d[.:,h]\d/.test(text) && !faultOf(time, text, context);
  return type.fields.some(({ name, type: kind }) => {
    const [text, value] = [typed[name], values[name]];
    if (!text || !value) return false;
    if (kind === "reference") return /(?<!^\p{Lu}{1,4}) /u.test(text) || isLeftOutTime(text);
    const category = kind === "train" && value.match(/^(\D+) /)?.[1];
    if (!category) return false;
    return /^[IO]\d/.test(text) || !(text.includes(category) || USUAL_CATEGORY.test(value));
  });
}
