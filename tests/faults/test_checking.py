"""The fault run is only as good as its checker, so each thing that it must find is planted."""

import pytest

from tests.faults import checking
from tests.faults.checking import Mark, Stored

A_TRAIN = ["a 2101 1", "b 2201 1", "a 2401 1", "b 2501 1"]


def journal_of(lines):
    """Each line is "sender number train", or "sender ack seq"."""
    journal = []
    for seq, (sender, number, value) in enumerate(map(str.split, lines), start=1):
        mark = Mark(seq, f"id{seq}", f"hash{seq}")
        if number == "ack":
            journal.append(Stored(mark, "acknowledgement", sender, "", "", int(value)))
        else:
            journal.append(Stored(mark, "message", sender, number, value, None))
    return journal


def faithful_desks(journal):
    return [
        checking.Testimony(
            "link",
            station,
            [row.mark for row in journal if (row.kind, row.sender) == ("message", station)],
            [row.mark for row in journal],
        )
        for station in "ab"
    ]


def problems(journal, desks=None):
    return checking.problems({"link": journal}, desks or faithful_desks(journal))


def test_regular_work_has_no_problem():
    revoked = ["b 2101 2", "a 2201 2", "a 2302 2", "b ack 7"]
    closed = ["a 5201 -", "a 5202 -"]
    assert problems(journal_of([*A_TRAIN, *revoked, *closed, *A_TRAIN])) == []


def test_a_line_reopens_only_after_as_many_ends_as_closures():
    assert problems(journal_of([*["a 5201 -"] * 6, *["a 5202 -"] * 6, *A_TRAIN])) == []
    assert problems(journal_of([*["a 5201 -"] * 6, *["a 5202 -"] * 5, *A_TRAIN]))


def test_a_lost_message_is_found():
    journal = journal_of(A_TRAIN)
    assert "link: message 4 was confirmed, but is not stored" in problems(
        journal[:3], faithful_desks(journal)
    )


def test_a_gap_is_found():
    journal = journal_of(["a 1201 1"] * 3)
    assert problems([journal[0], journal[2]]) == ["link: entry 2 is missing"]


def test_a_message_stored_twice_is_found():
    first, second = journal_of(["a 1201 1"] * 2)
    again = second._replace(mark=second.mark._replace(id=first.mark.id))
    assert problems([first, again]) == ["link: message id1 is stored 2 times"]


def test_a_stored_message_that_no_desk_knows_of_is_found():
    journal = journal_of(A_TRAIN)
    desks = faithful_desks(journal)
    desks[1].confirmed.pop()
    assert problems(journal, desks) == ["link: message 4 is stored, but was not confirmed"]


@pytest.mark.parametrize("is_confirmed_later", [False, True])
def test_a_stored_message_that_was_answered_as_not_stored_is_found(is_confirmed_later):
    journal = journal_of(A_TRAIN)
    desks = faithful_desks(journal)
    desks[1].denied = ["an id that is nowhere", "id4"]
    if not is_confirmed_later:
        desks[1].confirmed.pop()
    assert problems(journal, desks) == ["link: message 4 was answered as not stored, but is stored"]


def test_a_desk_may_miss_only_a_delivery_that_came_after_its_last_look():
    journal = journal_of(A_TRAIN)
    desks = faithful_desks(journal)
    journal.append(Stored(Mark(5, "id5", "hash5"), "delivery", "a", "", "", 4))
    desks[0].last_look, desks[1].last_look = 4, 5
    assert problems(journal, desks) == ["link: b received 4 entries of 5"]


def test_a_503_after_more_than_six_seconds_is_found():
    journal = journal_of(A_TRAIN)
    desks = faithful_desks(journal)
    desks[0].failures, desks[1].failures = [0.1, 6.0], [6.1, 0.1, 9.0]
    assert problems(journal, desks) == ["link: b had 2 late 503s, one after 9.0 s"]


@pytest.mark.parametrize("order", [[0, 1, 2], [0, 2, 3], [0, 1, 1, 2, 3], [0, 2, 1, 3]], ids=str)
def test_an_entry_missed_repeated_or_out_of_order_at_a_desk_is_found(order):
    journal = journal_of(A_TRAIN)
    desks = faithful_desks(journal)
    desks[1].received = [journal[index].mark for index in order]
    (found,) = problems(journal, desks)
    assert found.startswith("link: b received")


@pytest.mark.parametrize(
    "lines",
    [
        ["a 2101 1", "b 2101 2", "b 2201 1", "a 2201 2"],
        ["a 2101 1", "b 2101 2", "b 2201 1", "a 2401 1", "a 2201 2"],
        ["a 2101 1", "b 2101 2", "b 2201 1", "b 2302 1", "a 2201 2"],
        ["a 2101 1", "b 2101 2", "b 2201 1", "b 2302 1", "b ack 4", "a 2201 2"],
        ["a 2101 1", "a 5201 -", "b 2201 1"],
        ["a 2101 1", "b 2201 1", "b 5201 -", "a 2401 1"],
        ["a 2101 1", *["a 5201 -"] * 6, *["a 5202 -"] * 3, "b 2201 1"],
        ["a 5201 -", "b 5202 -"],
        ["a 2101 1", "a 2201 1"],
        ["a 2101 1", "a 2401 1"],
    ],
    ids=", ".join,
)
def test_a_breach_of_the_invariant_is_found(lines):
    (found,) = problems(journal_of(lines))
    assert found.startswith(f"link: entry {len(lines)} ")
