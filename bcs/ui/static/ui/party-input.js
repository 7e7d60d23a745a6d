/** Reading what is typed for a message with a party, while the other hand holds the receiver. */
import { fold } from "../phrasing/search.js";
import { PHONE_IN_TEXT } from "../phrasing/values.js";
import { namesOfOptions } from "./pieces.js";

const TRAIN = /^(?:[A-Z]{2,3} ?)?(?:\d\d? \d{3}|\d{3} 0\d\d|\d{1,6})(?= |$)/;

/**
 * A full telephone number goes to its field, wherever it stands among the words.
 * @param {import("./protocol.js").Phonogram} type
 * @param {string[]} words
 * @returns {{others: typeof type, rest: string[], phone: Record<string, string>}}
 */
export function takePhone(type, words) {
  const fields = type.fields.filter((field) => field.type !== "phone");
  const line = words.join(" ");
  const phone = fields.length < type.fields.length && line.match(PHONE_IN_TEXT)?.[0];
  if (!phone) return { others: type, rest: words, phone: {} };
  const rest = line.replace(PHONE_IN_TEXT, " ").split(" ").filter(Boolean);
  return { others: { ...type, fields }, rest, phone: { phone } };
}

/**
 * Whole names of options and a train may lead, in any order. The rest is what was said.
 * @param {import("./protocol.js").Phonogram} type
 * @param {string[]} words
 * @returns {Record<string, string> | null} null unless the type is one for such free words
 */
export function readCall({ direction, fields }, words) {
  const said = fields.find(({ type }) => type === "paragraph");
  const isSimple = (/** @type {typeof fields[number]} */ it) =>
    it === said || it.optional || it.name === "train" || ["choice", "phone"].includes(it.type);
  if (!direction || !said || !fields.every(isSimple)) return null;
  /** @type {Record<string, string>} */
  const typed = {};
  const rest = [...words];
  const takeOne = () => {
    for (const field of fields.filter(({ name }) => !(name in typed))) {
      const train = field.name === "train" && leadingTrain(rest, rest.length === words.length);
      const names = train ? [{ key: train, name: fold(train) }] : namesOfOptions(field);
      for (const { key, name } of names) {
        const { length } = name.split(" ");
        if (fold(rest.slice(0, length).join(" ")) !== name) continue;
        typed[field.name] = key;
        return rest.splice(0, length);
      }
    }
    return null;
  };
  while (takeOne());
  return { ...typed, [said.name]: rest.join(" ") };
}

/**
 * After a role, a short number is more likely the first word of "2 minutes more".
 * @param {string[]} words
 * @param {boolean} isFirst
 */
function leadingTrain(words, isFirst) {
  const train = words.join(" ").match(TRAIN)?.[0] ?? "";
  return isFirst || train.length > 2 ? train : "";
}
