"""Reading a train: its category stays, and a word for "train" or "number" goes."""

import re

from bcs.phrasing import _words as words
from bcs.phrasing.characters import folded
from bcs.phrasing.problems import Unreadable

# 42 020 is one train, but 246 247 may be two. "-as" makes a Hungarian adjective of the number.
_TRAIN = re.compile(
    r"([^\d.:–-]\D*)?(\d{1,6}|\d\d? \d{3})(-[aeoöAEOÖ][sS])?\.?([^\d.:–-]\D*)?", re.ASCII
)
_WORD = re.compile(r"[^ .:–-]+\.?")
_CATEGORY = re.compile("[A-Za-zÁÄČĆĐÉÍÓÖŐŠÚÜŰŽáäčćđéíóöőšúüűž]{1,4}")
_TRAIN_WORD = re.compile(rf"(?:{words.TRAIN_WORDS})\.?")
_OTHER_WORD = re.compile(
    f"{words.OTHER_SHORT_WORDS}|{words.FROM_WORDS}|{words.UNTIL_WORDS}|"
    f"{words.AT_WORDS}|{words.ON_WORDS}|{words.NOW_WORDS}"
)


def read_train(text: str) -> str:
    if not (match := _TRAIN.fullmatch(text)):
        raise Unreadable("malformed")
    before, after = _WORD.findall(match[1] or ""), _WORD.findall(match[4] or "")
    if before[:1] == ["A"] and (before[1:] or match[3] or after):  # the Hungarian article
        del before[0]
    lookalikes = words.CATEGORIES_LIKE_WORDS.split("|")
    categories = [word for word in before if word in lookalikes or not _is_train_word(word)]
    if categories[1:] or not (
        all(map(_is_category, categories)) and all(map(_is_train_word, after))
    ):
        raise Unreadable("malformed")
    if not (number := int(match[2].replace(" ", ""))):
        raise Unreadable("out_of_range")
    return " ".join([*categories, str(number)]).upper()


def _is_train_word(word: str) -> bool:
    return bool(_TRAIN_WORD.fullmatch(folded(word)))


def _is_category(word: str) -> bool:
    is_other_word = word != word.upper() and _OTHER_WORD.fullmatch(folded(word))
    return bool(_CATEGORY.fullmatch(word)) and not is_other_word
