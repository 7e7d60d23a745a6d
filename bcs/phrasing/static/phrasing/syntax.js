// Texts arrive checked by the server, so this splits them without looking for faults.

/** @typedef {{name: string, attribute: string, branches: Map<string, string>}} Placeholder */
/** @typedef {string | Placeholder} Piece */

const SENTENCE_TOKEN = /\{\{|\}\}|\[\[|\]\]|\{[^{}[\]]*\}|[^{}[\]]+|[{}[\]]/g;
const PLACEHOLDER_TOKEN = /^\{ *([\w/]+)(?:\.(\w+))? *(?::([^}]*))?\}$/;

/**
 * An inner array is an optional clause. The article is a placeholder named "a/az" or "A/Az".
 * @param {string} text
 */
export function parseSentence(text) {
  /** @type {(Piece | Piece[])[]} */
  const parts = [];
  let current = parts;
  for (const [token] of text.matchAll(SENTENCE_TOKEN)) {
    if (token === "[") {
      /** @type {Piece[]} */
      const clause = [];
      parts.push(clause);
      current = clause;
    } else if (token === "]") {
      current = parts;
    } else {
      current.push(sentencePiece(token));
    }
  }
  return parts;
}

/**
 * The names of the optional fields that switch a clause on.
 * @param {Piece[]} clause
 * @param {{name: string, optional?: boolean}[]} fields
 */
export function clauseSwitches(clause, fields) {
  return fields
    .filter((field) => field.optional)
    .map((field) => field.name)
    .filter((name) => clause.some((piece) => typeof piece !== "string" && piece.name === name));
}

/**
 * @param {string} token
 * @returns {Piece}
 */
function sentencePiece(token) {
  if (["{{", "}}", "[[", "]]"].includes(token)) return token[0];
  const match = PLACEHOLDER_TOKEN.exec(token);
  if (!match) return token;
  const branches = new Map();
  for (const branch of match[3]?.split("|") ?? []) {
    const [key, ...wording] = branch.split("=");
    branches.set(key.trim(), wording.join("=").replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, ""));
  }
  return { name: match[1], attribute: match[2] ?? "", branches };
}
