"""What happens in the demo's past beside its trains. All of it is made up."""

from collections.abc import Mapping
from dataclasses import dataclass

MINUTES = 330


@dataclass(frozen=True)
class Cue:
    minute: float  # from the start
    station: str
    key: str  # of a message type
    values: Mapping[str, str | float]  # a number is a time, in minutes from the start


def _cue(minute: float, station: str, key: str, **values: str | float) -> Cue:
    return Cue(minute, station, key, values)


HODOS, ORISZENTPETER, SOPRON, BAUMGARTEN = "hodos", "oriszentpeter", "sopron", "baumgarten"

_SLOW = {"km_from": "68.700", "km_to": "68.950", "speed": "50"}
_TRIP = {"train": "90412", "vehicle": "work"}
_HODOS_LINE = [
    _cue(118.2, HODOS, "request-shunting", km="68.900", from_time=120, to_time=130),
    _cue(118.9, ORISZENTPETER, "grant-shunting", km="68.900", from_time=120, to_time=130),
    _cue(127.4, HODOS, "shunting-ended"),
    _cue(182.3, HODOS, "planned-closure", order="214"),
    _cue(185.2, HODOS, "request-trip", time=188, km="68.800", return_time=212, **_TRIP),
    _cue(186.1, ORISZENTPETER, "grant-trip", km="68.800", **_TRIP),
    _cue(188.4, HODOS, "departed", **_TRIP),
    _cue(209.3, HODOS, "arrived", **_TRIP),
    _cue(212.5, HODOS, "planned-closure-ended-slow", order="214", **_SLOW),
    _cue(270.4, HODOS, "slow-order-line-lifted", **_SLOW),
]
_SOPRON_LINE = [
    _cue(122.3, BAUMGARTEN, "obb-closed", track="1"),
    _cue(139.6, BAUMGARTEN, "obb-closure-lifted", track="1"),
]
SCRIPTS: Mapping[str, list[Cue]] = {
    "hodos-oriszentpeter": _HODOS_LINE,
    "sopron-baumgarten": _SOPRON_LINE,
}
# From which minute to which the work above leaves no room for a train.
BLOCKED: Mapping[str, list[tuple[int, int]]] = {
    "hodos-oriszentpeter": [(118, 128), (182, 213)],
    "sopron-baumgarten": [(122, 140)],
}
