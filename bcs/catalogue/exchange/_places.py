"""The stations that a railway's table may name: in its signature, or as the ends of its line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bcs.catalogue.exchange._rewording import escaped
from bcs.network.models import Link, Station

# The two ends, where their order says nothing: "between A and B", but not "from A to B".
_BOTH_ENDS = re.compile(r"\{station_a\}( \w+)? (in|i|és|und|and) \{station_b\}")
_END = re.compile(r"\{(station_[ab])\}")


@dataclass(frozen=True)
class Places:
    names: Sequence[str]  # of every station, in every language
    links: Sequence[tuple[Station, Station]]

    @classmethod
    def under(cls, rulebook: str) -> "Places":
        names = Station.objects.values_list("name", "names")
        links = Link.objects.with_stations()
        return cls(
            [each for name, others in names for each in (name, *others.values())],
            [(x.station_a, x.station_b) for x in links if rulebook in ("", x.rulebook_id)],
        )

    def spelled_out(self, ours: str, theirs: str, language: str) -> Iterator[str]:
        """Our text as each link sends it, if their sentence names an end of that link.

        The sender and the receiver stay fields: with a name, a row would serve one direction.
        """
        for link in self.links if _END.search(ours) else ():
            first, second = (each.place.name_in(language) for each in link)
            if any(name.casefold() in theirs.casefold() for name in (first, second)):
                yield _with_ends(ours, first, second)
                if len(_END.findall(ours)) == 2 * len(_BOTH_ENDS.findall(ours)):
                    yield _with_ends(ours, second, first)


def _with_ends(text: str, first: str, second: str) -> str:
    return _END.sub(lambda end: escaped(first if end[1] == "station_a" else second), text)
