"""Comparing the canonical values that messages carry."""

from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from bcs.phrasing import position_number, train_digits

WORK_VEHICLE = "work"


@lru_cache(maxsize=1024)
def _meaning(name: str, value: str) -> object:
    if not value:
        return None
    if name in {"train", "after_train"}:
        return train_digits(value)
    if name in {"km", "km_from", "km_to"}:
        return position_number(value)
    if name in {"time", "from_time", "to_time", "return_time"}:
        return datetime.fromisoformat(value)
    return "".join(value.split()).casefold()


def same(name: str, one: str, other: str) -> bool:
    """Whether two values of a field mean the same: "IC 246" is train "246"."""
    return one == other or _meaning(name, one) == _meaning(name, other)


def same_train(one: str, other: str) -> bool:
    return same("train", one, other)


def difference(
    one: Mapping[str, str], other: Mapping[str, str], names: Iterable[str] | None = None
) -> str | None:
    """The first field that both have, with different meanings."""
    for name in one if names is None else names:
        if name in one and name in other and not same(name, one[name], other[name]):
            return name
    return None


def instant(values: Mapping[str, str], name: str) -> datetime | None:
    return datetime.fromisoformat(values[name]).astimezone(UTC) if name in values else None


def moment_named(values: Mapping[str, str], zone: tzinfo | None = None) -> datetime | None:
    """A time is read as the one nearest to now, even beside a date. Only midnight is dated.

    Without a zone, it is an hour out if the clocks change before that date.
    """
    if "time" not in values:
        return None
    named = datetime.fromisoformat(values["time"])
    wall = (named.astimezone(zone) if zone else named).timetz()
    if values.get("date") and wall.replace(tzinfo=None) != time():
        named = datetime.combine(date.fromisoformat(values["date"]), wall)
    return named.astimezone(UTC)


def surely_after(one: datetime, other: datetime) -> bool:
    """A paper log gives whole minutes, and such a time may stand for any moment of its minute."""
    if whole_minute(one) == whole_minute(other) == other:
        return False
    return one > other


def whole_minute(moment: datetime) -> datetime:
    """Messages name whole minutes. In UTC, as local arithmetic fails when the clocks change."""
    return moment.astimezone(UTC).replace(second=0, microsecond=0)


def minutes_after(planned: datetime, moment: datetime) -> int:
    """As a clock shows them. Negative if `moment` is the earlier."""
    return (whole_minute(moment) - whole_minute(planned)) // minutes(1)


def minutes(count: int) -> timedelta:
    return timedelta(minutes=count)
