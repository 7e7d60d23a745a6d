"""python -m benchmarks [--quick] [PART ...]: all parts, or those named."""

import argparse
import sys
import time
from collections.abc import Callable, Iterator

from benchmarks import sending
from benchmarks.faults import __main__ as faults
from benchmarks.report import Row, print_table

PARTS: dict[str, Callable[[bool], Iterator[Row]]] = {
    "sending": sending.measure,
    "faults": faults.measure,
}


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
    return print_table(_rows(arguments.parts or list(PARTS), arguments.quick))


if __name__ == "__main__":
    sys.exit(main())
