"""Planned trains and delays in the reader's language."""

from collections.abc import Iterator
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from bcs.network.models import Link
from bcs.register._delays import Delay
from bcs.register.periods import clock
from bcs.register.words import end_name
from bcs.rules.values import same_train
from bcs.timetable._plan.trains import PlannedTrain


def direction(link: Link, origin: str) -> str:
    if not origin:
        return _("Direction unknown")
    return f"{end_name(link, origin)} → {end_name(link, link.neighbour_of(origin).slug)}"


def kind_name(kind: str) -> str:
    names = {
        "passenger": _("Passenger trains"),
        "freight": _("Freight trains"),
        "other": _("Other trains"),
    }
    return names.get(kind) or _("Kind not known")


def times(start: datetime, end: datetime | None, zone: ZoneInfo, day: date | None) -> str:
    first = clock(start, zone, day)
    return f"{first}–{clock(end, zone, start.astimezone(zone).date())}" if end else first


def changes(train: PlannedTrain, number: str) -> Iterator[str]:
    """What messages have changed about a train that is shown under this number."""
    if train.is_extra:
        yield _("extra train")
    if train.is_cancelled:
        yield _("cancelled train")
    elif train.perhaps_cancelled:
        first, last = train.perhaps_cancelled
        yield _("cancelled from %(first)s to %(last)s") % {"first": first, "last": last}
    if train.path and not same_train(train.path.train, number):
        yield _("in the timetable as %(train)s") % {"train": train.path.train}


def overlength(link: Link, train: PlannedTrain) -> str:
    limit = link.line.longest_train_metres
    if not (train.data and train.data.exceeds(limit)):
        return ""
    figures = {"length": train.data.values["length"], "limit": limit}
    return _("too long: %(length)s m, limit %(limit)s m") % figures


def signed(minutes: int) -> str:
    return f"{minutes:+}".replace("-", "\N{MINUS SIGN}") if minutes else "0"


def at_departure(delay: Delay) -> str:
    if delay.basis == "stated":
        return _("on time")
    if delay.departure is None:
        return "?" if delay.basis else "–" if delay.arrival_at_most is not None else ""
    return signed(delay.departure)


def at_arrival(delay: Delay) -> str:
    return "" if delay.arrival_at_most is None else f"(≤ {signed(delay.arrival_at_most)})"


def basis(delay: Delay) -> str:
    names = {"measured": _("time reported"), "stated": _("on time"), "doubtful": _("doubtful")}
    return names.get(delay.basis, "")
