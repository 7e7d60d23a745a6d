"""Keep random histories with the states that a release's rules gave them.

With that release's source first on the path: `python keep_histories.py FILE.json.gz [COUNT]`.
"""

import gzip
import hashlib
import json
import sys
from dataclasses import asdict
from datetime import UTC, datetime, timedelta
from random import Random

from bcs import rules

START = datetime(2026, 3, 11, 9, tzinfo=UTC)
ENDS = ("west", "east")
CHOICES = {
    "train": ["246", "IC 246", "247"],
    "after_train": ["246", "247"],
    "vehicle": ["train", "train", "work"],
    "km": ["69.000", "403+24"],
    "order": ["7", "8"],
    "track": ["1"],
    "km_from": ["68.500"],
    "km_to": ["68.900"],
    "speed": ["40"],
    "date": ["2026-03-10", "2026-03-12"],
    "voltage": ["3kv"],
    "switch": ["m1"],
    "party": ["gang"],
}


def digest(state):
    return hashlib.sha256(json.dumps(state.to_json(), sort_keys=True).encode()).hexdigest()[:8]


def random_message(random, acts, common):
    act = random.choice(acts)
    spec = rules.ACTS[act]
    names = [*spec.needs, *(name for name in spec.reads if random.random() < 0.7)]
    moment = (common["at"] + timedelta(minutes=random.choice([-9, 0, 0, 5]))).replace(second=0)
    values = {name: random.choice(CHOICES.get(name, [moment.isoformat()])) for name in names}
    is_recorded = random.random() < 0.3
    ago = timedelta(minutes=random.choice([0, 1, 30]) * is_recorded)
    return rules.Message(
        **common | {"at": common["at"] - ago},
        act=act,
        variant=random.choice(["", "exit-uncoupled", "unwarned"]) if "order_" in act else "",
        values=values,
        recorded=is_recorded,
        insisted=random.random() < 0.2,
    )


def random_event(random, acts, state, common):
    revocations = [each.revocation for each in state.permissions if each.revocation]
    others = [
        rules.Confirmation(**common),
        rules.Acknowledgement(**common, about=random.choice(revocations or [0])),
        rules.Proposal(**common, train=random.choice(["", "246"]), origin="west"),
        rules.ProposalAnswer(**common, about=getattr(state.correction, "seq", 0), confirmed=True),
    ]
    return random.choice(others) if random.random() < 0.2 else random_message(random, acts, common)


def history(seed):
    """A few acts at a time, so that they meet each other."""
    random = Random(seed)
    line = rules.Line.build(ENDS, "UTC", {"block": True, "conditional_acceptance": True})
    every = list(rules.Act)
    first = random.randrange(len(every))
    run = ["request", "grant", "departed", "arrived", "block_clear", "revoke"]
    acts = [*every[first : first + 4] * 3, *random.sample(every, 2), *map(rules.Act, run)]
    state, now, steps = rules.State(), START, []
    for _ in range(80):
        now += timedelta(seconds=random.choice([0, 20, 90]))
        sender, receiver = random.sample(ENDS, 2)
        common = {"seq": len(steps) + 1, "sender": sender, "receiver": receiver, "at": now}
        event = random_event(random, acts, state, common)
        if isinstance(verdict := rules.decide(line, state, event, now), rules.Accepted):
            event = rules.settled(event, verdict)
            state = rules.apply(state, event)
            steps.append([type(event).__name__, asdict(event), digest(state)])
    return steps


if __name__ == "__main__":
    histories = [history(seed) for seed in range(int(sys.argv[2]) if sys.argv[2:] else 160)]
    with gzip.GzipFile(sys.argv[1], "wb", mtime=0) as file:
        file.write(json.dumps(histories, default=str).encode())
