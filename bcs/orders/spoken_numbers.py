"""Saying numbers digit by digit, as the driver phrasebook asks."""

from bcs.phrasing import spell_digits
from bcs.phrasing.grammar import DECIMAL_POINTS

__all__ = ["DECIMAL_POINTS", "say_number", "spoken_languages"]


def spoken_languages(languages: list[str]) -> list[str]:
    """A link's own and English, which annex 7 gives as the common ground."""
    return list(dict.fromkeys([*languages, "en"]))


def say_number(number: str, language: str) -> str:
    """A phrase's number: 2.1 is "dve ena", but "two point one"."""
    return spell_digits(number, language).replace(" . ", " point " if language == "en" else " ")
