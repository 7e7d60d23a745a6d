"""The rows under a day's register: its planned trains that have no run."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from bcs.network.models import Link
from bcs.register import _plan_words
from bcs.register._planned import Comparison
from bcs.timetable._plan.trains import PlannedTrain


@dataclass(frozen=True)
class PlannedRow:
    train: str
    direction: str
    departs: datetime | None
    arrives: datetime | None
    remarks: list[str]
    warning: str
    is_cancelled: bool


def planned_rows(link: Link, plan: Comparison) -> list[PlannedRow]:
    return [_row(link, train) for train in plan.without_a_run()]


def _row(link: Link, train: PlannedTrain) -> PlannedRow:
    path, remarks = train.path, list(_plan_words.changes(train, train.train))
    if train.reported_delay and not train.is_cancelled:
        minutes = _plan_words.signed(train.reported_delay)
        remarks.append(_("reported delay: %(minutes)s min") % {"minutes": minutes})
    if path and path.remarks:
        remarks.append(path.remarks)
    return PlannedRow(
        train.train,
        _plan_words.direction(link, train.origin),
        path.departs if path else None,
        path.arrives if path and not train.is_extra else None,
        remarks,
        _plan_words.overlength(link, train),
        train.is_cancelled,
    )
