"""Search every reachable state of the rules: python -m benchmarks.explore [--quick]."""

import argparse
import sys
import time
from collections.abc import Sequence

from tests.safety import plans
from tests.safety.promises import UnsafeError
from tests.safety.search import LockedError, explore


def main(arguments: Sequence[str] = ()) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the bounds that the tests use")
    chosen = plans.quick() if parser.parse_args(arguments).quick else plans.deep()
    states = steps = 0
    started = time.process_time()
    print(f"{'states':>9} {'steps':>11}  line and bound")
    for plan in chosen:
        try:
            result = explore(plan.line, plan.bound)
        except (UnsafeError, LockedError) as error:
            print(f"{plan.name}: {error}", file=sys.stderr)
            return 1
        print(f"{result.states:9,} {result.steps:11,}  {plan.name}", flush=True)
        states, steps = states + result.states, steps + result.steps
    seconds = time.process_time() - started
    print(
        f"{states:9,} {steps:11,}  in all: safe, truthful and never locked ({seconds:.0f} s of CPU)"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
