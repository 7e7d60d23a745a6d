/** Finding message types by their numbers or by words in any language, the best first. */
import { fold } from "../phrasing/search.js";
import { likeness, mayBeAlike, withLetters } from "./likeness.js";

/**
 * @typedef {import("./protocol.js").Phonogram} MessageType
 * @typedef {(type: MessageType) => number} Fitness 1 if it is due now, -1 if it would be refused
 */

// What a word counts for, by where a type has it.
const TITLE = 1;
const SEARCH_WORD = 0.85;
const NEARLY_A_SEARCH_WORD = 0.7;
const OPTION = 0.55;
const SENTENCE = 0.4;
const OTHER_LANGUAGE = 0.7;

// With words that fit equally well, these are meant more often than any other act.
const EVERYDAY = ["request", "grant", "departed", "arrived", "delay", "unplanned_closure"];
const MOST_RESULTS = 20;
const WEAKEST_SHARE = 0.2; // of the best result's score
const MOST_WORDS = 12;

/** @param {string} text */
export function wordsOf(text) {
  return fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
}

export class Finder {
  /** @type {Map<string, Float32Array>} by typed word: its weight in each type */
  #known = new Map();
  #index;
  #types;
  #titles;
  #numbers;

  /**
   * @param {MessageType[]} types
   * @param {string[]} languages those that the reader is likely to type
   */
  constructor(types, languages) {
    this.#types = types;
    this.#numbers = types.map(({ number }) => fold(number));
    this.#titles = types.map(({ title }) => languages.map((each) => wordsOf(title[each] ?? "")));
    this.#index = indexOf(types, languages);
  }

  /**
   * @param {string} query
   * @param {Fitness} [fitness]
   */
  find(query, fitness = () => 0) {
    const start = fold(query).trim();
    const numbered = this.#types.filter((_type, place) => this.#numbers[place].startsWith(start));
    const exact = numbered.filter(({ number }) => number.length === start.length);
    const found = [...exact, ...numbered, ...this.#ranked(query, fitness)];
    return [...new Set(found)].slice(0, MOST_RESULTS);
  }

  /**
   * Whether a typed word is one of those by which this type is found.
   * @param {MessageType} type
   * @param {string} typed
   */
  describes(type, typed) {
    const place = this.#types.indexOf(type);
    return wordsOf(typed).some((word) => this.#weightsOf(word)[place] > 0);
  }

  /**
   * @param {string} query
   * @param {Fitness} fitness
   */
  #ranked(query, fitness) {
    const words = [...new Set(wordsOf(query))].filter((it) => !/\d/.test(it)).slice(0, MOST_WORDS);
    const values = query.split(/\s+/).filter((word) => /\d/.test(word)).length;
    const sums = new Float32Array(this.#types.length);
    for (const weights of words.map((word) => this.#weightsOf(word))) {
      // A word that many types have says little about which is meant.
      const spread = weights.reduce((sum, weight) => sum + weight, 0);
      const rarity = Math.log(1 + this.#types.length / (1 + spread));
      weights.forEach((weight, place) => {
        sums[place] += rarity * weight;
      });
    }
    const least = WEAKEST_SHARE * sums.reduce((most, sum) => Math.max(most, sum), 0);
    const scored = [...sums.keys()]
      .filter((place) => sums[place] > least)
      .sort((a, b) => sums[b] - sums[a])
      .slice(0, 3 * MOST_RESULTS)
      .map((place) => {
        const type = this.#types[place];
        const score =
          sums[place] *
          (1 + 0.25 * this.#shareOfTitle(place, words)) *
          (1 + 0.1 * fitness(type)) *
          likelihood(type) *
          (words.every((word) => this.#weightsOf(word)[place] > NEARLY_A_SEARCH_WORD) ? 1.2 : 1) *
          (values > type.fields.filter((field) => field.type !== "choice").length ? 0.7 : 1);
        return { type, place, score };
      });
    return scored.sort((a, b) => b.score - a.score || a.place - b.place).map(({ type }) => type);
  }

  /**
   * A variant's title extends the plain message's, so less of it has been typed.
   * @param {number} place
   * @param {string[]} typed
   */
  #shareOfTitle(place, typed) {
    const shares = this.#titles[place].map((title) => {
      const named = title.filter((word) => typed.some((each) => likeness(each, word) > 0.5));
      return named.length / (title.length || 1);
    });
    return Math.max(0, ...shares);
  }

  /** @param {string} typed */
  #weightsOf(typed) {
    let weights = this.#known.get(typed);
    if (weights) return weights;
    weights = new Float32Array(this.#types.length);
    const wanted = withLetters(typed);
    for (const each of this.#index) {
      const alike = mayBeAlike(wanted, each) ? likeness(typed, each.word) : 0;
      for (let at = 0; alike && at < each.places.length; at += 1) {
        const place = each.places[at];
        weights[place] = Math.max(weights[place], alike * each.weights[at]);
      }
    }
    this.#known.set(typed, weights);
    return weights;
  }
}

/**
 * Each word of the catalogue, with the types that have it and its weight in each.
 * @param {MessageType[]} types
 * @param {string[]} languages
 */
function indexOf(types, languages) {
  /** @type {Map<string, import("./likeness.js").Word & {places: number[], weights: number[]}>} */
  const index = new Map();
  types.forEach((type, place) => {
    for (const [texts, weight] of sourcesOf(type)) {
      for (const [language, text] of Object.entries(texts)) {
        for (const word of wordsOf(withoutSyntax(text))) {
          const entry = index.get(word) ?? {
            word,
            letters: withLetters(word).letters,
            places: [],
            weights: [],
          };
          entry.places.push(place);
          entry.weights.push(languages.includes(language) ? weight : weight * OTHER_LANGUAGE);
          index.set(word, entry);
        }
      }
    }
  });
  return [...index.values()];
}

/**
 * @param {MessageType} type
 * @returns {[Record<string, string>, number][]}
 */
function sourcesOf({ title, search, fields, text }) {
  const options = fields.flatMap((field) => Object.values(field.options ?? {}));
  /** @type {[Record<string, string>, number][]} */
  const labels = options.map((each) => [each, OPTION]);
  return [[title, TITLE], [search, SEARCH_WORD], ...labels, [text, SENTENCE]];
}

/**
 * The plain message comes before its variants, and one that the rules act on before a mere notice.
 * Anything comes before its end or revocation, which has the same words and means the opposite.
 * @param {MessageType} type
 */
function likelihood({ act, effect, role, variant }) {
  if (role === "ends" || role === "takes_back") return variant ? 0.85 : 0.9;
  if (variant || (act === "notice" && role === "informs")) return 0.95;
  if (effect === "emergency") return 1.15;
  return EVERYDAY.includes(effect) ? 1.12 : 1;
}

/**
 * The words of a sentence and of its branches, without the names of fields and options.
 * @param {string} text
 */
function withoutSyntax(text) {
  return text.replace(/\{[^:}]*[:}]|\w+=/g, " ");
}
