"""One look at the database per heartbeat, for all the sockets of a process."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.desk.admitting import Admission, Ticket, still_valid
from bcs.journal.models import Head
from bcs.journal.overview import is_connected
from bcs.network.models import Duty, Link


@dataclass(frozen=True)
class Survey:
    valid: set[Ticket]
    edition: int
    seqs: Mapping[int, int]  # the last entry, by link id
    activity: Mapping[str, int]  # by station: rises whenever any of its links grows
    connected: frozenset[str]

    def outlook(self, link: Link, station: str | None) -> object:
        """Differs between two surveys when this reader's state frame would."""
        ends = self.connected.intersection(link.ends)
        return self.edition, ends, self.activity.get(station or link.station_a_id)


def survey(admissions: Collection[Admission]) -> Survey:
    now = timezone.now()
    valid = still_valid({each.ticket for each in admissions})
    present = {each.operator.pk for each in admissions if each.ticket in valid}
    Duty.objects.filter(operator__in=present).update(seen_at=now)

    seqs: dict[int, int] = {}
    activity: dict[str, int] = {}
    for link, seq, *ends in Head.objects.values_list(
        "link", "seq", "link__station_a", "link__station_b"
    ):
        seqs[link] = seq
        for end in ends:
            activity[end] = activity.get(end, 0) + seq
    connected = frozenset(
        station
        for station, seen_at in Duty.objects.values_list("station", "seen_at")
        if is_connected(seen_at, now)
    )
    return Survey(valid, current_edition(now).edition, seqs, activity, connected)
