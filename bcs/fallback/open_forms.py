"""A form that bears on the section leaves the state unconfirmed until it is settled."""

from uuid import UUID

from bcs.fallback.models import IssuedForm, Repetition
from bcs.fallback.slips import Slip
from bcs.journal.appending import Journal, writing
from bcs.journal.models import Kind
from bcs.journal.payloads import FormMadeData, FormSettledData
from bcs.network.models import Link, Operator
from bcs.phrasing import train_digits
from bcs.rules import ACTS, Act, Line, Role, is_emergency
from bcs.rules import Kind as ActKind
from bcs.rules.acts import REVOCATIONS
from bcs.rules.state import Item


def _bears_on_the_section(line: Line, slip: Slip, act: Act) -> bool:
    spec = ACTS[act]
    if act == Act.CLOSED_ELSEWHERE:
        return line.lies_between(slip.values.get("between", ""), slip.values.get("and", ""))
    is_authority = spec.kind is ActKind.AUTHORITY or act in REVOCATIONS
    return is_authority or is_emergency(act) or (spec.stops_all and spec.role is not Role.CLEARS)


def open_form(journal: Journal, slip: Slip, act: Act) -> None:
    """Also when a form that was discarded is made once more."""
    if not (journal.link.line.has_track and _bears_on_the_section(journal.link.line, slip, act)):
        return
    if _open(journal, slip.id) or _is_recorded_under_another_id(journal.link, slip.id):
        return
    IssuedForm.objects.filter(id=slip.id).update(is_settled=False)
    data: FormMadeData = {
        "form": str(slip.id),
        "fields": dict(slip.values),
        "text": dict(slip.text),
        "origin": dict(slip.origin),
    }
    journal.add(
        Kind.FORM_MADE, data, number=slip.number, train=train_digits(slip.values.get("train", ""))
    )


def settle_form(journal: Journal, id: UUID, *, discarded: bool = False) -> None:
    """The rules close a form by themselves only when its message is stored under its own id."""
    IssuedForm.objects.filter(link=journal.link, id=id).update(is_settled=True)
    if form := _open(journal, id):
        data = FormSettledData(form=str(id), discarded=discarded)
        journal.add(Kind.FORM_SETTLED, data, about=form.seq, number=form.values["number"])


def discard(link: Link, operator: Operator, id: UUID) -> bool:
    """Whether the station had such a form, neither recorded nor discarded."""
    with writing(link, operator) as journal:
        own = IssuedForm.objects.filter(link=link, station=journal.station, is_settled=False)
        if not own.filter(id=id).exists():
            return False
        if _open(journal, id):
            journal.require_duty()
        settle_form(journal, id, discarded=True)
        return True


def _open(journal: Journal, id: UUID) -> Item | None:
    return next((form for form in journal.state.forms if form.values["id"] == str(id)), None)


def _is_recorded_under_another_id(link: Link, id: UUID) -> bool:
    return Repetition.objects.filter(link=link, id=id).exists()
