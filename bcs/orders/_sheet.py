"""The words that a printed sheet and its preview share."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext_lazy, pgettext_lazy

from bcs.orders.labels import translated

_WORDS = {
    "block": pgettext_lazy("of order sheets", "Block"),
    "cancelled": gettext_lazy("CANCELLED"),
    "continued": gettext_lazy("continued"),
    "end": gettext_lazy("End of the order"),
    "unapproved": gettext_lazy("† not approved by a railway"),
    "added": gettext_lazy("This layout is added; no rulebook prescribes it."),
    "voltage": gettext_lazy("Record of a voltage switch"),
    "switched": gettext_lazy("Switched to one voltage"),
    "restored": gettext_lazy("Normal voltages restored"),
    "signature": gettext_lazy("Signature"),
    "journal": gettext_lazy("Journal entry"),
}


def sheet_words(languages: Sequence[str]) -> dict[str, str]:
    return {key: " / ".join(translated(word, languages).values()) for key, word in _WORDS.items()}


def in_languages(texts: Mapping[str, str], languages: Sequence[str]) -> list[tuple[str, str]]:
    """In the link's languages; failing all of those, in what there is."""
    return [(code, texts[code]) for code in languages if code in texts] or list(texts.items())[:1]
