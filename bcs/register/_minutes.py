"""Where something that is known only to the minute belongs among that minute's other events."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from itertools import groupby
from typing import Protocol, TypeVar

from bcs.register.periods import has_seconds
from bcs.rules.values import whole_minute


class _Numbered(Protocol):
    @property
    def seq(self) -> int: ...


_Event = TypeVar("_Event", bound=_Numbered)


def placed_within_minutes(
    events: Iterable[_Event], time_of: Callable[[_Event], datetime]
) -> Iterator[_Event]:
    """From events in order of time. One without seconds follows what was stored before it.

    By its stored time, a faxed departure at 8:01 would come before its grant at 8:01:40.
    """
    for _minute, group in groupby(events, lambda event: whole_minute(time_of(event))):
        minute = list(group)
        placed = [event for event in minute if has_seconds(time_of(event))]
        for event in minute:
            if not has_seconds(time_of(event)):
                earlier = (place for place, other in enumerate(placed, 1) if other.seq <= event.seq)
                placed.insert(max(earlier, default=0), event)
        yield from placed
