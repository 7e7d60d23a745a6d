"""python -m benchmarks [--quick] [PART ...]: the parts named, or all but the variants."""

import argparse
import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout

from benchmarks import (
    contention,
    dispatching,
    explore,
    faults,
    finding,
    forms,
    growth,
    importing,
    planning,
    scale,
    sending,
)
from benchmarks.report import Row, print_table


def _explore(quick: bool) -> Iterator[Row]:
    with redirect_stdout(io.StringIO()) as printed:
        is_safe = explore.main(["--quick"] if quick else []) == 0
    states, steps = printed.getvalue().splitlines()[-1].split()[:2]
    result = f"{states} states, {steps} steps" if is_safe else "see the error above"
    yield Row("Exhaustive search of the rules", result, "safe and never locked", is_safe)


PARTS: dict[str, Callable[[bool], Iterator[Row]]] = {
    "sending": sending.measure,
    "contention": contention.measure,
    "growth": growth.measure,
    "planning": planning.measure,
    "dispatching": dispatching.measure,
    "scale": scale.measure,
    "forms": forms.measure,
    "importing": importing.measure,
    "finding": finding.measure,
    "rules": _explore,
    "faults": faults.measure,
    "growth-postgresql": growth.measure_on_postgresql,
}
_BY_DEFAULT = [name for name in PARTS if "-" not in name]


def _rows(names: list[str], quick: bool) -> Iterator[Row]:
    for name in names:
        started = time.monotonic()
        yield from PARTS[name](quick)
        print(f"({name} took {time.monotonic() - started:.0f} s)", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--quick", action="store_true", help="small sizes, to try the code")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no part {min(unknown)!r}; choose from {', '.join(PARTS)}")
    return print_table(_rows(arguments.parts or _BY_DEFAULT, arguments.quick))


if __name__ == "__main__":
    sys.exit(main())
