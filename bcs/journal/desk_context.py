"""The parts of a link's state that no message on that link changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from django.conf import settings
from django.db.models import Q

from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import Catalogue
from bcs.core.prepared import Prepared
from bcs.journal._other_links import line_in_context, other_heads
from bcs.journal.as_json import DutyJson, MessageElsewhereJson
from bcs.journal.models import Unacknowledged
from bcs.journal.reading import NEWEST_WAITING, waiting_emergencies
from bcs.network.models import SIMULATOR_PREFIX, Duty, Link, Operator
from bcs.rules import Line

_duties = Prepared(
    lambda a, b: Duty.objects.filter(
        Q(station=a) | Q(station=b), operator__is_active=True
    ).select_related("operator")
)
_waiting_elsewhere = Prepared(
    lambda station, link: (
        Unacknowledged.objects.filter(receiver=station)
        .exclude(link=link)
        .order_by("-entry")
        .values_list("link__slug", flat=True)[: 5 * NEWEST_WAITING]
    )
)
_heads_elsewhere = Prepared(lambda *key: other_heads(*key).values_list("link__slug", "seq"))


@dataclass(frozen=True, slots=True)
class DeskContext:
    link: Link
    station: str | None  # the reader's
    seq: int  # where the journal ended before these were read
    read_at: datetime
    catalogue: Catalogue
    holds_desk: bool
    duty: Mapping[str, DutyJson | None]  # by station
    waiting_elsewhere: Mapping[str, Literal["message", "emergency"]]  # by link
    emergencies_elsewhere: Sequence[MessageElsewhereJson] = ()  # those that wait
    seqs_elsewhere: Mapping[str, int] = field(default_factory=dict)  # where those journals end
    line_in_context: Line | None = None

    @property
    def line(self) -> Line:
        return self.line_in_context or self.link.line

    @property
    def unstaffed(self) -> list[str]:
        return [station for station, duty in self.duty.items() if duty is None]


def read_desk_context(link: Link, reader: Operator, seq: int, now: datetime) -> DeskContext:
    station = reader.desk
    duties = {duty.station_id: duty for duty in _duties(*link.ends)}
    elsewhere: dict[str, Literal["message", "emergency"]] = dict.fromkeys(
        _waiting_elsewhere(station, link.pk) if station else (), "message"
    )
    emergencies: list[MessageElsewhereJson] = [
        {**each.to_message_json(each.link), "link": each.link.slug}
        for each in (waiting_emergencies(station) if station and elsewhere else ())
        if each.link_id != link.pk
    ]
    elsewhere.update({each["link"]: "emergency" for each in emergencies})
    return DeskContext(
        link,
        station,
        seq,
        read_at=now,
        catalogue=current_edition(now),
        holds_desk=station in duties and duties[station].operator_id == reader.pk,
        duty={end: describe_duty(duties.get(end), now) for end in link.ends},
        waiting_elsewhere=elsewhere,
        emergencies_elsewhere=emergencies,
        seqs_elsewhere=dict(_heads_elsewhere(station, link.pk)) if station else {},
        line_in_context=line_in_context(link),
    )


def describe_duty(duty: Duty | None, now: datetime) -> DutyJson | None:
    if duty is None:
        return None
    simulated = duty.operator.is_demo and duty.operator.username.startswith(SIMULATOR_PREFIX)
    return {
        "operator": duty.operator.full_name,
        "since": duty.since.isoformat(),
        "connected": simulated or is_connected(duty.seen_at, now),
        "simulated": simulated,
    }


def is_connected(seen_at: datetime | None, now: datetime) -> bool:
    grace = timedelta(seconds=3 * settings.BCS_HEARTBEAT_SECONDS)
    return seen_at is not None and now - seen_at < grace
