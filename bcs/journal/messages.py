"""Sending a message, and recording one that was passed by other means."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID, uuid4, uuid5

from django.db import DatabaseError, transaction
from django.utils.translation import gettext as _

from bcs.catalogue.composing import Composition, compose, read_values
from bcs.catalogue.editions import edition_numbered, edition_to_use
from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.core.errors import Rejected
from bcs.journal.appending import Journal, Stored, id_reused, writing
from bcs.journal.models import Entry, Kind
from bcs.journal.payloads import FormMadeData, MessageData
from bcs.journal.reading import entries_at, entry_with_id, newest_waiting, waiting_act
from bcs.journal.remarks import read_remark
from bcs.journal.retired_types import is_usable
from bcs.network.access import desk_on
from bcs.network.models import Link, Operator, PhoneNumber
from bcs.phrasing import Clock, FieldType, train_digits
from bcs.rules import ACTS, RULES_VERSION, Accepted, Act
from bcs.rules import Kind as ActKind
from bcs.rules.acts import REVOCATIONS
from bcs.rules.completeness import demanded_acts
from bcs.rules.state import Call

logger = logging.getLogger(__name__)

# Each is told, within the sending transaction, of a call that has just been read back correctly.
WHEN_READ_BACK: list[Callable[[Journal, Call], object]] = []


@dataclass(frozen=True)
class Draft:
    """A message as the operator typed it."""

    number: str
    fields: Mapping[str, str]
    id: UUID = field(default_factory=uuid4)
    irregular: str | None = None  # the reason for insisting on a report
    about: int | None = None  # the message that it answers, where the operator chose one
    edition: int | None = None  # the edition whose wording the operator saw


@dataclass(frozen=True)
class Passage:
    """How a message went that did not go over BCS."""

    channel: str
    sender: str
    happened_at: datetime
    signed_by: str = ""


def send(link: Link, operator: Operator, draft: Draft, now: datetime | None = None) -> Stored:
    station = desk_on(link, operator)
    try:
        with writing(link, operator, now) as journal:
            journal.require_duty()
            catalogue = edition_to_use(journal.now)
            _require_wording_seen(catalogue, draft)
            calls = journal.state.calls
            stored = Stored(append_message(journal, catalogue, draft), created=True)
            for call in calls if stored.entry.act == Act.READ_BACK_RIGHT else ():
                for listener in WHEN_READ_BACK if call.seq == stored.entry.about else ():
                    listener(journal, call)
    except Rejected:
        # Ids are unique, so a repeat always ends here, and a new message is spared the query.
        if not (earlier := _stored_as(link, draft, station)):
            raise
        stored = Stored(earlier, created=False)
    carry(link, operator, stored.entry, draft, now)
    return stored


def carry(
    link: Link, operator: Operator, entry: Entry, draft: Draft, now: datetime | None = None
) -> None:
    """Enter the desk's own check-in or ready report on each of its other links that demands it.

    Each has its own lock. If this fails, that link only goes on refusing the train.
    """
    act, station = entry.act, entry.sender
    if not (act and ACTS[act].carried) or station != operator.desk:
        return
    if "carried_from" in entry.message:
        return
    passage = Passage(entry.channel, station, entry.happened_at, entry.signed_by)
    catalogue = edition_numbered(entry.message["edition"])
    for other in Link.objects.with_stations().exclude(pk=link.pk):
        if not (catalogue and station in other.ends and act in demanded_acts(other.line)):
            continue
        copy = Draft(entry.number, draft.fields, uuid5(entry.uuid, other.slug))
        try:
            with writing(other, operator, now) as journal:
                journal.require_duty()
                if not entry_with_id(copy.id):
                    how = passage if entry.is_recorded else None
                    append_message(journal, catalogue, copy, how, carried_from=link.slug)
        except (Rejected, DatabaseError) as error:
            logger.warning("Message %s was not carried to %s: %r", entry.uuid, other.slug, error)


def keep_phone(journal: Journal, entry: Entry, said: Composition) -> None:
    for number in said.phones.values():
        PhoneNumber.objects.get_or_create(
            link=journal.link,
            seq=entry.seq,
            station_id=entry.sender,
            number=number,
            defaults={"at": journal.now},
        )


def trial(link: Link, operator: Operator, draft: Draft) -> Entry | Rejected | None:
    """The entry that this draft already is, or else what BCS would say against sending it."""
    with writing(link, operator) as journal:
        if entry := repeated(journal, draft, journal.station):
            return entry
        try:
            journal.require_duty()
            append_message(journal, edition_to_use(journal.now), draft)
        except Rejected as rejected:
            return rejected
        finally:
            transaction.set_rollback(True)
    return None


def outcome(link: Link, operator: Operator, id: UUID) -> Entry | None:
    """The link's entry with this id. A commit holds the lock, so none is still under way."""
    with writing(link, operator):
        entry = entry_with_id(id)
        transaction.set_rollback(True)
    return entry if entry and entry.link_id == link.pk else None


def repeated(journal: Journal, draft: Draft, sender: str) -> Entry | None:
    """The entry that this draft has become already. Its id on anything else is refused."""
    return _stored_as(journal.link, draft, sender)


def _stored_as(link: Link, draft: Draft, sender: str) -> Entry | None:
    earlier = entry_with_id(draft.id)
    if earlier is None:
        return None
    same_route = (earlier.link_id, earlier.sender) == (link.pk, sender)
    if same_route and earlier.kind == Kind.MESSAGE and earlier.number == draft.number.strip():
        if earlier.message["typed"] == draft.fields:
            return earlier
        if catalogue := edition_numbered(earlier.message["edition"]):
            phonogram = catalogue.by_key[earlier.message["key"]]
            again = compose(phonogram, draft.fields, link.route(sender), earlier.happened_at)
            if again.values == earlier.message["fields"]:
                return earlier
    raise id_reused(draft.id)


def append_message(
    journal: Journal,
    catalogue: Catalogue,
    draft: Draft,
    passage: Passage | None = None,
    carried_from: str = "",
) -> Entry:
    link = journal.link
    sender = passage.sender if passage else journal.station
    happened_at = passage.happened_at if passage else journal.now
    phonogram = catalogue.find(draft.number)
    require_on_link(link, phonogram)
    composition = compose(phonogram, draft.fields, link.route(sender), happened_at)
    require_as_on_its_form(journal, draft.id, composition)

    signed_by = passage.signed_by if passage else journal.operator.family_name
    data = _frozen(composition, catalogue, draft, signed_by)
    if passage:
        data["channel"] = passage.channel
    if carried_from:
        data["carried_from"] = carried_from
    if draft.irregular is not None:
        data["irregular"] = read_remark("irregular", draft.irregular)
    train = composition.values.get("train")
    entry = journal.draft(
        Kind.MESSAGE,
        data,
        uuid=draft.id,
        sender=sender,
        receiver=link.neighbour_of(sender).slug,
        happened_at=happened_at,
        about=draft.about,
        number=phonogram.number,
        train=train_digits(train) if train else "",
    )

    decision = journal.decide(entry)
    if decision.marks:
        data["marks"] = list(decision.marks)
    if decision.conflict:
        data["conflict"] = {"code": decision.conflict.code, "params": {**decision.conflict.params}}
    else:
        data.pop("irregular", None)  # nothing stood in its way, so it is a regular report
    entry.about = _subject(journal, catalogue, entry, draft, decision)
    if not passage and _is_relayed(journal, phonogram.act, entry.train):
        data["relayed"] = True
    # The neighbour hears no call, but an authority shows that its permission has been read.
    is_heard = ACTS[phonogram.act].direction is None or phonogram.act == Act.AUTHORITY
    if is_heard and entry.about and _is_acknowledged_by_reply(journal, sender, entry.about):
        data["acknowledges"] = True
    if not (passage or is_usable(link, phonogram, entry.about)):
        detail = _("Message %(number)s has been retired.") % {"number": phonogram.number}
        raise Rejected(422, "retired_type", detail)
    journal.append(entry)
    keep_phone(journal, entry, composition)
    return entry


def require_as_on_its_form(journal: Journal, id: UUID, said: Composition) -> None:
    """A message under an open form's id closes that form, so it must be that form's message."""
    for form in entries_at(journal.link, {it.seq for it in journal.state.forms}):
        made = form.payload(FormMadeData)
        if made["form"] != str(id):
            continue
        if form.number != said.phonogram.number:
            raise id_reused(id)
        # An earlier release kept a word before the number, as in "VLAK 42020".
        given = [it for it in said.phonogram.fields if it.name in made["fields"]]
        trains = [it for it in given if it.type == FieldType.TRAIN]
        typed = {it.name: made["fields"][it.name] for it in trains}
        clock = Clock(journal.now, journal.link.tzinfo)
        if {**made["fields"], **read_values(trains, typed, clock)} != said.values:
            raise id_reused(id)


def require_on_link(link: Link, phonogram: Phonogram) -> None:
    if phonogram.belongs_to(link.rulebook_id):
        return
    words = {"number": phonogram.number, "link": link}
    if not link.line.has_track and ACTS[phonogram.act].kind is not ActKind.NOTICE:
        detail = _(
            "%(link)s share no track, so message %(number)s has no place here. "
            "Permissions go to the station at the other end of the section."
        )
    else:
        detail = _("Message %(number)s is not in the rulebook of %(link)s.")
    raise Rejected(409, "type_not_on_link", detail % words)


def _frozen(
    composition: Composition, catalogue: Catalogue, draft: Draft, signed_by: str
) -> MessageData:
    phonogram = composition.phonogram
    private = phonogram.phone_fields
    data: MessageData = {
        "key": phonogram.key,
        "act": phonogram.meaning["act"],
        "effect": phonogram.meaning["effect"],
        "rules": RULES_VERSION,
        "variant": phonogram.variant,
        "edition": catalogue.edition,
        "typed": {name: text for name, text in draft.fields.items() if name not in private},
        "fields": dict(composition.values),
        "unspoken": [it.name for it in phonogram.fields if not (it.spoken or it.name in private)],
        "text": dict(composition.text),
        "origin": dict(phonogram.origin),
        "signed_by": signed_by,
    }
    if direction := ACTS[phonogram.act].direction:
        data["direction"] = direction
    return data


def _subject(
    journal: Journal, catalogue: Catalogue, entry: Entry, draft: Draft, decision: Accepted
) -> int | None:
    """What a message answers: by the rules, else by the operator, else by the catalogue."""
    if decision.about is not None:
        if draft.about not in (None, decision.about):
            # The same train may have been asked for again since the operator looked.
            detail = _("The message that you are answering is no longer the open one. Look again.")
            raise Rejected(409, "answered_message_changed", detail)
        return decision.about
    if draft.about is not None:
        if not Entry.objects.filter(link=journal.link, seq=draft.about, kind=Kind.MESSAGE).exists():
            raise Rejected(422, "unknown_message", _("There is no such message to answer."))
        return draft.about
    for waiting in newest_waiting(journal.link, entry.sender):
        if _is_reply(catalogue, entry, waiting.entry):
            return waiting.seq
    return None


def _is_relayed(journal: Journal, act: Act, train: str) -> bool:
    """A crew's report that frees the section behind a train from the outer desk."""
    if act not in (Act.ARRIVED_AT_PLACE, Act.LEFT_PLACE):
        return False
    line = journal.link.line
    return any(each.relays_arrivals for each in line.places) and any(
        each.section == line.outer and each.is_inbound and train_digits(each.train) == train
        for each in journal.state.authorities
    )


def _is_acknowledged_by_reply(journal: Journal, receiver: str, seq: int) -> bool:
    # Acknowledging a revocation frees the section, while an answer may say that the train has left.
    return waiting_act(journal.link, receiver, seq) not in (None, *REVOCATIONS)


def _is_reply(catalogue: Catalogue, reply: Entry, question: Entry) -> bool:
    asked = catalogue.by_key.get(question.message["key"])
    if asked is None or reply.message["key"] not in asked.replies:
        return False
    given = question.message["fields"]
    shared = reply.message["fields"].keys() & given.keys() - {"time"}
    # With no value in common, nothing shows that it is this message that is being answered.
    return bool(shared) and all(reply.message["fields"][name] == given[name] for name in shared)


def _require_wording_seen(catalogue: Catalogue, draft: Draft) -> None:
    if draft.edition in (None, catalogue.edition):
        return
    seen = edition_numbered(draft.edition or 0)
    if seen is not None:
        then = seen.find(draft.number)
        now = catalogue.by_key.get(then.key)
        if now and (now.number, now.text, now.act) == (then.number, then.text, then.act):
            return
    detail = _("This message has changed in the catalogue. Read it again before you send it.")
    raise Rejected(409, "wording_changed", detail)
