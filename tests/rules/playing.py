"""Two desks in front of the pure rules, with messages written as short lines of text."""

import json
import shlex
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

import yaml

from bcs import rules
from bcs.rules import Accepted, Act, Line, Message, Refusal, State

ROOT = Path(__file__).parents[2]
RULEBOOKS = {
    book["slug"]: book
    for book in yaml.safe_load((ROOT / "fixtures/rulebooks.yaml").read_text("utf-8"))["rulebooks"]
}
WEST, EAST = "west", "east"
REACH = {WEST: ["68.304", "69.178"], EAST: ["354.585", "406.907"]}
NAMES = {WEST: ["Hodoš", "Hodos"], EAST: ["Őriszentpéter"]}
START = datetime(2026, 3, 11, 9, 0, 20, tzinfo=UTC)  # 10:00:20 at the stations

TRIP = "train=9 vehicle=work km=69.000"
SHUNT = "km=69.100 from_time=+0 to_time=+15"
SLOW = "km_from=68.500 km_to=68.900 speed=40"
GRANTED = "west request train=246; east grant train=246"
RUNNING = f"{GRANTED}; west departed train=246"
TRIP_GRANTED = f"west request_trip {TRIP} time=+1 return_time=+40; east grant_trip {TRIP}"
SHUNTING = f"west request_shunting {SHUNT}; east grant_shunting {SHUNT}"
BANKED = "west request_banker train=45; east grant_banker train=45; west departed train=45"

split = cache(shlex.split)


class Play:
    """`west request train=246 time=+8` is sent by west; `+8` is minutes from now.

    The words `insisted`, `recorded` and `alone` (nobody on duty opposite) qualify a message,
    `variant=x` names its variant, `about=3` the entry that it answers, and `ago=5` dates it back.
    """

    def __init__(self, script="", rulebook="hodos", **settings):
        own = {"reach": REACH, "running_minutes": 7, **settings}
        self.line = Line.build(
            (WEST, EAST), "Europe/Ljubljana", RULEBOOKS[rulebook]["settings"] | own, NAMES
        )
        self.state, self.now, self.seq = State(), START, 0
        self.journal = []
        self.send(script)

    def later(self, minutes):
        self.now += timedelta(minutes=minutes)
        return self

    def event(self, event_type, sender, **details):
        receiver = self.line.neighbour(sender)
        common = {"seq": self.seq + 1, "sender": sender, "receiver": receiver, "at": self.now}
        return event_type(**common | details)

    def message(self, text):
        sender, act, *words = split(text)
        values = dict(word.split("=") for word in words if "=" in word)
        for name in [name for name in values if name.endswith("time")]:
            values[name] = (
                self.now.replace(second=0) + timedelta(minutes=int(values[name]))
            ).isoformat()
        return self.event(
            Message,
            sender,
            at=self.now - timedelta(minutes=int(values.pop("ago", 0))),
            act=Act(act),
            variant=values.pop("variant", ""),
            about=int(values.pop("about", 0)) or None,
            elsewhere=values.pop("elsewhere", ""),
            values=values,
            insisted="insisted" in words,
            recorded="recorded" in words,
            receiver_on_duty="alone" not in words,
        )

    def submit(self, event):
        told = event
        if isinstance(event, Message) and event.recorded:
            minute = event.at.replace(second=0, microsecond=0)
            told = replace(event, later=tuple(m for m in self.journal if m.at >= minute))
        verdict = rules.decide(self.line, self.state, told, self.now)
        if isinstance(verdict, Accepted):
            event = rules.settled(event, verdict)
            self.state = rules.apply(self.state, event)
            self.journal.append(event)
            self.seq += 1
        return verdict

    def do(self, event_type, sender, **details):
        """The refusal's code, or None when the event is accepted."""
        return getattr(self.submit(self.event(event_type, sender, **details)), "code", None)

    def confirm(self):
        for desk in (WEST, EAST):
            assert self.do(rules.Confirmation, desk) is None
        return self

    def headline(self, *unstaffed):
        return rules.headline(self.line, self.state, self.now, unstaffed)

    def send(self, script):
        """Each of these messages must be accepted as regular. Gives the last verdict."""
        verdict = None
        for text in filter(None, script.split("; ")):
            verdict = self.submit(self.message(text))
            assert isinstance(verdict, Accepted), (text, verdict)
            assert verdict.conflict is None, (text, verdict)
        return verdict

    def refusal(self, text):
        verdict = rules.decide(self.line, self.state, self.message(text), self.now)
        assert isinstance(verdict, Refusal), text
        return verdict

    def refuses(self, text):
        return self.refusal(text).code

    def conflict(self, text):
        """Store a message against the state, and give the code that it is flagged with."""
        verdict = self.submit(self.message(text))
        assert isinstance(verdict, Accepted), (text, verdict)
        assert verdict.conflict, text
        return verdict.conflict.code

    def reminders(self, waiting=(), unstaffed=()):
        """The desks that are reminded, by code."""
        due = {}
        for each in rules.reminders(self.line, self.state, waiting, self.now, unstaffed):
            due.setdefault(each.code, set()).update(each.stations)
        return due

    def stored(self):
        return json.loads(json.dumps(self.state.to_json()))


def obb(script="", **settings):
    return Play(script, "obb-v3", **settings)
