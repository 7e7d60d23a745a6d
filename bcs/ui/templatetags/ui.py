from collections.abc import Sequence

from django import template
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.core._json import Values, Wording
from bcs.phrasing import APPROVED_ORIGINS
from bcs.ui.problems import VALUE_PROBLEMS

register = template.Library()


class _Said(Wording, total=False):
    act: str
    fields: Values


@register.inclusion_tag("ui/composer.html")
def composer(submit_label: str) -> dict[str, object]:
    """The markup and words for ui/composer.js."""
    strings = {
        **VALUE_PROBLEMS,
        "stray": _("A word on the line fits no field. Correct it, or use the fields below."),
        "free": _("Free text is not translated."),
        "mark": _("† not approved by a railway"),
    }
    return {"submit_label": submit_label, "strings": strings}


@register.inclusion_tag("ui/wording.html")
def wording(message: _Said, languages: Sequence[str]) -> dict[str, object]:
    """A stored message's text: the reader's language first, then these."""
    lines = [
        (code, message["text"][code], message["origin"].get(code) not in APPROVED_ORIGINS)
        for code in dict.fromkeys([get_language() or "", *languages])
        if code in message["text"]
    ]
    is_free_text = message.get("act") == "free_text"
    free_text = message.get("fields", {}).get("text")
    return {"lines": lines, "is_free_text": is_free_text, "free_text": free_text}
