"""What a cell's text looks like: a number, a date, a sentence, a heading, or which language."""

import re
from collections import Counter
from collections.abc import Iterable

from bcs.catalogue.documents import DOTTED_BLANK
from bcs.core._tables.cells import Cell

_DATE = re.compile(
    r"\d{1,2}[./-] ?(\d{1,2}|[IVX]{1,4})[./-] ?(19|20)\d\d\.?( [\d:.]+)?"
    r"|(19|20)\d\d[./-] ?(\d{1,2}|[IVX]{1,4})[./-] ?\d{1,2}\.?( [\d:.]+)?"
    r"|(\d{1,2}\.? )?[^\W\d_]{3,10}\.? (\d{1,2}, )?(19|20)\d\d\.?"
    r"|(19|20)\d\d\. [^\W\d_]{3,10}\.?( \d{1,2}\.?)?"
)
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_HEADING = 80

# Words and letters that are common in one of these languages and rare in the others. Croatian
# shares most of Slovenian's, and is not told from it.
_WORDS = {
    "sl": "vlak vlaka vlaku vlakom št je za na ni ne se od do ob med pri bo ali naj ki po iz dne "
    "proga proge progi postaja postaje postaji tukaj sprejmem",
    "hu": "az és nem sz számú vonat vonatot vonatra között hogy meg van volt állomás perc óra egy "
    "kérem fogadom indult",
    "de": "der das und ist nicht wird zug nr von bis zwischen für mit auf ein eine im um uhr den "
    "dem bahnhof gleis",
    "en": "the is of to and not train at for between has will from line station with you",
}
_LETTERS = {"sl": "čšžćđ", "hu": "őűáéíóú", "de": "äß"}
_LANGUAGE_OF = {word: code for code, words in _WORDS.items() for word in words.split()}
_SAME_AS = {"hr": "sl"}


def is_date(cell: Cell) -> bool:
    return cell.moment is not None or bool(_DATE.fullmatch(cell.shown))


def is_number(cell: Cell) -> bool:
    """Such as 2101, 1.2, 14a or F-7."""
    text = cell.shown
    is_short = len(text) <= 16 and not re.search(r"[^\W\d_]{4}", text)
    return is_short and bool(re.search("[0-9]", text)) and not is_date(cell)


def is_phrase(cell: Cell) -> bool:
    return len(_WORD.findall(cell.text[:200])) > 1 and not is_date(cell)


def is_sentence(text: str) -> bool:
    """Whether it ends like one, or has a blank. A signature in brackets may follow."""
    text = text[-500:].strip()
    has_blank = DOTTED_BLANK.search(text) or "{" in text
    return bool(has_blank or re.search(r"[.!?«»”“\"]\s*(\([^()]*\))?$", text))


def is_title(text: str) -> bool:
    text = text.strip()
    is_short = len(text) <= _LONGEST_HEADING and not _DATE.fullmatch(text)
    return is_short and not text[:1].islower() and not is_sentence(text)


def language_of(texts: Iterable[str], claimed: str = "") -> str:
    """The language that the texts clearly have. Empty if it is not clear, or is the claimed one."""
    claimed = _SAME_AS.get(claimed, claimed)
    if claimed and claimed not in _WORDS:
        return ""
    marks: Counter[str] = Counter()
    for text in texts:
        for word in _WORD.findall(re.sub(r"\{[^{}]*\}", " ", text[:1000])):
            if known := _LANGUAGE_OF.get(word.lower()):
                marks[known] += 1
            elif word.islower():  # a name keeps its letters in every language
                marks.update(code for code, own in _LETTERS.items() if set(word) & set(own))
    for code, count in marks.most_common(1):
        if code != claimed and count >= max(2, 3 * (marks.total() - count)):
            return code
    return ""
