"""Any message at all, true or false, on a link with a passing place."""

import json
import os
from random import Random

from bcs import rules
from bcs.journal._passing import describe_passing
from bcs.rules import ACTS, Accepted, Act, State
from bcs.rules.acts import CROSSING_ORDERS
from tests.rules.dispatching import (
    BOTH_IN,
    DIO,
    SIGNAL,
    VAC,
    Dispatch,
    at_place,
    granted,
    sent,
    sent_on,
)

HISTORIES = int(os.environ.get("BCS_TEST_HISTORIES", "40"))
STARTS = [granted(), sent(), BOTH_IN, f"{at_place()}; {sent_on()}; {sent(104, SIGNAL)}"]
OWN = sorted(rules.acts_where(lambda spec: spec.needs_a_place or spec.mover or spec.stops_all))
NAMES = ["Szokolya", "Szokolya", "Szokolya", "Vác", "Diósjenő", "Nógrád"]
CHOICES = {
    **dict.fromkeys(("train", "other_train", "after_train"), ("102", "102", "103", "104")),
    **dict.fromkeys(("station", "between", "and", "place"), NAMES),
    **dict.fromkeys(("km", "km_from", "km_to"), ("1.000",)),
    **dict.fromkeys(("time", "from_time", "to_time", "return_time"), ("+0",)),
    "limit": ("signal", "station"),
    "date": ("2026-03-11",),
}
VARIANTS = [*CROSSING_ORDERS, *(each for pair in CROSSING_ORDERS.values() for each in pair)]


def random_message(random):
    act = random.choice(random.choice([OWN, OWN, list(Act), [Act.READ_BACK_RIGHT, Act.RENUMBERED]]))
    spec = ACTS[act]
    names = [*spec.needs, *(name for name in spec.reads if random.random() < 0.5)]
    words = [f"{name}={random.choice(CHOICES.get(name, '7'))}" for name in names]
    if "crossing" in act:
        words.append(f"variant={random.choice(VARIANTS)}")
    manner = random.choice(["", "insisted", "recorded", "recorded ago=3", "recorded ago=1440"])
    return " ".join([random.choice([VAC, DIO, DIO]), act, *words, manner])


def what_is_held(state):
    """By the entry that began it, since a train may be renumbered."""
    return {
        *((it.seq, it.section) for it in state.authorities),
        *((it.seq, it.section, "may enter") for it in state.authorities if it.limit == "station"),
        *((it.seq, "track") for it in state.stays),
        *((it.seq, "crossing") for it in state.crossings),
        *((it.seq, it.variant) for it in state.crossing_orders),
        *(["keys"] if state.key_releases else []),
    }


def test_no_message_against_the_state_frees_anything_or_breaks_the_desk():
    conflicts = 0
    for seed in range(HISTORIES):
        random = Random(seed)
        play, told = Dispatch(random.choice(STARTS)), []
        for _ in range(30):
            before = play.later(random.choice([0, 1])).state
            told.append(random_message(random))
            verdict = play.submit(play.message(told[-1]))
            if isinstance(verdict, Accepted) and verdict.conflict:
                conflicts += 1
                assert what_is_held(before) <= what_is_held(play.state), (seed, told)
            if play.state.unconfirmed:
                play.confirm()
            assert not any(each.train for each in play.state.movements), (seed, told)
        state = play.state
        assert State.from_json(json.loads(json.dumps(state.to_json()))) == state
        shown = describe_passing(play.line, state, play.now)["trains"]
        assert {it["train"] for it in shown} == {
            it.train for it in (*state.authorities, *state.stays)
        }
        assert not (shown and play.headline() in ("free", "granted", "no_trains"))
        for desk in (VAC, DIO):
            play.replies(desk)
        play.reminders()
        gone = (f"{each['train']} gone" for each in shown)
        assert play.correct(*gone, lift_restrictions=True).state.section == "free"
    assert conflicts > HISTORIES
