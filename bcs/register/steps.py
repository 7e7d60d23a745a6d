"""What the registers keep of a journal entry."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Self
from zoneinfo import ZoneInfo

from bcs.journal.models import Entry, Kind
from bcs.rules import Act

RECEIPTS = (Kind.DELIVERY, Kind.ACKNOWLEDGEMENT)

# In these, `time` is when the thing was done. In a request it is only a plan.
_NAMES_ITS_TIME = {
    Act.DEPARTED,
    Act.ARRIVED,
    Act.SHUNTING_ENDED,
    Act.PLANNED_CLOSURE,
    Act.PLANNED_CLOSURE_ENDED,
    Act.UNPLANNED_CLOSURE,
    Act.UNPLANNED_CLOSURE_ENDED,
    Act.SLOW_ORDER,
    Act.SLOW_ORDER_LIFTED,
}


@dataclass(frozen=True, slots=True)
class Step:
    seq: int
    act: str  # for an entry that is no message, its kind
    station: str
    operator: str
    sent_at: datetime
    when: datetime  # the time that a report names, or else `sent_at`
    values: Mapping[str, str]
    is_irregular: bool
    is_recorded: bool

    @classmethod
    def of(cls, entry: Entry, zone: ZoneInfo) -> Self:
        is_message = entry.kind == Kind.MESSAGE
        data = entry.data if is_message else {}
        act, values = data.get("act", entry.kind), data.get("fields", {})
        is_recorded = "channel" in data
        named = _named_time(values, zone) if act in _NAMES_ITS_TIME else None
        return cls(
            seq=entry.seq,
            act=act,
            station=entry.sender,
            # Whoever records a message afterwards may sit at the other station.
            operator=data.get("signed_by", "") if is_recorded else entry.operator,
            sent_at=entry.happened_at,
            when=named or entry.happened_at,
            values=values,
            is_irregular="conflict" in data,
            is_recorded=is_recorded,
        )


def _named_time(values: Mapping[str, str], zone: ZoneInfo) -> datetime | None:
    if "time" not in values:
        return None
    named = datetime.fromisoformat(values["time"]).astimezone(zone)
    if "date" in values:
        named = datetime.combine(date.fromisoformat(values["date"]), named.time(), zone)
    return named.astimezone(UTC)
