"""Entering a message that was passed by fax, e-mail or telephone, once only."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from django.utils.translation import gettext as _

from bcs.catalogue.composing import compose, read_values
from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected
from bcs.fallback.duplicates import LOGS_DIFFER, REPEATED_WITHIN, parts, twin_of
from bcs.fallback.issuing import known_edition
from bcs.fallback.models import Repetition
from bcs.fallback.open_forms import settle_form
from bcs.journal.appending import Journal, Stored, writing
from bcs.journal.messages import (
    Draft,
    Passage,
    append_message,
    carry,
    keep_phone,
    repeated,
    require_as_on_its_form,
)
from bcs.journal.models import Entry
from bcs.journal.reading import entry_with_id, message_at
from bcs.network.models import Link, Operator
from bcs.phrasing import Clock, Field, FieldType

CLOCKS_DIFFER = timedelta(minutes=2)
_EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
_SIGNED_BY = Field("signed_by", FieldType.TEXT, optional=True)


def record(
    link: Link, operator: Operator, draft: Draft, passage: Passage, now: datetime | None = None
) -> Stored:
    """No rule refuses it: the journal flags a conflict, and asks both desks to confirm."""
    with writing(link, operator, now) as journal:
        journal.require_duty()
        passage = _checked(journal, passage)
        if earlier := repeated(journal, draft, passage.sender):
            stored = Stored(earlier, created=False)
            _keep_phone_of_repeat(journal, earlier, draft)
        elif draft.edition is None:
            stored = _enter(journal, current_edition(passage.happened_at), draft, passage)
        else:
            stored = _enter(journal, known_edition(draft.edition), draft, passage)
        if stored.created:
            _enter_what_was_no_repetition(journal, stored.entry)
        settle_form(journal, draft.id)
    carry(link, operator, stored.entry, draft, now)
    return stored


def _keep_phone_of_repeat(journal: Journal, earlier: Entry, draft: Draft) -> None:
    """The neighbour may have recorded it first, from a form, which has no telephone number."""
    phonogram = known_edition(earlier.message["edition"]).by_key[earlier.message["key"]]
    if phonogram.phone_fields:
        route = journal.link.route(earlier.sender)
        keep_phone(journal, earlier, compose(phonogram, draft.fields, route, earlier.happened_at))


def _enter(journal: Journal, catalogue: Catalogue, draft: Draft, passage: Passage) -> Stored:
    route = journal.link.route(passage.sender)
    said = compose(catalogue.find(draft.number), draft.fields, route, passage.happened_at)
    require_as_on_its_form(journal, draft.id, said)
    twin = twin_of(journal, said, passage)
    if twin is None:
        Repetition.objects.filter(link=journal.link, id=draft.id).delete()
        return Stored(append_message(journal, catalogue, draft, passage), created=True)
    keep_phone(journal, twin, said)
    kept = {
        "link": journal.link,
        "twin": twin.seq,
        "sender": passage.sender,
        "edition": catalogue.edition,
        "number": draft.number.strip(),
        "fields": dict(said.values),
        "channel": passage.channel,
        "signed_by": passage.signed_by,
        "happened_at": passage.happened_at,
    }
    Repetition.objects.get_or_create(id=draft.id, defaults=kept)
    return Stored(twin, created=False)


def _enter_what_was_no_repetition(journal: Journal, news: Entry) -> None:
    """Grant, grant, and only then the revocation between them: the second grant was real."""
    reach = REPEATED_WITHIN + LOGS_DIFFER
    near = Repetition.objects.filter(
        link=journal.link,
        happened_at__range=(news.happened_at - reach, news.happened_at + reach),
    )
    entered = []
    for kept in near.order_by("happened_at"):
        draft = Draft(kept.number, kept.fields, kept.id)
        passage = Passage(kept.channel, kept.sender, kept.happened_at, kept.signed_by)
        is_parted = parts(news, message_at(journal.link, kept.twin), kept.happened_at)
        if is_parted and not entry_with_id(kept.id):
            entered.append(_enter(journal, known_edition(kept.edition), draft, passage))
    for stored in entered:
        if stored.created:
            _enter_what_was_no_repetition(journal, stored.entry)


def _checked(journal: Journal, passage: Passage) -> Passage:
    if passage.sender not in journal.link.ends:
        raise Rejected(422, "unknown_station", _("The sender is not a station of this link."))
    if passage.happened_at > journal.now + CLOCKS_DIFFER:
        raise Rejected(422, "in_the_future", _("That is in the future. Check the date and time."))
    if passage.happened_at < _EARLIEST:
        raise Rejected(422, "too_long_ago", _("That is too long ago. Check the date."))
    clock = Clock(journal.now, journal.link.tzinfo)
    name = read_values([_SIGNED_BY], {"signed_by": passage.signed_by}, clock).get("signed_by", "")
    return replace(passage, signed_by=name, happened_at=min(passage.happened_at, journal.now))
