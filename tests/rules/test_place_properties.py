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
    HEARD,
    SIGNAL,
    VAC,
    Dispatch,
    S,
    admitted,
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


PAIR = f"train=102 other_train=103 {S}"
TO_THE_SIGNAL = f"dio authority_withdrawn train=102 {SIGNAL}; dio {HEARD}"
PASS = f"dio leave_to_pass train=102 {S}; dio {HEARD}"
RELEASE = f"dio key_release train=102 {S}; dio {HEARD}"
LOCK = f"dio key_release_ended train=102 {S}"
ARRIVAL = f"dio arrived_at_place train=102 {S}"
# What was stored as it happened, and then a paper log in which something ends and begins again.
LOGS = [
    (sent(102, SIGNAL), f"{admitted(102)}; {TO_THE_SIGNAL}; {admitted(102)}"),
    (sent(), f"dio stopped_at_signal train=102 {S}; {TO_THE_SIGNAL}; {admitted(102)}; {PASS}"),
    (sent(), f"{PASS}; dio authority_withdrawn train=102 {S}; dio {HEARD}; {PASS}"),
    (sent(), f"{ARRIVAL}; {sent_on()}; dio left_place train=102 {S}; dio set_back train=102 {S}"),
    (sent(), f"{ARRIVAL}; {sent_on()}; dio arrived train=102; {sent()}"),
    (
        at_place(),
        f"{RELEASE}; dio stabled train=102 {S}; {LOCK}; dio check_in train=102; {RELEASE}",
    ),
    (at_place(), f"dio crossing {PAIR}; dio crossing_dropped {PAIR}; dio crossing {PAIR}"),
    (sent(103), f"dio authority_withdrawn train=103 station=Diósjenő; dio {HEARD}; {sent(103)}"),
]


def test_an_older_record_that_comes_last_ends_nothing_newer():
    for before, newer, older in [
        (sent(103), f"dio crossing {PAIR}", ARRIVAL.replace("102", "103")),
        (at_place(), f"dio train_failed train=102; {ARRIVAL}", f"dio stabled train=102 {S}"),
    ]:
        play = Dispatch(before).later(60)
        for index, text in enumerate(newer.split("; ")):
            play.submit(play.message(f"{text} recorded ago={20 - 5 * index}"))
        crossings = play.state.crossings
        play.submit(play.message(f"{older} recorded ago=30"))
        assert play.state.crossings == crossings
        assert play.standing()


def what_is_barred(play):
    state = play.state
    may_be_at_place = (*state.stays, *(it for it in state.authorities if not it.towards))
    return {
        *((it.train, it.section) for it in state.authorities),
        *((it.train, it.section, "enters") for it in state.authorities if it.limit == "station"),
        *((it.train, "track") for it in may_be_at_place),
        *((it.train, "crossing") for it in state.crossings),
        *((it.train, "keys") for it in state.key_releases),
    }


def test_no_order_of_recording_frees_what_is_still_held_at_a_passing_place():
    random = Random(1)
    for before, log in LOGS:
        true = what_is_barred(Dispatch(f"{before}; {log}"))
        lines = [f"{text} recorded ago={50 - i}" for i, text in enumerate(log.split("; "))]
        for _ in range(HISTORIES // 4):
            play = Dispatch(before).later(60)
            random.shuffle(lines)
            for text in lines:
                play.submit(play.message(text))
            assert true <= what_is_barred(play), "; ".join(lines)
