"""Forms of composed messages that the journal does not have yet."""

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.fallback.as_json import FormJson, UnrecordedFormJson
from bcs.fallback.issuing import issued_slip
from bcs.fallback.mailing import MailData, mails_about
from bcs.fallback.models import IssuedForm
from bcs.fallback.slips import Slip
from bcs.journal.appending import Journal
from bcs.journal.models import Entry
from bcs.network.models import Link

SHOWN = 50


def unrecorded_forms(link: Link, station: str) -> list[UnrecordedFormJson]:
    """In the shape of the offline log's messages."""
    in_journal = Exists(Entry.objects.filter(uuid=OuterRef("id")))
    waiting = IssuedForm.objects.filter(~in_journal, link=link, station=station, is_settled=False)
    forms: list[UnrecordedFormJson] = []
    for issued in waiting.order_by("serial")[:SHOWN]:
        try:
            slip = issued_slip(link, issued)
        except Rejected:  # the link has changed its rulebook since
            continue
        outcomes = (each.payload(MailData)["outcome"] for each in mails_about(link, slip))
        forms.append({**describe_slip(slip), "channel": "email" if "sent" in outcomes else "fax"})
    return forms


def require_all_recorded(journal: Journal, **_details: object) -> None:
    if unrecorded_forms(journal.link, journal.station):
        detail = _("Your desk has forms that are not recorded. Record or discard them first.")
        raise Rejected(409, "forms_not_recorded", detail)


def describe_slip(slip: Slip) -> FormJson:
    return {
        "id": str(slip.id),
        "link": slip.link,
        "from": slip.route.sender_slug,
        "type": slip.number,
        "fields": dict(slip.values),
        "edition": slip.edition,
        "happened_at": slip.local_time.isoformat(),
        "signed_by": slip.operator,
        "text": dict(slip.text),
        "origin": dict(slip.origin),
        "serial": slip.serial,
    }
