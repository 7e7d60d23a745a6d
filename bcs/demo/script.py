"""What happens in the demo's past. The trains and their times are made up."""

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
_NEIGHBOUR = {HODOS: ORISZENTPETER, ORISZENTPETER: HODOS, SOPRON: BAUMGARTEN, BAUMGARTEN: SOPRON}


def _under_block(departs: int, origin: str, train: str, *, waits: int = 0) -> list[Cue]:
    other, asked = _NEIGHBOUR[origin], departs - 4 - waits
    return [
        _cue(asked + 0.2, origin, "request", train=train),
        *([_cue(asked + 0.6, other, "wait", train=train)] if waits else []),
        _cue(departs - 3.3, other, "grant", train=train),
        _cue(departs + 0.4, origin, "departed", train=train),
        _cue(departs + 7.3, other, "block-clear", train=train),
    ]


def _by_reports(departs: int, origin: str, train: str, *, waits: int = 0) -> list[Cue]:
    other, asked = _NEIGHBOUR[origin], departs - 4 - waits
    return [
        _cue(asked + 0.3, origin, "obb-offer", train=train),
        *([_cue(asked + 0.7, other, "obb-wait", train=train)] if waits else []),
        _cue(departs - 3.2, other, "obb-accept", train=train),
        _cue(departs - 2.5, origin, "obb-expected-departure", train=train, time=departs),
        _cue(departs + 0.3, origin, "obb-departed", train=train),
        _cue(departs + 9.2, other, "obb-arrived", train=train),
        _cue(departs + 9.6, origin, "obb-read-back", train=train),
    ]


_SLOW = {"km_from": "68.700", "km_to": "68.950", "speed": "50"}
_HODOS_LINE = [
    *_under_block(12, ORISZENTPETER, "42021"),
    *_under_block(34, HODOS, "9521"),
    _cue(44, ORISZENTPETER, "delay", train="IC 246", minutes="12"),
    *_under_block(58, ORISZENTPETER, "9522", waits=5),
    _cue(72.2, HODOS, "request-banker", train="47610"),
    _cue(72.8, ORISZENTPETER, "grant-banker", train="47610"),
    _cue(76.3, HODOS, "departed", train="47610"),
    _cue(85.2, ORISZENTPETER, "arrived", train="47610"),
    _cue(89.5, HODOS, "banker-returned", train="47610"),
    *_under_block(102, ORISZENTPETER, "IC 246"),
    _cue(118.2, HODOS, "request-shunting", km="68.900", from_time=120, to_time=135),
    _cue(118.9, ORISZENTPETER, "grant-shunting", km="68.900", from_time=120, to_time=135),
    _cue(132.4, HODOS, "shunting-ended"),
    *_under_block(146, HODOS, "42020"),
    *_under_block(166, ORISZENTPETER, "45233"),
    _cue(182.3, HODOS, "planned-closure", order="214"),
    _cue(
        185.2,
        HODOS,
        "request-trip",
        train="90412",
        vehicle="work",
        time=188,
        km="68.800",
        return_time=222,
    ),
    _cue(186.1, ORISZENTPETER, "grant-trip", train="90412", vehicle="work", km="68.800"),
    _cue(188.4, HODOS, "departed", train="90412", vehicle="work"),
    _cue(219.3, HODOS, "arrived", train="90412", vehicle="work"),
    _cue(225.5, HODOS, "planned-closure-ended-slow", order="214", **_SLOW),
    *_under_block(236, ORISZENTPETER, "9524"),
    *_under_block(258, HODOS, "IC 247"),
    _cue(270.4, HODOS, "slow-order-line-lifted", **_SLOW),
    *_under_block(284, HODOS, "9523", waits=6),
    *_under_block(310, ORISZENTPETER, "42023"),
]
_SOPRON_LINE = [
    *_by_reports(15, SOPRON, "7712"),
    *_by_reports(45, BAUMGARTEN, "7713"),
    *_by_reports(75, SOPRON, "7714"),
    *_by_reports(105, BAUMGARTEN, "7715", waits=4),
    _cue(122.3, BAUMGARTEN, "obb-closed", track="1"),
    _cue(128, BAUMGARTEN, "delay", train="7717", minutes="10"),
    _cue(149.6, BAUMGARTEN, "obb-closure-lifted", track="1"),
    *_by_reports(157, SOPRON, "7716"),
    *_by_reports(176, BAUMGARTEN, "7717"),
    *_by_reports(200, SOPRON, "44105"),
    *_by_reports(225, BAUMGARTEN, "7719"),
    *_by_reports(255, SOPRON, "7718"),
    *_by_reports(285, BAUMGARTEN, "7721", waits=3),
    *_by_reports(312, SOPRON, "7720"),
]
SCRIPTS: Mapping[str, list[Cue]] = {
    "hodos-oriszentpeter": _HODOS_LINE,
    "sopron-baumgarten": _SOPRON_LINE,
}
