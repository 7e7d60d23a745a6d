"""The words of ui/voice.js and of the pages that use it."""

from django.utils.translation import gettext as _


def speech_strings() -> dict[str, str]:
    return {
        "speak": _("Read aloud"),
        "stop": _("Stop reading"),
        "no_voice": _("This computer has no voice for %(language)s, and cannot read it aloud."),
        "blocked": _("The browser did not allow reading aloud. Click on the page to allow it."),
        "failed": _("Reading aloud failed. Read the sentence on the screen."),
        "left_out": _("Free text is not translated, so the voice leaves it out."),
        "not_known": _("Message %(type)s could not be read aloud. Read it on the screen."),
    }
