"""The words for a link's headline, wherever it is shown."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from django.utils.translation import pgettext_lazy

from bcs.rules.headlines import Headline

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise

HEADLINE_WORDS: Mapping[str, "StrPromise"] = {
    Headline.DANGER: pgettext_lazy("section", "Danger"),
    Headline.CLOSED: pgettext_lazy("section", "Closed"),
    Headline.UNCONFIRMED: pgettext_lazy("section", "State not confirmed"),
    Headline.OCCUPIED: pgettext_lazy("section", "Occupied"),
    Headline.SHUNTING: pgettext_lazy("section", "Shunting"),
    Headline.REVOKED: pgettext_lazy("section", "Revoked – do not depart"),
    Headline.HELD: pgettext_lazy("section", "Held – do not depart"),
    Headline.GRANTED: pgettext_lazy("section", "Granted"),
    Headline.NO_TRAINS: pgettext_lazy("section", "No trains allowed"),
    Headline.FREE: pgettext_lazy("section", "Free"),
}
