"""However a night's messages are recorded, the state is never less restrictive than it was."""

import os
from random import Random

from bcs.rules import Message
from tests.rules.histories import lost_restrictions, night, recorded_afterwards


def story(messages):
    return [
        f"{each.at:%M:%S} {each.sender} {each.act} {each.values.get('train', '')} {each.conflict}"
        for each in messages
        if isinstance(each, Message)
    ]


def test_no_order_of_recording_ends_less_restrictive_than_what_happened():
    for seed in range(int(os.environ.get("BCS_TEST_NIGHTS", 150))):
        random = Random(seed)
        truth, events = night(random, random.choice([8, 12, 20, 30]))
        for _ in range(8):
            play = recorded_afterwards(events, truth.now, random)
            lost = lost_restrictions(truth.line, truth.state, play.state, truth.now)
            assert lost == [], (seed, story(events), story(play.journal))
