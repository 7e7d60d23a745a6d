"""Logging that a phrase was spoken or a form filled in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID, uuid4

from django.utils.translation import gettext as _

from bcs.catalogue.composing import compose, read_values
from bcs.catalogue.editions import edition_numbered, edition_to_use
from bcs.core.errors import Rejected
from bcs.journal.appending import Stored, id_reused, writing
from bcs.journal.messages import require_on_link
from bcs.journal.models import Entry
from bcs.network.models import Link, Operator
from bcs.orders.checking import head_fields, line_faults, require_wording_seen
from bcs.orders.drafting import forms_of
from bcs.orders.issuing import frozen
from bcs.orders.kinds import Book, Note
from bcs.orders.payloads import PhraseData, SignatureLabels, TypedPhrase
from bcs.phrasing import Clock, train_digits


@dataclass(frozen=True)
class Use:
    book: Book
    number: str
    fields: Mapping[str, str]
    train: str = ""  # whom it concerns, where the sentence names no train
    id: UUID = field(default_factory=uuid4)
    edition: int | None = None


def note_use(link: Link, operator: Operator, use: Use, now: datetime | None = None) -> Stored:
    is_form = use.book == Book.FORMS
    typed: TypedPhrase = {
        "book": use.book,
        "number": use.number,
        "fields": {**use.fields},
        "train": use.train,
    }
    with writing(link, operator, now) as journal:
        if earlier := Entry.objects.filter(uuid=use.id).first():
            same_desk = (earlier.link_id, earlier.sender) == (link.pk, journal.station)
            is_phrase = earlier.kind in (Note.FORM_FILLED, Note.PHRASE_USED)
            if same_desk and is_phrase and earlier.payload(PhraseData)["typed"] == typed:
                return Stored(earlier, created=False)
            raise id_reused(use.id)
        journal.require_duty()
        catalogue = edition_to_use(journal.now)
        seen = edition_numbered(use.edition or 0) or catalogue
        key = seen.find(use.number, use.book).key
        text = catalogue.by_key.get(key)
        if text is None or text.retired:
            detail = _("Message %(number)s has been retired.") % {"number": use.number.strip()}
            raise Rejected(422, "retired_type", detail)
        require_on_link(link, text)
        require_wording_seen(catalogue, use.edition, [key])
        composition = compose(text, use.fields, link.route(journal.station), journal.now)
        for code, name, why in line_faults(link, composition):
            # A driver may well report something that lies beyond this line.
            if code != "position_off_line":
                raise Rejected(422, code, why, fields={name: why})

        train = composition.values.get("train", "")
        if use.train:
            clock = Clock(journal.now, link.tzinfo)
            given = read_values(head_fields()[:1], {"train": use.train}, clock)["train"]
            train = train or given
        labels: SignatureLabels = {"labels": _signature_labels(link)} if is_form else {}
        data: PhraseData = {
            **frozen(composition),
            "book": use.book,
            "edition": catalogue.edition,
            "typed": typed,
            "train": train,
            "source": text.source,
            **labels,
        }
        kind = Note.FORM_FILLED if is_form else Note.PHRASE_USED
        entry = journal.add(kind, data, uuid=use.id, train=train_digits(train))
        return Stored(entry, created=True)


def _signature_labels(link: Link) -> dict[str, dict[str, str]]:
    return {
        role: form.labels.get(f"form_{role}", form.labels[role])
        for form in forms_of(link)[:1]
        for role in ("driver", "operator")
    }
