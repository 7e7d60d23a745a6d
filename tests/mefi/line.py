"""Short ways to work the MEFI line. Its clock moves a minute with each message."""

from datetime import timedelta

import pytest

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.journal import corrections, messages
from bcs.journal.overview import overview

SOUTH, NORTH = "vac-diosjeno", "diosjeno-dregelypalank"
VAC, CONTROLLER, DREGELY = "vac", "diosjeno", "dregelypalank"
NAMES = {VAC: "Vác", CONTROLLER: "Diósjenő", DREGELY: "Drégelypalánk"}
PLACES = {SOUTH: "Szokolya", NORTH: "Nagyoroszi"}


def number(key):
    by_key = current_edition().by_key
    return next(by_key[it] for it in (f"mefi-{key}", f"mav-{key}", key) if it in by_key).number


class Line:
    def __init__(self, desks, now):
        self.desks, self.now = desks, now
        self.users = {name: desks.user(name) for name in NAMES}
        self.links = {slug: desks.link(slug) for slug in PLACES}
        self.on(SOUTH)

    def on(self, slug):
        self.link, self.place = self.links[slug], PLACES[slug]
        self.outer = VAC if slug == SOUTH else DREGELY

    @property
    def clock(self):
        return f"{self.now.astimezone(self.link.tzinfo):%H:%M}"

    def draft(self, key, train, fields, **more):
        """With the passing place and the present time, wherever the message wants them."""
        wanted = {each.name for each in current_edition().find(number(key)).fields}
        usual = {"train": train, "station": self.place, "time": self.clock}
        values = {name: value for name, value in usual.items() if value and name in wanted}
        return messages.Draft(number(key), values | fields, **more)

    def send(self, desk, key, train="", *, about=None, irregular=None, **fields):
        draft = self.draft(key, train, fields, about=about, irregular=irregular)
        entry = messages.send(self.link, self.users[desk], draft, self.now).entry
        self.now += timedelta(minutes=1)
        return entry

    def say(self, desk, key, train, **fields):
        """To the crew, who read it back at once."""
        entry = self.send(desk, key, train, **fields)
        draft = messages.Draft(number("read-back-right"), {}, about=entry.seq)
        messages.send(self.link, self.users[desk], draft, self.now - timedelta(seconds=30))
        return entry

    def refused(self, desk, key, train="", **fields):
        with pytest.raises(Rejected) as refusal:
            self.send(desk, key, train, **fields)
        return refusal.value

    def check_in(self, train, place):
        crew = {"name": "Demo Vezér", "home_station": "Balassagyarmat", "phone": "+36 1 000 0000"}
        return self.send(CONTROLLER, "check-in", train, place=place, **crew)

    def prepare(self, train, desk):
        self.check_in(train, NAMES[desk])
        self.send(desk, "keys-checked", train)

    def agree(self, train, asking, limit="station"):
        other = CONTROLLER if asking == self.outer else self.outer
        goal = self.place if asking == self.outer else NAMES[self.outer]
        self.send(asking, "request", train, station=goal)
        return self.send(other, "grant", train, station=goal, limit=limit)

    def dispatch(self, train, desk, limit="station"):
        self.prepare(train, desk)
        if desk == self.outer:
            self.agree(train, desk, limit)
        return self.say(desk, "authority", train, limit=limit)

    def bring_in(self, train, desk):
        self.dispatch(train, desk)
        return self.send(CONTROLLER, "arrived-at-place", train)

    def send_on(self, train, to):
        if to == self.outer:
            self.agree(train, CONTROLLER)
        return self.say(CONTROLLER, "authority", train, station=NAMES[to])

    def correct(self, *whereabouts):
        claims = [dict(zip(("train", "where", "towards"), it, strict=True)) for it in whereabouts]
        proposal = corrections.propose(
            self.link, self.users[CONTROLLER], "Agreed", now=self.now, whereabouts=claims
        )
        other = self.users[self.outer]
        corrections.answer_proposal(self.link, other, proposal.seq, confirmed=True, now=self.now)
        self.now += timedelta(minutes=1)

    def seen(self, desk=CONTROLLER):
        return overview(self.link, self.users[desk], self.now)

    def headlines(self):
        passing = self.seen()["passing"]
        first, last = passing["sections"]
        return [each["headline"] for each in (first, *passing["places"], last)]
