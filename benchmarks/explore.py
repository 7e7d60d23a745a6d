"""Search every reachable state of the rules: python -m benchmarks.explore [--quick] [--places]."""

import argparse
import sys
import time
from collections.abc import Sequence
from functools import partial

from tests.safety import plans
from tests.safety.places.plans import DEEP, QUICK
from tests.safety.places.search import explore as explore_a_place
from tests.safety.promises import UnsafeError
from tests.safety.search import LockedError, explore


def main(arguments: Sequence[str] = ()) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the bounds that the tests use")
    parser.add_argument("--places", action="store_true", help="only links with a passing place")
    wanted = parser.parse_args(arguments)
    plain = () if wanted.places else plans.quick() if wanted.quick else plans.deep()
    searches = [(plan.name, partial(explore, plan.line, plan.bound)) for plan in plain]
    for name, bound in (QUICK if wanted.quick else DEEP).items():
        searches.append((f"passing place: {name}", partial(explore_a_place, bound)))
    states = steps = 0
    started = time.process_time()
    print(f"{'states':>9} {'steps':>11}  line and bound")
    for name, search in searches:
        try:
            result = search()
        except (UnsafeError, LockedError) as error:
            print(f"{name}: {error}", file=sys.stderr)
            return 1
        print(f"{result.states:9,} {result.steps:11,}  {name}", flush=True)
        states, steps = states + result.states, steps + result.steps
    seconds = time.process_time() - started
    print(
        f"{states:9,} {steps:11,}  in all: safe, truthful and never locked ({seconds:.0f} s of CPU)"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
