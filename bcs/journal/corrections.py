"""What two desks agree on outside the catalogue: corrections, and the state after an outage."""

from collections.abc import Sequence
from datetime import datetime

from django.dispatch import Signal
from django.utils.translation import gettext as _

from bcs.catalogue.composing import read_values
from bcs.core.errors import Rejected
from bcs.journal.appending import writing
from bcs.journal.models import Entry, Kind
from bcs.journal.payloads import ConfirmationData, ProposalAnswerData, ProposalData, WhereaboutsData
from bcs.journal.remarks import read_remark
from bcs.network.models import Link, Operator
from bcs.phrasing import Clock, Field, FieldType, train_digits
from bcs.rules import RULES_VERSION

# Sent with `journal`, under its lock. A layer that holds unrecorded messages raises Rejected.
confirming = Signal()


def propose(
    link: Link,
    operator: Operator,
    reason: str,
    *,
    train: str = "",
    origin: str = "",
    lift_restrictions: bool = False,
    now: datetime | None = None,
    whereabouts: Sequence[WhereaboutsData] = (),
) -> Entry:
    """Propose that the section is free or, with `train`, occupied by that train alone.

    A link with a passing place needs the `whereabouts` of every train instead.
    """
    with writing(link, operator, now) as journal:
        journal.require_duty()
        clock = Clock(journal.now, link.tzinfo)
        if train:
            train = _read_train(train, clock)
            if origin not in link.ends:
                raise Rejected(422, "missing_field", _("Say which station the train left."))
        data: ProposalData = {
            "reason": read_remark("reason", reason),
            "train": train,
            "origin": origin if train else "",
            "lift_restrictions": lift_restrictions,
        }
        if whereabouts:
            data["whereabouts"] = [
                {**each, "train": _read_train(each["train"], clock)} for each in whereabouts
            ]
        return journal.add(Kind.PROPOSAL, data, train=train_digits(train) if train else "")


def _read_train(typed: str, clock: Clock) -> str:
    return read_values([Field("train", FieldType.TRAIN)], {"train": typed}, clock)["train"]


def answer_proposal(
    link: Link, operator: Operator, seq: int, *, confirmed: bool, now: datetime | None = None
) -> Entry:
    with writing(link, operator, now) as journal:
        journal.require_duty()
        data = ProposalAnswerData(confirmed=confirmed, rules=RULES_VERSION)
        return journal.add(Kind.PROPOSAL_ANSWER, data, about=seq)


def declare_outage(link: Link, operator: Operator, now: datetime | None = None) -> Entry:
    with writing(link, operator, now) as journal:
        journal.require_duty()
        return journal.add(Kind.OUTAGE, {})


def confirm_state(link: Link, operator: Operator, seen: int, now: datetime | None = None) -> Entry:
    """Confirm the state as it stood after entry `seen`, unless it has moved on since."""
    with writing(link, operator, now) as journal:
        journal.require_duty()
        confirming.send(Entry, journal=journal)
        journal.require_seen(seen)
        return journal.add(Kind.CONFIRMATION, ConfirmationData(seen=seen))
