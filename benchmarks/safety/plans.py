"""Which lines are searched, and how far."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from bcs.rules import Act, Line
from benchmarks.safety.alphabet import BANKED, OPPOSING, PLAIN, WORK_TRIP, Bound
from benchmarks.safety.world import STATIONS

RULEBOOKS = Path(__file__).parents[2] / "fixtures" / "rulebooks.yaml"

# The settings that change who may enter or free the section.
SWITCHES = ("block", "conditional_acceptance", "opposing_move_protection", "running_signal")

_DISRUPTIONS = (Act.PLANNED_CLOSURE, Act.UNPLANNED_CLOSURE, Act.BLOCK_FAILED)
_HOLDS = (Act.GANG_OUT, Act.ORDER_REQUESTED, Act.SINGLE_VOLTAGE, Act.SERVICE_BREAK)

MIXED = Bound((PLAIN, BANKED, WORK_TRIP), _DISRUPTIONS, open_matters=1)
CONTENDED = Bound((PLAIN, OPPOSING), (Act.UNPLANNED_CLOSURE,), open_matters=2)
HELD = Bound((PLAIN,), _HOLDS, shunting=False, open_matters=3)


class Plan(NamedTuple):
    name: str
    line: Line
    bound: Bound


def line(rulebook: str, **settings: Any) -> Line:
    books = yaml.safe_load(RULEBOOKS.read_text(encoding="utf-8"))["rulebooks"]
    shipped = next(book["settings"] for book in books if book["slug"] == rulebook)
    return Line.build(STATIONS, "UTC", shipped | settings)


def quick() -> Iterator[Plan]:
    variants = {
        "hodos": line("hodos"),
        "obb-v3": line("obb-v3"),
        "obb-v3 with opposing-move protection": line("obb-v3", opposing_move_protection=True),
        "hodos with running signals": line("hodos", running_signal=True),
    }
    for name, each in variants.items():
        yield Plan(f"{name}, mixed", each, MIXED)
    for name in ("hodos", "obb-v3"):
        yield Plan(f"{name}, contended", variants[name], CONTENDED)
    yield Plan("every switch on, held", line("hodos", **dict.fromkeys(SWITCHES, True)), HELD)


def deep() -> Iterator[Plan]:
    yield Plan("hodos, mixed, 3 open", line("hodos"), replace(MIXED, open_matters=3))
    yield Plan("obb-v3, mixed, 2 open", line("obb-v3"), replace(MIXED, open_matters=2))
    for positions in product((False, True), repeat=len(SWITCHES)):
        switches = dict(zip(SWITCHES, positions, strict=True))
        name = " + ".join(switch for switch, on in switches.items() if on) or "no switch"
        yield Plan(f"{name}, mixed", line("hodos", **switches), MIXED)
        if switches["block"]:  # a line without one accepts only some of the same messages
            yield Plan(f"{name}, contended", line("hodos", **switches), CONTENDED)
