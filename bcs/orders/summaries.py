"""This package's entries in one line each, for the desk and the register."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from bcs.journal.summaries import describe_kind
from bcs.network.models import Link
from bcs.orders.kinds import Note


def describe(entry: Mapping[str, Any], link: Link) -> str:
    match entry["kind"]:
        case Note.ORDER_ISSUED:
            line = _("Written order no. %(order)s issued for train %(train)s.")
        case Note.ORDER_HANDED_OVER:
            line = _("Written order no. %(order)s handed over.")
        case Note.ORDER_DICTATED:
            line = _("Written order no. %(order)s dictated.")
        case Note.ORDER_CANCELLED:
            line = _("Written order no. %(order)s cancelled.")
        case Note.FORM_FILLED:
            line = _("Form %(number)s filled in.")
        case _:
            line = _("Phrase %(number)s used.")
    return line % entry


def describe_kinds() -> None:
    for kind in Note:
        describe_kind(kind, describe)
