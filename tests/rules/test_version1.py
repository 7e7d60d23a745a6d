"""Entries replay under the rules that decided them. Correct the code, never the kept histories."""

import gzip
import json
from datetime import datetime
from pathlib import Path

from bcs import rules
from tests.rules.keep_histories import digest

KEPT = Path(__file__).with_name("version1.json.gz")  # made by release 1.0.0


def event_of(kind, kept):
    event = kept | {"at": datetime.fromisoformat(kept["at"])}
    if kind == "Message":
        event |= {"act": rules.Act(kept["act"]), "marks": tuple(kept["marks"])}
    version = {"version": 1} if kind in ("Message", "ProposalAnswer") else {}
    return getattr(rules, kind)(**event, **version)


def test_entries_of_version_1_give_the_very_states_that_they_gave_then():
    histories = json.loads(gzip.decompress(KEPT.read_bytes()))
    assert histories
    for number, history in enumerate(histories):
        state = rules.State()
        for kind, kept, expected in history:
            state = rules.apply(state, event_of(kind, kept))
            assert digest(state) == expected, (number, kept)
