"""The fault run: python -m benchmarks.faults [--seed N] [--quick]."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.report import Row, print_table
from tests.faults import scenarios
from tests.faults.running import Plan

FULL = Plan(
    seed=1, messages=10_000, links=8, rounds=3, outage_seconds=4, stall_seconds=25, hold_seconds=12
)
QUICK = Plan(
    seed=1, messages=200, links=2, rounds=1, outage_seconds=0.3, stall_seconds=2, hold_seconds=6
)


def measure(quick: bool, seed: int = 1) -> Iterator[Row]:
    plan = replace(QUICK if quick else FULL, seed=seed)
    yield _row("two workers, PostgreSQL and Redis", scenarios.clustered(plan))
    smaller = replace(plan, messages=plan.messages // 10, links=2, outage_seconds=0.5)
    yield _row("embedded", scenarios.embedded(smaller))


def _row(name: str, outcome: scenarios.Outcome) -> Row:
    for problem in outcome.problems[:20]:
        print(problem, file=sys.stderr)
    result = f"{len(outcome.problems)} problems; {_listed(outcome.tally)}"
    result += f"; the slowest 503 took {outcome.slowest_503:.1f} s"
    measure = f"Faults ({name}): {_listed(outcome.struck)}"
    return Row(measure, result, "no problem", not outcome.problems)


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.most_common())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--quick", action="store_true", help="200 messages, each fault once")
    sys.exit(print_table(measure(**vars(parser.parse_args()))))
