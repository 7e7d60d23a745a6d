// What a voice says for the signs and abbreviations of each language. Model-written.

/**
 * @typedef {object} SpeechWords
 * @property {string} untranslated stands for words that an operator typed
 * @property {Record<string, string>} signs between digits
 * @property {string} date with the parts in braces
 * @property {string} [on] follows a date that answers "when"
 * @property {[RegExp, string][]} rewrites in order, while the digits are still digits
 */

/** Stands between a time's hour and minute, so that it is not taken for a decimal number. */
export const TIME_MARK = "∶";

/**
 * A whole word, and what to say for it. In the pattern, `#` is a time's hour and minute.
 * @param {string} pattern
 * @param {string} words
 * @returns {[RegExp, string]}
 */
function said(pattern, words) {
  const source = pattern.replace("#", `(\\d+)${TIME_MARK}(\\d+)`).replaceAll(" ", "\\s");
  return [new RegExp(`(?<!\\p{L})${source}(?!\\p{L})`, "gu"), words];
}

/**
 * Only after a number, as the letters may otherwise be a word or a signal's name.
 * @param {string} symbol
 * @param {string} words
 */
function unit(symbol, words) {
  return said(`(?<=\\d[ -]?)${symbol}`, words);
}

const HUNGARIAN_ADJECTIVES = "nullás egyes kettes hármas négyes ötös hatos hetes nyolcas kilences";

/** @type {Record<string, SpeechWords>} */
export const SPEECH_WORDS = {
  sl: {
    untranslated: "glej zapisano besedilo",
    signs: { "+": "plus", "/": "skozi", "-": "vezaj", ":": "dvopičje", ".": "pika" },
    date: "{day}, {month}, {year}",
    rewrites: [
      said("(?<=[Oo]b )#(?: uri)?", "$1 uri $2 minut"),
      said("(?<=uri )#", "$1 in $2 minut"),
      said("(?:(?<=med )|(?=\\S+ uro))#(?: uro)?", "$1 uro $2 minut"),
      said("#(?: ure)?", "$1 ure $2 minut"),
      said("[Šš]t(?:ev)?\\.", "številka"),
      said("km/h", "kilometrov na uro"),
      said("(?<=(?<!\\p{L})(?:[Vv]|[Nn]a|[Pp]ri) )km", "kilometru"),
      said("(?<=(?<!\\p{L})(?:[Oo]d|[Dd]o) )km", "kilometra"),
      unit("km", "kilometrov"),
      said("km", "kilometer"),
      said("vmax ?=", "največ"),
      unit("kV", "kilovoltov"),
      unit("Hz", "hercev"),
      unit("min", "minut"),
      unit("m", "metrov"),
      unit("t", "ton"),
    ],
  },
  hu: {
    untranslated: "lásd az írott szöveget",
    signs: { "+": "plusz", "/": "per", "-": "kötőjel", ":": "kettőspont", ".": "pont" },
    date: "{year}, {month} {day}",
    on: " napján",
    rewrites: [
      // The article goes by the first digit's word now: "a 12", but "az egy kettő".
      said("(a|(?<=^|[.!?:]\\s)A)z?(?= [15])", "$1z"),
      said("(a|(?<=^|[.!?:]\\s)A)z(?= [02-46-9])", "$1"),
      said("óra/perc(?= \\d)", ""),
      said("#(?:-| óra)kor", "$1 óra $2 perckor"),
      said("#(?:-| órá)ig", "$1 óra $2 percig"),
      said("#(?:-| órá)t[óő]l", "$1 óra $2 perctől"),
      said("#(?: óra)?", "$1 óra $2 perc"),
      said("sz\\.", "számú"),
      said("km/h-v[ae]l", "kilométer per órával"),
      said("km/h-s", "kilométer per órás"),
      said("km/h", "kilométer per óra"),
      said("km(?:-(\\p{L}+))?", "kilométer$1"),
      said("vmax ?=", "legfeljebb"),
      unit("kV(?:-(\\p{L}+))?", "kilovolt$1"),
      unit("Hz(?:-(\\p{L}+))?", "herc$1"),
      unit("min", "perc"),
      unit("m(?:-(\\p{L}+))?", "méter$1"),
      unit("t", "tonna"),
      ...HUNGARIAN_ADJECTIVES.split(" ").map((word, digit) =>
        said(`${digit}-[aeoö]?s`, ` ${word}`),
      ),
    ],
  },
  de: {
    untranslated: "siehe geschriebenen Text",
    signs: {
      "+": "plus",
      "/": "Schrägstrich",
      "-": "Bindestrich",
      ":": "Doppelpunkt",
      ".": "Punkt",
    },
    date: "{day}, {month}, {year}",
    rewrites: [
      said("#(?: Uhr)?", "$1 Uhr $2"),
      said("Nr\\.", "Nummer"),
      said("Bf(?:\\.(?= \\p{Lu}))?", "Bahnhof"),
      said("EK", "Eisenbahnkreuzung"),
      said("km/h", "Kilometer pro Stunde"),
      said("km", "Kilometer"),
      unit("kV", "Kilovolt"),
      unit("Hz", "Hertz"),
      unit("min", "Minuten"),
      unit("m", "Meter"),
      unit("t", "Tonnen"),
    ],
  },
  en: {
    untranslated: "see the written text",
    signs: { "+": "plus", "/": "stroke", "-": "dash", ":": "colon", ".": "point" },
    date: "{day}, {month}, {year}",
    rewrites: [
      said("#", "$1 $2 hours"),
      said("(?:no\\.(?= (?:\\S*\\d|\\p{Lu}+(?!\\p{L})))|No\\.(?= \\d))", "number"),
      said("km/h", "kilometres per hour"),
      said("km(?= \\d)", "kilometre"),
      said("km", "kilometres"),
      unit("kV", "kilovolts"),
      unit("Hz", "hertz"),
      unit("min", "minutes"),
      unit("m", "metres"),
      unit("t", "tonnes"),
    ],
  },
  hr: {
    untranslated: "vidi pisani tekst",
    signs: { "+": "plus", "/": "kroz", "-": "crtica", ":": "dvotočka", ".": "točka" },
    date: "{day}, {month}, {year}",
    rewrites: [
      said("#(?: sati)?", "$1 sati $2 minuta"),
      said("[Bb]r\\.", "broj"),
      said("km/h", "kilometara na sat"),
      said("(?<=(?<!\\p{L})(?:[Uu]|[Nn]a) )km", "kilometru"),
      said("(?<=(?<!\\p{L})(?:[Oo]d|[Dd]o) )km", "kilometra"),
      unit("km", "kilometara"),
      said("km", "kilometar"),
      unit("kV", "kilovolta"),
      unit("Hz", "herca"),
      unit("min", "minuta"),
      unit("m", "metara"),
      unit("t", "tona"),
    ],
  },
};

/** @type {SpeechWords} */
export const NO_SPEECH_WORDS = {
  untranslated: "…",
  signs: {},
  date: "{day}, {month}, {year}",
  rewrites: [said("#", "$1, $2")],
};

/** Names of things, which railway staff say letter by letter. A voice would say "no" for "NO". */
export const LETTER_CODES = /(?<!\p{L})(?:ASN|EC|EN|IC|IP|MO|NM|NO|NPr|nP|SR|STL|SŽ)(?!\p{L})/gu;
