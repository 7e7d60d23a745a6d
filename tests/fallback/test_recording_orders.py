"""Short logs in every order, through the door that also takes two records for one message."""

from datetime import timedelta
from itertools import permutations

import pytest
from django.db import transaction
from django.utils import timezone

from bcs.fallback.recording import record
from bcs.journal import corrections, messages
from bcs.journal.messages import Draft, Passage
from bcs.journal.models import Entry

A, B = "hodos", "oriszentpeter"
SOPRON = "sopron-baumgarten"
TRAIN, TRACK = {"train": "246"}, {"track": "1"}


@pytest.fixture
def ends(desks):
    """The state and the messages after each order. The desks take turns to record."""

    def each_order(log, slug="hodos-oriszentpeter", recorders=2):
        link = desks.link(slug)
        operators = [desks.user(end) for end in link.ends[:recorders]]
        start = timezone.now().replace(second=0, microsecond=0) - timedelta(hours=1)
        for order in permutations(log):
            with transaction.atomic():
                for turn, (minute, sender, number, fields) in enumerate(order):
                    passage = Passage("phone", sender, start + timedelta(minutes=minute))
                    values = {
                        name: it or passage.happened_at.isoformat() for name, it in fields.items()
                    }
                    record(link, operators[turn % recorders], Draft(number, values), passage)
                yield desks.state(slug), Entry.objects.filter(link=link, kind="message").count()
                transaction.set_rollback(True)

    return each_order


@pytest.mark.parametrize(
    ("minutes", "recorders"), [((6, 8, 10), 2), ((6, 6, 6), 1), ((6, 6, 8), 2), ((6, 8, 8), 2)]
)
def test_what_began_again_is_in_force_in_any_order(ends, minutes, recorders):
    def log(sender, begin, end):
        return [(at, sender, *it) for at, it in zip(minutes, (begin, end, begin), strict=True)]

    for state, _ in ends(log(B, ("2201", TRAIN), ("2302", TRAIN)), recorders=recorders):
        assert state.section == "granted"
    for state, _ in ends(log("sopron", ("8401", TRACK), ("8402", TRACK)), SOPRON, recorders):
        assert state.closed
    for state, _ in ends(log(B, ("7102", TRAIN), ("7113", {"time": ""})), recorders=recorders):
        assert state.dangers
    for state, _ in ends(log(B, ("2502", TRAIN), ("2501", TRAIN)), recorders=recorders):
        assert state.section == "occupied"


def test_the_second_grant_reaches_the_journal_once_the_revocation_shows_it_to_be_one(ends):
    log = [(6, B, "2201", TRAIN), (8, B, "2302", TRAIN), (10, B, "2201", TRAIN)]
    assert {messages for _, messages in ends(log)} == {3}


def test_a_grant_recorded_after_what_overtook_it_cannot_be_used(ends):
    for overtaken in (
        [(8, B, "2302", TRAIN)],
        [(8, B, "7101", {}), (10, B, "7113", {"time": ""})],
    ):
        for state, _ in ends([(6, B, "2201", TRAIN), *overtaken]):
            assert all(each.void for each in state.permissions)


def test_two_like_closures_in_one_log_need_two_ends(ends):
    log = [
        (minute, "sopron", number, TRACK) for minute, number in enumerate(["8401", "8401", "8402"])
    ]
    assert all(state.closed for state, _ in ends(log, SOPRON, recorders=1))


@pytest.mark.parametrize(("number", "fields"), [("7116", {}), ("2502", TRAIN)])
def test_what_a_correction_has_undone_is_new_when_it_is_said_again(desks, number, fields):
    link, now = desks.link(), timezone.now()
    desks.send(B, number, now=now - timedelta(minutes=3), **fields)
    then = now - timedelta(minutes=2)
    proposal = corrections.propose(link, desks.user(A), "Clear", lift_restrictions=True, now=then)
    corrections.answer_proposal(link, desks.user(B), proposal.seq, confirmed=True, now=then)
    assert record(link, desks.user(A), Draft(number, fields), Passage("phone", B, now)).created


def test_an_emergency_that_had_no_effect_under_version_1_is_no_twin(desks, monkeypatch):
    frozen = messages._frozen
    with monkeypatch.context() as patch:
        patch.setattr(
            messages,
            "_frozen",
            lambda *a: {k: v for k, v in frozen(*a).items() if k not in ("rules", "effect")},
        )
        desks.send(B, "7116")
    assert not desks.state().dangers
    record(desks.link(), desks.user(A), Draft("7116", {}), Passage("phone", B, timezone.now()))
    assert desks.state().dangers
