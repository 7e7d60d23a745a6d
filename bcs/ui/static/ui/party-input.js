/** Reading what is typed for a message with a party, while the other hand holds the receiver. */
import { fold } from "../phrasing/search.js";
import { namesOfOptions } from "./pieces.js";

/**
 * Whole names of options and a train's digits may lead, in any order. The rest is what was said.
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
      const isTrain = field.name === "train" && /^\d+$/.test(rest[0] ?? "");
      const names = isTrain ? [{ key: rest[0], name: rest[0] }] : namesOfOptions(field);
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
