"""docs/glossary.md as data, and where a translation departs from it."""

import re
from functools import cache
from pathlib import Path

GLOSSARY = Path(__file__).parents[2] / "docs/glossary.md"
CODES = {"Slovenian": "sl", "Hungarian": "hu", "German": "de"}
NOT_WORDS = re.compile(r"%\(\w+\)s|\{[^}]*\}|`[^`]*`")
# English in which a term's word means something else, and is rightly translated otherwise.
OTHER_SENSES = re.compile(
    r"""
    (?<!\ba\ )(?<!\bits\ )(?<!^)\bruns?\b | ^Runs?\ (…|on)  # the verb
    | (hold|holds|taken?|taken?\ over|leave|left)\ (the|this)\ desk  # the duty
    | (?<!other\ )\bholds\b(?!\ the\ section) | hold\ (down|a)\b  # has or contains
    | overhead\ line | line\ (of\ text|break) | in\ (one|a)\ line | ^Line\ …
    | (these|rulebook)\ sections? | sections\ cited
    | that\ states | state\ border
    | in\ a\ block
    | order\ (not\ )?delivered  # handed over
    | withdrawing\ (order|text) | order\ that\ withdraws
    | the\ record\b | record\ of | recording\ aid
    """,
    re.IGNORECASE | re.VERBOSE,
)


@cache
def rows_with(heading):
    """The rows of every table that has this column. Each cell is a list of words."""
    rows = []
    for table in re.findall(r"(?:^\|.*\n)+", GLOSSARY.read_text("utf-8"), re.MULTILINE):
        headings, _rule, *lines = (line.strip("| ").split(" | ") for line in table.splitlines())
        if heading in headings:
            for line in lines:
                cells = [cell.replace("\\*", "").split(", ") for cell in line]
                rows.append(dict(zip(headings, cells, strict=True)))
    return rows


def stem(word):
    """Enough of a term to find it inflected, or as a verb."""
    return word[: max(4, len(word) * 7 // 10)]


def whole(word):
    """A word to avoid must be all there: "pravilnik" is not "pravilno"."""
    return word.rstrip("aeio")


@cache
def translated(term, shorten):
    """Also inside a compound. "…" stands between the parts of a separable verb."""
    if term.isupper():
        return re.compile(rf"\b{term}\b")
    words = (r"\w* ".join(map(shorten, part.split())) for part in term.split(" … "))
    return re.compile(r".*\b".join(words), re.IGNORECASE)


@cache
def english(term):
    base = term.removeprefix("to ").removesuffix("e")
    return re.compile(rf"\b{base}(?:e|e?s|ed|ing|ly|ements?)?\b", re.IGNORECASE)


def terms_in(text):
    """Longest first, so that a "train register" is not also a "register"."""
    names = [(name, row) for row in rows_with("English") for name in row["English"]]
    for name, row in sorted(names, key=lambda each: -len(each[0])):
        text, count = english(name).subn("…", text)
        if count:
            yield row


def departures(code, source, translation):
    """The terms that the translation lacks, and the words that it should not have."""
    source, translation = NOT_WORDS.sub("…", source), NOT_WORDS.sub("…", translation)
    (language,) = (name for name in CODES if CODES[name] == code)

    def used(words, shorten):
        return [word for word in words if translated(word, shorten).search(translation)]

    for row in terms_in(OTHER_SENSES.sub("…", source)):
        if row[language] != ["–"] and not used(row[language], stem):
            yield row["English"][0]
    translation = re.sub("(?i)angeboten", "…", translation)  # the verb, not "Angebot"
    for row in rows_with("Not"):
        if row["Language"] == [language]:
            yield from used(row["Not"], whole)
    for row in rows_with("Only for"):
        is_meant = any(english(meaning).search(source) for meaning in row["Only for"])
        if row["Language"] == [language] and not is_meant:
            yield from used(row["Word"], whole)
