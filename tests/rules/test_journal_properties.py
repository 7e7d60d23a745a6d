"""Random days through the real append service, with the shipped catalogue."""

import re
from datetime import UTC, datetime, timedelta
from random import Random

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.journal import corrections, messages, receipts
from bcs.journal.appending import writing
from bcs.journal.models import Entry, Unacknowledged
from bcs.journal.overview import overview
from bcs.journal.reading import head_of
from bcs.journal.verifying import verify
from bcs.phrasing import Clock, sample_values
from bcs.rules import GRANT_FOR, Act

TRACK_LINKS = ["hodos-oriszentpeter", "sopron-baumgarten"]
WHERE = {"hodos": "69.000", "oriszentpeter": "403+24"}

# Offers weigh most, as random messages alone would seldom get a train moving.
ACTIONS = [*["offer"] * 6, *["ask"] * 3, "send", "send", "insist", "record", "acknowledge", "agree"]
steps = st.tuples(st.sampled_from(ACTIONS), st.integers(0, 1), st.integers(0, 2**32).map(Random))


class Day:
    def __init__(self, desks, slug):
        self.link = desks.link(slug)
        self.operators = [desks.user(end) for end in self.link.ends]
        self.now = datetime.now(UTC)
        self.catalogue = current_edition()
        self.types = self.catalogue.in_use(self.link.rulebook_id)

    def values(self, phonogram, operator, random):
        values = sample_values(phonogram.fields, Clock(self.now, self.link.tzinfo))
        near = (self.now + timedelta(minutes=random.choice([0, 0, 5]))).astimezone(self.link.tzinfo)
        likely = {
            **dict.fromkeys(("time", "from_time", "to_time", "return_time"), f"{near:%H:%M}"),
            **{name: random.choice(["246", "247"]) for name in ("train", "after_train")},
            "km": WHERE.get(operator.username, "5.000"),
        }
        return values | {name: value for name, value in likely.items() if name in values}

    def draft(self, operator, random, acts=None, **options):
        acts = set(Act) - {Act.NOTICE, Act.EMERGENCY} if acts is None else acts
        phonogram = random.choice([each for each in self.types if each.act in acts])
        return messages.Draft(phonogram.number, self.values(phonogram, operator, random), **options)

    def send(self, operator, random, acts=None, **options):
        draft = self.draft(operator, random, acts, **options)
        messages.send(self.link, operator, draft, self.now)

    def ask(self, operator, random):
        self.send(operator, random, GRANT_FOR)

    def insist(self, operator, random):
        self.send(operator, random, {Act.DEPARTED, Act.ARRIVED}, irregular="seen from the window")

    def record(self, operator, random, draft=None):
        sender = random.choice(self.link.ends)
        passage = messages.Passage("phone", sender, self.now - timedelta(minutes=1))
        draft = draft or self.draft(operator, random)
        with writing(self.link, operator, self.now) as journal:
            return messages.append_message(journal, self.catalogue, draft, passage)

    def acknowledge(self, operator, random):
        waiting = Unacknowledged.objects.filter(link=self.link, receiver=operator.username)
        if newest := waiting.order_by("seq").last():
            receipts.acknowledge(self.link, operator, newest.seq, self.now)

    def agree(self, operator, random):
        head = head_of(self.link)
        if head.state.get("unconfirmed"):
            corrections.confirm_state(self.link, operator, head.seq, self.now)
        elif proposal := head.state.get("correction"):
            confirmed = random.random() < 0.8
            corrections.answer_proposal(
                self.link, operator, proposal["seq"], confirmed=confirmed, now=self.now
            )
        else:
            corrections.propose(self.link, operator, "the section is free", now=self.now)
            if random.random() < 0.5:
                self.agree(next(each for each in self.operators if each != operator), random)

    def offer(self, operator, random):
        """Every offer is tried and rolled back, and then one is taken."""
        drafts = []
        for offer in overview(self.link, operator, self.now)["offers"]:
            phonogram = self.catalogue.find(offer["type"])
            typed = self.values(phonogram, operator, random) if offer["text"] is None else {}
            drafts.append(
                messages.Draft(offer["type"], typed | offer["fields"], about=offer["about"])
            )
        for draft in drafts:
            with transaction.atomic():
                entry = messages.send(self.link, operator, draft, self.now).entry
                assert "conflict" not in entry.data
                transaction.set_rollback(True)
        if drafts:
            messages.send(self.link, operator, random.choice([drafts[0], *drafts]), self.now)

    def snapshot(self):
        head = head_of(self.link)
        return (
            head.seq,
            head.hash,
            head.state,
            Entry.objects.count(),
            Unacknowledged.objects.count(),
        )


@pytest.mark.parametrize("slug", TRACK_LINKS)
@settings(
    derandomize=True,
    max_examples=8,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(steps=st.lists(steps, min_size=30, max_size=40))
def test_offers_are_accepted_refusals_change_nothing_and_replay_gives_the_state(desks, slug, steps):
    with transaction.atomic():
        day = Day(desks, slug)
        for action, desk, random in steps:
            day.now += timedelta(seconds=50)
            before = day.snapshot()
            try:
                getattr(day, action)(day.operators[desk], random)
            except Rejected:
                assert action not in {"offer", "record"}
                assert day.snapshot() == before
        assert verify(day.link) == head_of(day.link).seq
        transaction.set_rollback(True)


@pytest.mark.parametrize("slug", TRACK_LINKS)
def test_every_type_is_stored_in_every_language_with_no_placeholder_left(desks, slug):
    day, random = Day(desks, slug), Random(0)
    operator = day.operators[0]
    for phonogram in day.types:
        draft = messages.Draft(phonogram.number, day.values(phonogram, operator, random))
        texts = day.record(operator, random, draft).data["text"]
        assert {"sl", "hu", "de", "en"} <= texts.keys()
        assert not [text for text in texts.values() if not text or re.search(r"[{}\[\]]|……", text)]
    for operator in day.operators:
        assert overview(day.link, operator, day.now)["reminders"]
    assert verify(day.link) == len(day.types)
