"""A train and a closure as the day's plan has them. Plain data."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from bcs.rules import Line
from bcs.rules.values import minutes, minutes_after
from bcs.timetable._schedule import Path, TrainKind

ChangeKind = Literal["extra", "restored", "light_engine", "cancelled"]
_SURELY_THE_SAME_RUN = 6 * 60  # minutes from its path, or from the delay that was reported


def late_from(line: Line, kind: TrainKind) -> int:
    """The delay that the rulebook wants reported. A train of no known kind may carry passengers."""
    passenger, freight = line.delay_passenger_minutes, line.delay_freight_minutes
    by_kind = {"passenger": passenger, "": min(passenger, freight)}
    return max(by_kind.get(kind, freight), 1)


@dataclass(frozen=True, slots=True)
class Change:
    """What a notice changed about a train, as a bulletin would repeat it."""

    seq: int  # of the notice that first said so
    kind: ChangeKind
    stretch: tuple[str, str]  # as it was typed
    in_bulletins_of: frozenset[str] = frozenset()  # stations


@dataclass(frozen=True, slots=True)
class TrainData:
    seq: int
    values: Mapping[str, str]  # the message's fields
    at: datetime

    def exceeds(self, longest_metres: int | None) -> bool:
        length = self.values.get("length", "")
        return bool(longest_metres and length.isdecimal() and int(length) > longest_metres)


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class PlannedTrain:
    """One run of a train. With no `path`, it is extra, or only messages have named it."""

    train: str  # its present number
    origin: str  # empty while its direction is not known
    day: date  # in the link's zone
    path: Path | None = None
    # With no path: the time within which it is looked for.
    window: tuple[datetime, datetime] | None = None
    is_extra: bool = False
    is_cancelled: bool = False
    # Cancelled between these places, of which BCS cannot tell whether the section lies between.
    perhaps_cancelled: tuple[str, str] | None = None
    is_light_engine: bool = False
    former_trains: tuple[str, ...] = ()
    # A number that it has from another place on, which may lie before or beyond the section.
    other_number: tuple[str, str] | None = None  # the number, and that place as it was typed
    relief_of: str = ""
    load_of: str = ""
    changes: tuple[Change, ...] = ()
    reported_delay: int | None = None  # minutes, by the last delay message; negative if early
    is_reported_since_leaving: bool = False
    forecast: datetime | None = None  # a departure time that was given since
    data: TrainData | None = None
    departed_at: datetime | None = None
    said_on_time: bool = False  # its departure report named no time
    stabled_at: datetime | None = None  # at the passing place, from where it may yet go on
    last_at_the_place: datetime | None = None  # when it was stabled, or has checked in there since
    arrived_at: datetime | None = None

    @property
    def is_planned(self) -> bool:
        return self.path is not None or self.is_extra or bool(self.changes)

    @property
    def has_run(self) -> bool:
        return bool(self.departed_at or self.arrived_at)

    @property
    def is_waiting(self) -> bool:
        return self.is_planned and not (self.has_run or self.stabled_at)

    @property
    def kind(self) -> TrainKind:
        if self.is_light_engine:
            return "other"
        return self.path.kind if self.path else ""

    @property
    def delay(self) -> int | None:
        """The latest that a message has said or implied, in minutes. Never a guess."""
        if self.is_reported_since_leaving:
            return self.reported_delay
        if self.said_on_time:
            return 0
        named = self.departed_at or self.forecast
        return self.minutes_late_at(named) if named and self.path else self.reported_delay

    @property
    def expected(self) -> datetime | None:
        """Its departure, as far as is known."""
        named = self.departed_at or self.forecast
        if named or self.path is None:
            return named
        delay = self.reported_delay
        return self.path.departs + minutes(delay) if delay else self.path.departs

    @property
    def due_by(self) -> datetime:
        """After this it is overdue."""
        due = self.expected or (self.window and self.window[1])
        assert due
        return due

    @property
    def late_after(self) -> datetime:
        """A train that was said to be early, and has not come, may still keep to its path."""
        return max(self.due_by, self.path.departs) if self.path else self.due_by

    def may_be_another_days(self, late: int) -> bool:
        """A run so far from its time may as well be the day before's, or the next day's."""
        return min(abs(late), abs(late - (self.reported_delay or 0))) > _SURELY_THE_SAME_RUN

    def minutes_late_at(self, moment: datetime) -> int:
        assert self.path
        return minutes_after(self.path.departs, moment)


@dataclass(frozen=True, slots=True)
class AnnouncedClosure:
    seq: int
    station: str
    begins: datetime
    ends: datetime
    values: Mapping[str, str]  # the message's fields
    begun_by: int | None = None  # the entry that closed the line for it
    is_called_off: bool = False
