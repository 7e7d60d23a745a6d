from datetime import date, datetime, timedelta
from uuid import uuid4
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.journal import corrections, messages
from bcs.journal.appending import writing
from bcs.register.periods import Days
from bcs.register.reading import read_traffic
from bcs.register.rows import register_rows

ZONE = ZoneInfo("Europe/Ljubljana")
NEIGHBOUR = {"hodos": "oriszentpeter", "oriszentpeter": "hodos"}


class Line:
    """The Hodoš line on a clock of its own, which moves a minute with each entry."""

    url = "/register/hodos-oriszentpeter"

    def __init__(self, desks):
        self.desks = desks
        self.link = desks.link()
        self.browsers = {}
        self.at("2025-03-11 08:00")

    def at(self, moment):
        local = datetime.fromisoformat(moment)
        self.now = local.replace(tzinfo=local.tzinfo or ZONE).astimezone(ZoneInfo("UTC"))
        return self

    def tick(self):
        self.now += timedelta(minutes=1)
        return self.now - timedelta(minutes=1)

    def send(self, station, number, /, **fields):
        return self.desks.send(station, number, now=self.tick(), **fields)

    def permit(self, train, origin="hodos"):
        self.send(origin, "2101", train=train)
        return self.send(NEIGHBOUR[origin], "2201", train=train)

    def depart(self, train, origin="hodos"):
        self.permit(train, origin)
        return self.send(origin, "2401", train=train)

    def run(self, train, origin="hodos"):
        self.depart(train, origin)
        return self.send(NEIGHBOUR[origin], "2501", train=train)

    def record(self, sender, number, **fields):
        """Passed by telephone at the clock's time, and entered by Hodoš two days later."""
        passage = messages.Passage("phone", sender, self.tick(), "Kovács")
        later = self.now + timedelta(days=2)
        with writing(self.link, self.desks.user("hodos"), later) as journal:
            draft = messages.Draft(number, fields, uuid4())
            return messages.append_message(journal, current_edition(later), draft, passage)

    def note(self, kind, data, **columns):
        with writing(self.link, self.desks.user("hodos"), self.tick()) as journal:
            return journal.add(kind, data, **columns)

    def correct(self, **claim):
        hodos, other = self.desks.user("hodos"), self.desks.user("oriszentpeter")
        proposal = corrections.propose(self.link, hodos, "Agreed", now=self.tick(), **claim)
        return corrections.answer_proposal(
            self.link, other, proposal.seq, confirmed=True, now=self.tick()
        )

    def traffic(self, day="2025-03-11"):
        shown = date.fromisoformat(day)
        return read_traffic(self.link, Days(shown, shown, ZONE).period, timezone.now())

    def rows(self, day="2025-03-11", kind="run"):
        return [row for row in register_rows(self.traffic(day)) if row.kind == kind]

    def times(self, day="2025-03-11"):
        """Each run as its train and the times of request, grant, departure and arrival."""
        return [
            " ".join(
                [row.train, *(f"{s.when.astimezone(ZONE):%H:%M}" if s else "-" for s in row.times)]
            )
            for row in self.rows(day)
        ]

    def get(self, path="", user="supervisor", **query):
        if user not in self.browsers:
            self.browsers[user] = self.desks.browser(user)
        return self.browsers[user].get(self.url + path, query)


@pytest.fixture
def line(desks):
    return Line(desks)
