from collections.abc import Sequence

from django import template
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from bcs.core._json import Values, Wording
from bcs.phrasing import APPROVED_ORIGINS
from bcs.ui._groups import GROUPS
from bcs.ui._reading import chosen_language, reading_order
from bcs.ui.problems import CHOICE_PROBLEM, VALUE_PROBLEMS

register = template.Library()


class _Said(Wording, total=False):
    act: str
    fields: Values


@register.inclusion_tag("ui/composer.html")
def composer(submit_label: str) -> dict[str, object]:
    """The markup and words for ui/composer.js."""
    strings = {
        **VALUE_PROBLEMS,
        "choice": CHOICE_PROBLEM,
        "stray": _("A word that you typed fits no field. Correct it, or use the fields."),
        "doubt": _(
            "This can be read in several ways. Choose one with ↓ and Enter, or use the fields."
        ),
        "odd": _("A value looks unusual. Correct it, or confirm it with ↓ and Enter."),
        "which": _("Which do you mean?"),
        "starts": {
            "time": pgettext("an empty time", "now"),
            "date": pgettext("an empty date", "today"),
        },
        "groups": GROUPS,
        "most_used": _("Most used"),
        "others": _("Other messages"),
        "free": _("Free text is not translated."),
        "mark": _("† not approved by a railway"),
    }
    return {"submit_label": submit_label, "strings": strings}


@register.inclusion_tag("ui/reading.html")
def reading_language() -> dict[str, str]:
    """For a page's head, where `readingOrder` in ui/wording.js finds it."""
    return {"language": chosen_language()}


@register.inclusion_tag("ui/wording.html")
def wording(message: _Said, languages: Sequence[str]) -> dict[str, object]:
    """A stored message's text: the reader's language first, then these."""
    lines = [
        (code, message["text"][code], message["origin"].get(code) not in APPROVED_ORIGINS)
        for code in reading_order(languages)
        if code in message["text"]
    ]
    is_free_text = message.get("act") == "free_text"
    free_text = message.get("fields", {}).get("text")
    return {"lines": lines, "is_free_text": is_free_text, "free_text": free_text}
