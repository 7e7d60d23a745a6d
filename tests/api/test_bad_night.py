"""What a link's state says when something has gone wrong."""

from datetime import timedelta
from uuid import uuid4

from django.utils import timezone

from bcs.journal.duty import leave_duty
from bcs.journal.reading import NEWEST_WAITING, head_of

A, B = "hodos", "oriszentpeter"
LINK = "/links/hodos-oriszentpeter"


def state(desks, desk, link=LINK):
    return desks.api(desk).get(link).json()


def offered(desks, desk):
    return {each["type"]: each["routine"] for each in state(desks, desk)["offers"]}


def test_a_forbidden_reply_is_given_with_its_reason(desks):
    desks.send(A, "2101", train="246")
    desks.send(A, "7116")
    (grant,) = state(desks, B)["forbidden"]
    assert (grant["type"], grant["code"]) == ("2201", "danger")
    assert "H 10.2" in grant["reason"]


def test_no_answer_to_an_emergency_is_routine(desks):
    desks.send(A, "7102", train="246")
    desks.send(A, "7201", train="246")
    offers = offered(desks, B)
    assert {"7111", "7112", "7202", "7203"} <= offers.keys()
    assert not any(offers.values())


def test_an_emergency_is_never_buried_under_other_messages(desks):
    emergency = desks.send(A, "7101")
    for _ in range(NEWEST_WAITING + 1):
        desks.send(A, "1803")
    assert emergency.seq in [each["seq"] for each in state(desks, B)["waiting"]]
    elsewhere = state(desks, B, "/links/oriszentpeter-sopron")
    assert elsewhere["waiting_elsewhere"] == {"hodos-oriszentpeter": "emergency"}
    assert [each["type"] for each in elsewhere["emergencies_elsewhere"]] == ["7101"]


def test_news_of_this_very_line_is_refused_with_the_message_to_send_instead(desks):
    for link, desk, ends, closure in [
        ("hodos-oriszentpeter", A, ("ORISZENTPETER", "Hodos"), "5201"),
        ("sopron-baumgarten", "sopron", ("Sopron", "Bf. Baumgarten"), "8401"),
    ]:
        fields = {"between": ends[0], "and": ends[1], "time": timezone.now().isoformat()}
        refusal = desks.api(desk).send("1301", link=link, **fields).json()
        assert (refusal["code"], refusal["instead"]["type"]) == ("closes_this_line", closure)
        assert closure in refusal["detail"]


def test_a_trial_says_whether_a_refusal_still_holds_and_stores_nothing(desks):
    def trial():
        body = {"id": str(uuid4()), "type": "2101", "fields": {"train": "246"}}
        return desks.api(A).post(f"{LINK}/trials", body).json()["refusal"]

    desks.send(B, "7101")
    assert trial()["code"] == "danger"
    seq = desks.send(B, "7113", time=timezone.now().isoformat()).seq
    assert (trial(), head_of(desks.link()).seq) == (None, seq)


def test_a_desk_that_is_left_gets_no_authority_and_both_are_warned(desks):
    desks.send(A, "2101", train="246")
    leave_duty(desks.user(A))
    assert desks.api(B).send("2201", train="246").json()["code"] == "neighbour_off_duty"
    for desk in (A, B):
        seen = state(desks, desk)
        assert seen["headline"] == "no_trains"
        assert "desk_left" in [each["code"] for each in seen["reminders"]]


def test_no_reply_stands_for_acknowledging_that_shunting_is_revoked(desks):
    times = {
        "km": "69.100",
        "from_time": timezone.now().isoformat(),
        "to_time": (timezone.now() + timedelta(minutes=15)).isoformat(),
    }
    desks.send(A, "3201", **times)
    desks.send(B, "3202", **times)
    revocation = desks.send(B, "3206")
    desks.api(A).post(
        f"{LINK}/messages", {"id": str(uuid4()), "type": "1803", "about": revocation.seq}
    )
    assert revocation.seq in [each["seq"] for each in state(desks, A)["waiting"]]
    desks.api(A).post(f"{LINK}/messages/{revocation.seq}/ack")
    assert state(desks, A)["headline"] == "free"
