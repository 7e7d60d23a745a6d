"""The bounds within which a link with a passing place is searched."""

from tests.safety.places.deeds import Bound
from tests.safety.places.world import CONTROLLER, OUTER, At, Train

IN, NEXT_IN, THIRD_IN = (Train(number, CONTROLLER) for number in "246")
OUT, NEXT_OUT, THIRD_OUT = (Train(number, OUTER) for number in "135")
STARTING_OUT = Train("9", OUTER, At.SIDING, At.SIDING, from_siding=True)
STARTING_IN = STARTING_OUT._replace(number="8", goal=CONTROLLER)
THREE, FOUR = (IN, OUT, NEXT_IN), (IN, OUT, NEXT_IN, NEXT_OUT)

QUICK = {
    "three trains, one with withdrawals and bad read-backs": Bound(
        THREE, unreliable=(IN.number,), passing=False
    ),
    "four trains": Bound(FOUR, passing=False),
    "three trains and keys": Bound((IN, OUT, STARTING_OUT), keys=True, stabled=(IN.number,)),
    "keys for maintainers": Bound((IN, OUT), maintainers=True),
    "three trains and one track": Bound(THREE, tracks=1),
    "crossings": Bound((IN, OUT), crossings=(IN.number, OUT.number), passing=False),
    "closures, dangers and a work vehicle": Bound((IN, OUT), hazards=True, working=(IN.number,)),
    "trouble and corrections": Bound((IN, NEXT_IN), troubled=(IN.number,), corrections=True),
    "two withdrawals at once": Bound(
        (OUT,), unreliable=(OUT.number,), withdrawals=2, talkative=True
    ),
}
DEEP = {
    **QUICK,
    "six trains": Bound((*FOUR, THIRD_IN, THIRD_OUT), passing=False),
    "four trains and every report": Bound(FOUR, talkative=True),
    "four trains and three tracks": Bound((*THREE, STARTING_IN), tracks=3, keys=True),
    "five trains and keys": Bound((*THREE, STARTING_OUT, STARTING_IN), keys=True),
    "three trains and crossings": Bound(THREE, crossings=(NEXT_IN.number, OUT.number)),
    "three trains, closures, dangers and keys": Bound(THREE, hazards=True, keys=True),
    **{
        f"three trains, two withdrawals at once for train {train.number}": Bound(
            THREE, unreliable=(train.number,), withdrawals=2, talkative=True
        )
        for train in (IN, OUT)
    },
    "three trains, one in trouble, and keys": Bound(THREE, troubled=(IN.number,), keys=True),
    "three trains and corrections": Bound(THREE, corrections=True),
    "withdrawals, corrections and keys": Bound(
        (IN, OUT), unreliable=(OUT.number,), corrections=True, keys=True
    ),
    "two work vehicles": Bound((IN, OUT), hazards=True, working=(IN.number, OUT.number)),
    "two trains with withdrawals and bad read-backs": Bound(
        (IN, OUT), unreliable=(IN.number, OUT.number), passing=False
    ),
    "withdrawals, crossings and keys": Bound(
        (IN, OUT), unreliable=(IN.number,), crossings=(IN.number, OUT.number), keys=True
    ),
}
