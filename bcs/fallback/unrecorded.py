"""Forms of composed messages that the journal does not have yet."""

from typing import Any

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.fallback.issuing import issued_slip
from bcs.fallback.mailing import mails_about
from bcs.fallback.models import IssuedForm
from bcs.fallback.slips import Slip
from bcs.journal.appending import Journal
from bcs.journal.models import Entry
from bcs.network.models import Link

SHOWN = 50


def unrecorded_forms(link: Link, station: str) -> list[dict[str, Any]]:
    """In the shape of the offline log's lines."""
    in_journal = Exists(Entry.objects.filter(uuid=OuterRef("id")))
    waiting = IssuedForm.objects.filter(~in_journal, link=link, station=station, is_settled=False)
    lines = []
    for issued in waiting.order_by("serial")[:SHOWN]:
        try:
            slip = issued_slip(link, issued)
        except Rejected:  # the link has changed its rulebook since
            continue
        was_mailed = any(note.data["outcome"] == "sent" for note in mails_about(link, slip))
        lines.append(describe_slip(slip) | {"channel": "email" if was_mailed else "fax"})
    return lines


def require_all_recorded(journal: Journal, **_details: object) -> None:
    if unrecorded_forms(journal.link, journal.station):
        detail = _("Your desk has forms that are not recorded. Record or discard them first.")
        raise Rejected(409, "forms_not_recorded", detail)


def describe_slip(slip: Slip) -> dict[str, Any]:
    return {
        "id": str(slip.id),
        "link": slip.link,
        "from": slip.route.sender_slug,
        "type": slip.number,
        "fields": slip.values,
        "edition": slip.edition,
        "happened_at": slip.local_time.isoformat(),
        "signed_by": slip.operator,
        "text": slip.text,
        "origin": slip.origin,
        "serial": slip.serial,
    }
