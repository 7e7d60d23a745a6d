"""Which lines are searched, and how far."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from bcs.rules import Act, Line
from tests.safety.alphabet import BANKED, OPPOSING, PLAIN, WORK_TRIP, Bound, assistant, that
from tests.safety.world import ANYWHERE, EAST, STATIONS, WEST, Trouble

RULEBOOKS = Path(__file__).parents[2] / "fixtures" / "rulebooks.yaml"

# The settings that change who may enter or free the section.
SWITCHES = ("block", "conditional_acceptance", "opposing_move_protection", "running_signal")

_REACH = {WEST: ["0.000", "2.000"], EAST: ["9.000", "7.000"]}

_CLOSURE = (Act.UNPLANNED_CLOSURE,)
_DISRUPTIONS = (Act.PLANNED_CLOSURE, *_CLOSURE, Act.BLOCK_FAILED)
_DANGERS = (Act.EMERGENCY, Act.STOP_TRAIN, *_CLOSURE)
_HOLDS = (Act.GANG_OUT, Act.ORDER_REQUESTED, Act.SINGLE_VOLTAGE, Act.SERVICE_BREAK)

_FAILING = that(PLAIN, Trouble.FAILS)
_STALLING = that(PLAIN, Trouble.STOPS, Trouble.FAILS)
_DIVIDING = that(PLAIN, Trouble.DIVIDES)
_HELPER = assistant(PLAIN)

MIXED = Bound((PLAIN, BANKED, WORK_TRIP), _DISRUPTIONS, shunting=True)
CONTENDED = Bound((PLAIN, OPPOSING), _CLOSURE, open_matters=2)
HELD = Bound((PLAIN,), _HOLDS, open_matters=3)
UNWARNED = Bound((PLAIN,), (Act.GANG_OUT,), unwarned=True, open_matters=2)
OBSTACLE = Bound((PLAIN, WORK_TRIP), _DANGERS, shunting=True)
ASSISTED = Bound((_FAILING, _HELPER), _CLOSURE)
FETCHED = Bound((_FAILING, WORK_TRIP), _CLOSURE)
DIVIDED = Bound((_DIVIDING, _HELPER))
BEHIND_DIVIDED = Bound((_DIVIDING, OPPOSING))
BEHIND_STOPPED = Bound((that(PLAIN, Trouble.STOPS), OPPOSING))
MISTAKEN = Bound((that(PLAIN, Trouble.OVERLOOKED), OPPOSING))


class Plan(NamedTuple):
    name: str
    line: Line
    bound: Bound


def line(rulebook: str, **settings: Any) -> Line:
    return Line.build(STATIONS, "UTC", {**_shipped()[rulebook], "reach": _REACH, **settings})


@cache
def _shipped() -> dict[str, dict[str, Any]]:
    books = yaml.safe_load(RULEBOOKS.read_text(encoding="utf-8"))["rulebooks"]
    return {book["slug"]: book["settings"] for book in books}


def quick() -> Iterator[Plan]:
    hodos, obb, every_switch = line("hodos"), line("obb-v3"), _every_switch_on()
    yield Plan("hodos, mixed", hodos, MIXED)
    yield Plan("every switch on, mixed", every_switch, MIXED)
    yield Plan("hodos, contended", hodos, CONTENDED)
    yield Plan("obb-v3, contended", obb, CONTENDED)
    yield Plan("every switch on, held", every_switch, HELD)
    yield Plan("hodos, unwarned", hodos, UNWARNED)
    yield Plan("hodos, obstacle", hodos, OBSTACLE)
    yield Plan("hodos, assisted", hodos, ASSISTED)
    yield Plan("hodos, fetched", hodos, FETCHED)
    yield Plan("hodos, divided", hodos, DIVIDED)
    yield Plan("obb-v3, behind a divided train", obb, BEHIND_DIVIDED)
    yield Plan("obb-v3, behind a stopped train", obb, BEHIND_STOPPED)
    yield Plan("hodos, mistaken", hodos, MISTAKEN)


def deep() -> Iterator[Plan]:
    yield from _deep_routine()
    yield from _deep_hazards()


def _every_switch_on() -> Line:
    return line("hodos", **dict.fromkeys(SWITCHES, True))


def _deep_routine() -> Iterator[Plan]:
    yield Plan("hodos, mixed, 3 open", line("hodos"), replace(MIXED, open_matters=3))
    yield Plan("obb-v3, mixed, 2 open", line("obb-v3"), replace(MIXED, open_matters=2))
    for positions in product((False, True), repeat=len(SWITCHES)):
        switches = dict(zip(SWITCHES, positions, strict=True))
        name = " + ".join(switch for switch, on in switches.items() if on) or "no switch"
        each = line("hodos", **switches)
        yield Plan(f"{name}, mixed", each, MIXED)
        if switches["block"]:  # a line without one accepts only some of the same messages
            yield Plan(f"{name}, contended", each, replace(CONTENDED, shunting=True))


def _deep_hazards() -> Iterator[Plan]:
    """One hazard on top of another, which is where the rules for each must agree."""
    lost = (Trouble.OVERLOOKED, Trouble.STOPS)
    on_hodos = {
        "obstacle, 2 open, 2 reports": replace(OBSTACLE, open_matters=2, reports=2),
        "assisted from either end": Bound((_FAILING, assistant(PLAIN, ANYWHERE)), _CLOSURE),
        "assisted after a stop": Bound((_STALLING, _HELPER), _CLOSURE),
        "assisted or fetched": Bound((_FAILING, _HELPER, WORK_TRIP)),
        "assisted in danger": Bound((_FAILING, _HELPER), _DANGERS, reports=2),
        "assisted past a gang": Bound((_FAILING, _HELPER), (Act.GANG_OUT,), open_matters=2),
        "stopped, unwarned": replace(UNWARNED, trains=(that(PLAIN, Trouble.STOPS),)),
        "divided and closed": replace(DIVIDED, restrictions=_CLOSURE),
        "divided and failed": Bound(
            (that(PLAIN, Trouble.DIVIDES, Trouble.FAILS), _HELPER), reports=2
        ),
        "divided or mistaken with a banker": Bound(
            (that(BANKED, Trouble.DIVIDES, Trouble.OVERLOOKED), WORK_TRIP)
        ),
        "mistaken and disrupted": replace(MISTAKEN, restrictions=_DISRUPTIONS, shunting=True),
        "mistaken about a trip": Bound((PLAIN, that(WORK_TRIP, *lost)), _CLOSURE),
    }
    on_obb = {
        "behind a divided train that is assisted": Bound((_DIVIDING, OPPOSING, _HELPER)),
        "mistaken twice": Bound((that(PLAIN, *lost), that(OPPOSING, Trouble.OVERLOOKED))),
    }
    with_every_switch = {
        "obstacle": OBSTACLE,
        "assisted": ASSISTED,
        "fetched": FETCHED,
        "behind a train in trouble": Bound((that(PLAIN, Trouble.STOPS, Trouble.DIVIDES), OPPOSING)),
        "mistaken": MISTAKEN,
    }
    for name, each, bounds in (
        ("hodos", line("hodos"), on_hodos),
        ("obb-v3", line("obb-v3"), on_obb),
        ("every switch on", _every_switch_on(), with_every_switch),
    ):
        yield from (Plan(f"{name}, {what}", each, bound) for what, bound in bounds.items())
