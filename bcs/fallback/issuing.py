"""The slip for a stored or a composed message, and its running number."""

from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.catalogue.composing import compose
from bcs.catalogue.editions import current_edition, edition_numbered
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected
from bcs.fallback.models import IssuedForm
from bcs.fallback.open_forms import open_form
from bcs.fallback.slips import Slip
from bcs.journal._past import Past, link_at
from bcs.journal.appending import id_reused, writing
from bcs.journal.messages import Draft, repeated, require_on_link
from bcs.journal.messages import trial as trial
from bcs.journal.models import Entry
from bcs.network.access import desk_on
from bcs.network.models import Link, Operator, Station


def stored_slip(link: Link, entry: Entry) -> Slip:
    """From what the entry froze and from its own edition, so that no later edit reaches it."""
    data, link = entry.message, link_at(link, entry.seq)
    issued = _issued_as(entry)
    fields = known_edition(data["edition"]).by_key[data["key"]].fields if data["unspoken"] else ()
    operator, at = entry.operator, entry.happened_at
    if entry.is_recorded:  # the entry's own operator is whoever wrote it down
        operator, at = (issued.operator, issued.at) if issued else (data["signed_by"], at)
    return Slip(
        link=link.slug,
        route=link.route(entry.sender),
        languages=link.languages,
        id=entry.uuid,
        number=entry.number,
        edition=data["edition"],
        values=data["fields"],
        text=data["text"],
        origin=data["origin"],
        unspoken=[field for field in fields if field.name in data["unspoken"]],
        at=at,
        operator=operator,
        serial=str(issued.serial) if issued else "",
        is_vouched_for=bool(issued) or not entry.is_recorded,
        is_with_a_party=entry.is_with_a_party,
    )


def _issued_as(entry: Entry) -> IssuedForm | None:
    same = IssuedForm.objects.filter(
        id=entry.uuid, link=entry.link_id, station=entry.sender, number=entry.number
    )
    issued = same.first()
    return issued if issued and issued.fields == entry.message["fields"] else None


def issue_stored(link: Link, reader: Operator, entry: Entry) -> Slip:
    """Only the sender's desk uses up a number: a gap would look like a lost fax."""
    slip = stored_slip(link, entry)
    if slip.serial or not slip.is_vouched_for or reader.desk != entry.sender:
        return slip
    return _numbered(link, slip, is_settled=True)


def composed_slip(link: Link, operator: Operator, draft: Draft) -> Slip:
    """Stores nothing. A message whose form has been made keeps that form's time and edition."""
    station = desk_on(link, operator)
    if issued := IssuedForm.objects.filter(id=draft.id).first():
        if (issued.link_id, issued.station_id) != (link.pk, station):
            raise id_reused(draft.id)
        slip = issued_slip(link, issued)
        again = _compose(link, station, known_edition(issued.edition), draft, issued.at, "")
        if (again.number, again.values) != (slip.number, slip.values):
            raise id_reused(draft.id)
        return slip
    now = timezone.now()
    return _compose(link, station, current_edition(now), draft, now, operator.full_name)


def issued_slip(link: Link, issued: IssuedForm) -> Slip:
    draft = Draft(issued.number, issued.fields, issued.id)
    catalogue, link = known_edition(issued.edition), Past.of(link).link_on(issued.at)
    slip = _compose(link, issued.station_id, catalogue, draft, issued.at, issued.operator)
    return replace(slip, serial=str(issued.serial))


def issue_composed(link: Link, operator: Operator, draft: Draft) -> Slip:
    with writing(link, operator) as journal:
        if entry := repeated(journal, draft, journal.station):  # it did get through, after all
            return issue_stored(link, operator, entry)
        journal.require_duty()
        slip = composed_slip(link, operator, draft)
        open_form(journal, slip, known_edition(slip.edition).find(slip.number).act)
        return slip if slip.serial else _numbered(link, slip, is_settled=False)


def known_edition(number: int) -> Catalogue:
    catalogue = edition_numbered(number)
    if catalogue is None:
        detail = _("The catalogue has no edition %(number)s.") % {"number": number}
        raise Rejected(422, "unknown_edition", detail)
    return catalogue


def _compose(
    link: Link, station: str, catalogue: Catalogue, draft: Draft, at: datetime, operator: str
) -> Slip:
    phonogram = catalogue.find(draft.number)
    require_on_link(link, phonogram)
    route = link.route(station)
    return Slip.of(
        compose(phonogram, draft.fields, route, at),
        link=link.slug,
        route=route,
        languages=link.languages,
        id=draft.id,
        edition=catalogue.edition,
        at=at,
        operator=operator,
    )


@transaction.atomic
def _numbered(link: Link, slip: Slip, *, is_settled: bool) -> Slip:
    station = Station.objects.select_for_update(no_key=True).get(pk=slip.route.sender_slug)
    last = IssuedForm.objects.filter(station=station).aggregate(last=Max("serial"))["last"]
    issued, _created = IssuedForm.objects.get_or_create(
        id=slip.id,
        defaults={
            "link": link,
            "station": station,
            "serial": (last or 0) + 1,
            "edition": slip.edition,
            "number": slip.number,
            "fields": dict(slip.values),
            "operator": slip.operator,
            "at": slip.at,
            "is_settled": is_settled,
        },
    )
    is_same = (issued.station_id, issued.number, issued.fields) == (
        station.pk,
        slip.number,
        slip.values,
    )
    return replace(slip, serial=str(issued.serial)) if is_same else slip
