"""Refusing the passwords that a colleague would guess first. Only new passwords are checked."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from functools import cache

from babel.dates import get_month_names
from django.conf import settings
from django.contrib.auth.password_validation import MinimumLengthValidator
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from bcs.network.models import Operator

_OWN_LETTERS = 8  # that a password needs besides a name
_LOOKALIKES = {"a": "4@", "b": "8", "e": "3", "g": "9", "i": "1!", "l": "1", "o": "0", "s": "5$"}
_LETTER = r"[^\W\d_]"
_YEAR = r"(19|20)?\d\d"
_DATE = re.compile(
    "|".join(
        rf"(?<!\d){between.join(order)}(?!\d)"
        for between, zero in (("", "0"), (r"[\W_]+", "0?"))
        for day, month in [(rf"({zero}[1-9]|[12]\d|3[01])", f"({zero}[1-9]|1[0-2])")]
        for order in ((_YEAR, month, day), (day, month, _YEAR), (month, day, _YEAR))
    )
)
_ROMAN_MONTHS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_AFTER_A_DAY = re.compile(r"(?<=\d)(st|nd|rd|th|-?[ae]n?)(?![^\W\d])|\bof\b")  # 12th, 12-en


class LengthValidator(MinimumLengthValidator):
    def get_error_message(self) -> str:
        """Django has no Slovenian for its own."""
        return _("Too short. Use at least %(number)s characters.") % {"number": self.min_length}


class GuessableValidator:
    def validate(self, password: str, user: Operator | None = None) -> None:
        if is_date(password):
            raise ValidationError(_("A date is too easy to guess."), "password_is_date")
        if not _letters(password):
            detail = _("Digits and signs alone are too easy to guess. Use letters too.")
            raise ValidationError(detail, "password_entirely_numeric")
        if user and is_like(password, _names_of(user)):
            detail = _("This is too like the name of the user, the station or the railway.")
            raise ValidationError(detail, "password_too_similar")

    def get_help_text(self) -> str:
        return _("Not a name, a date or digits alone. Three or four unrelated words are good.")


def is_date(password: str) -> bool:
    """Also with a month's name, or with a few letters added."""
    text = _folded(password)
    if _DATE.search(text) and len(_letters(text)) <= 3:
        return True
    return bool(re.search(r"\d", text)) and _letters(_AFTER_A_DAY.sub("", text)) in _months()


def is_like(password: str, names: Iterable[str]) -> bool:
    """Whether little is left of it without the names, however they are disguised."""
    text = _folded(password)
    words = {
        word
        for name in names
        for word in (_letters(name), *re.findall(f"{_LETTER}+", _folded(name)))
        if len(word) > 1
    }
    rest = text
    for word in sorted(words, key=lambda word: (-len(word), word)):
        rest = re.sub(f"{_disguised(word)}|{_disguised(word[::-1])}", " ", rest)
    if rest != text and len(_letters(rest)) < _OWN_LETTERS:
        return True
    if text in map(_folded, names):
        return True
    return any(SequenceMatcher(None, _letters(text), word).ratio() >= 0.8 for word in words)


def _disguised(word: str) -> str:
    letters = [f"[{letter}{_LOOKALIKES.get(letter, '')}]" for letter in word]
    if len(word) > 3:
        return r"[\W_]?".join(letters)
    # Many words contain a short name. Ana counts where it begins one, and SŽ only alone.
    at_the_start = f"(?<!{_LETTER})(?:{''.join(letters)})+"
    return at_the_start if len(word) == 3 else f"{at_the_start}(?!{_LETTER})"


def _names_of(user: Operator) -> list[str]:
    names = ["BCS", user.username, user.first_name, user.last_name, *_other_names(user)]
    return list(filter(None, names))  # Django's form leaves None for a user name that is taken


def _other_names(user: Operator) -> Iterator[str]:
    yield user.email.partition("@")[0]
    if station := user.station:
        yield from (station.slug, station.name, *station.names.values())
    for railway in filter(None, (user.railway, station and station.railway)):
        yield from (railway.slug, railway.name)


def _folded(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    return "".join(each for each in decomposed if not unicodedata.combining(each))


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, _folded(text)))


@cache
def _months() -> set[str]:
    names = {
        _letters(name)
        for language in (*dict(settings.LANGUAGES), "de_AT")
        for width in ("wide", "abbreviated")
        for name in get_month_names(width, locale=language).values()
    }
    # Slovenian dates decline the month, and German ones are often typed without the umlaut.
    declined = {re.sub(r"e(?=[rc]$)", "", name) + "a" for name in names}
    return {*names, *declined, *_ROMAN_MONTHS, "maerz", "jaenner"}
