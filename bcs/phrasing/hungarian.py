"""The Hungarian definite article, which follows the sound of the next word, and ordinals."""

import re

VOWELS = "aáäeéiíoóöőuúüű"
# ef, el, em, en, er, es, iksz, ipszilon
VOWEL_NAMED_CONSONANTS = "flmnrsšxy"

_OPENING = " \xa0\n\"'„“”‚‘’»«([{"
_NUMBER = re.compile("0*([0-9]+)")
_ROMAN_ORDINAL = re.compile(r"[IVX]+(?=\.)|[IVX]{2,}(?![A-Za-zÀ-ÖØ-öø-ž])")
_WORD = re.compile("[A-Za-zÀ-ÖØ-öø-ž]+")


def article(following: str) -> str:
    return "az" if _starts_with_vowel(following.lstrip(_OPENING)) else "a"


def written_reference(name: str, value: str) -> str:
    """A track's Roman number is an ordinal, with a full stop. A signal's V or X is a letter."""
    is_ordinal = name.endswith(("track", "platform")) and re.fullmatch("[IVX]+", value)
    return f"{value}." if is_ordinal else value


def _starts_with_vowel(text: str) -> bool:
    if match := _NUMBER.match(text):
        # öt, ötven, ötszáz; egy, ezer, egymillió, but tíz and száz
        digits = match[1]
        return digits[0] == "5" or (digits[0] == "1" and len(digits) % 3 == 1)
    if match := _ROMAN_ORDINAL.match(text):
        return match[0] in ("I", "V")  # első, ötödik
    if not (match := _WORD.match(text)):
        return False
    word = match[0].lower()
    # "az MV 12" and "az RE 7" are spelled out; "a MÁV" is read as a word.
    spelled = not set(word) & set(VOWELS) or (len(match[0]) == 2 and match[0] == match[0].upper())
    return word[0] in VOWELS or (spelled and word[0] in VOWEL_NAMED_CONSONANTS)
