"""Figures, and how they stand against their targets."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    measure: str
    result: str
    target: str = ""
    holds: bool = True

    def __str__(self) -> str:
        verdict = self.target and (" (holds)" if self.holds else " (MISSED)")
        return f"| {self.measure} | {self.result} | {self.target}{verdict} |"


def compared(measure: str, value: float, base: float, limit: float, unit: str = "ms") -> Row:
    """Times are given in seconds, whichever unit shows them."""
    scale = 1000 if unit == "ms" else 1
    result = f"{value * scale:.1f} {unit} against {base * scale:.1f} {unit}: {value / base:.2f}×"
    return Row(measure, result, f"at most {limit:g}×", value / base <= limit)


def capped(measure: str, value: float, limit: float, unit: str) -> Row:
    return Row(measure, f"{value:.0f} {unit}", f"under {limit:g} {unit}", value < limit)


def p99(samples: Sequence[float]) -> float:
    return sorted(samples)[math.ceil(0.99 * len(samples)) - 1]


def print_table(rows: Iterable[Row]) -> int:
    """As Markdown, each row when it is ready. The exit status is 1 if a target was missed."""
    print("| Measure | Result | Target |\n|---|---|---|", flush=True)
    missed = False
    for row in rows:
        print(row, flush=True)
        missed |= not row.holds
    return int(missed)
