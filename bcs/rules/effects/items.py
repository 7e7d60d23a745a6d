"""Making items from events, and keeping the state's lists short."""

from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, TypeVar

from bcs.rules.acts import ACTS, Role
from bcs.rules.events import Event, Message
from bcs.rules.state import Item, Permission
from bcs.rules.subjects import find, mover_of, predates
from bcs.rules.values import whole_minute

T = TypeVar("T", bound=Item)

LATEST = 8  # of what is merely announced, per station
_HOLDING = (Role.ALLOWS, Role.ENTERS, Role.FINDS, Role.BEGINS)


def stamp(moment: datetime) -> datetime:
    """The same instant whichever zone and precision a database returns it in."""
    return moment.astimezone(UTC).replace(microsecond=0)


def begun_by(event: Event, item_type: type[T], **details: Any) -> T:
    common: dict[str, Any] = {"seq": event.seq, "station": event.sender, "since": stamp(event.at)}
    if isinstance(event, Message):
        common |= {
            "act": str(event.act),
            "variant": event.variant,
            "train": mover_of(event),
            "values": dict(event.values),
        }
    return item_type(**common | details)


def without(items: tuple[T, ...], gone: Item | None) -> tuple[T, ...]:
    return tuple(item for item in items if item is not gone)


def changed(items: tuple[T, ...], target: Item | None, **changes: Any) -> tuple[T, ...]:
    return tuple(replace(item, **changes) if item is target else item for item in items)


def swapped(items: tuple[T, ...], old: Item, new: T) -> tuple[T, ...]:
    return tuple(new if item is old else item for item in items)


def affirmed(item: T, *moments: datetime) -> T:
    """It was said at these times too, so an end of the same minute may have come in between."""
    return replace(item, affirmed_at=max(item.affirmed_at or item.since, *moments).astimezone(UTC))


def superseded(items: tuple[T, ...], old: T | None, new: T, by: Message) -> tuple[T, ...]:
    """An older record leaves `old` alone, or the record of its end would end that as well."""
    if old is None:
        return (*items, new)
    if ACTS[by.act].role not in _HOLDING:
        return items if predates(by, old) else (*without(items, old), new)
    if by.recorded and by.at < whole_minute(old.since):
        return swapped(items, old, affirmed(old, by.at))
    return (*without(items, old), affirmed(new, by.at, old.affirmed_at or old.since))


def renewed(items: tuple[T, ...], new: T, by: Message, keep: int | None = None) -> tuple[T, ...]:
    """With `new` in place of its station's item for that train, and at most `keep` of theirs."""
    items = superseded(items, find(items, new.station, new.train), new, by)
    own = [item for item in items if item.station == new.station]
    return without(items, own[0]) if keep and len(own) > keep else items


def restated(item: T, by: Message) -> T:
    """A record says again that it began: only an end that is later still may end it."""
    if by.recorded:
        item = replace(item, since=max(item.since, stamp(by.at)))
    return affirmed(item, by.at) if by.recorded or stamp(by.at) > item.since else item


def voided(permissions: tuple[Permission, ...]) -> tuple[Permission, ...]:
    return tuple(replace(permission, void=True) for permission in permissions)


def voided_for(permissions: tuple[Permission, ...], train: str) -> tuple[Permission, ...]:
    return tuple(replace(each, void=True) if each.concerns(train) else each for each in permissions)
