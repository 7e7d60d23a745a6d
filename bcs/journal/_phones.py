"""The telephone numbers that were given with messages, for the station that took them."""

from collections.abc import Collection

from bcs.network.models import Link, PhoneNumber


def phones_of(link: Link, station: str | None, seqs: Collection[int]) -> dict[int, str]:
    if not (station and seqs):
        return {}
    rows = PhoneNumber.objects.filter(link=link, station=station, seq__in=seqs).order_by("pk")
    found: dict[int, list[str]] = {}
    for seq, number in rows.values_list("seq", "number"):
        found.setdefault(seq, []).append(number)
    return {seq: ", ".join(numbers) for seq, numbers in found.items()}
