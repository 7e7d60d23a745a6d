"""The socket's short cuts, in the orders of events that a real server meets only by chance."""

from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from bcs.desk import freshness
from bcs.desk.hub import hub
from bcs.journal import corrections, duty, receipts
from bcs.journal.models import Entry
from bcs.journal.notifying import Appended
from bcs.network.models import Operator, Rulebook
from bcs.timetable import _versions
from tests.desk.sockets import LINK
from tests.desk.stepping import announce, here, on_a_loop, stepped, unannounced
from tests.timetable.trains import planned


@pytest.fixture
def relief(desks):
    return Operator.objects.create(username="relief", last_name="Relief", station_id="hodos")


@pytest.fixture
def clock(monkeypatch):
    """Stands still at the tenth second of a minute, until `clock(seconds)` moves it on."""
    now = datetime.fromisoformat("2025-03-11 08:30:10+00:00")  # when no bulletin is due

    def advance(seconds):
        nonlocal now
        now += timedelta(seconds=seconds)

    monkeypatch.setattr(timezone, "now", lambda: now)
    return advance


def notice(desks, user="oriszentpeter", **where):
    return desks.send(user, "1201", train="246", minutes="7", **where)


def as_read_afresh(desks, username):
    state = desks.api(username).get(f"/links/{LINK}").json()
    return {"event": "state", **state}


@on_a_loop
async def test_what_this_worker_commits_is_sent_unread_and_equals_the_stored(desks, monkeypatch):
    def work():
        link, hodos = desks.link(), desks.user("hodos")
        yield desks.send("oriszentpeter", "2101", train="42020")
        yield receipts.note_delivery(link, hodos, [1])
        yield receipts.acknowledge(link, hodos, 1)
        yield corrections.declare_outage(link, hodos)
        yield duty.leave_duty(hodos)

    async with stepped(monkeypatch, "hodos") as desk:
        steps = work()
        for _ in range(5):
            await here(next, steps)
            await desk.until("state")
    stored = await here(lambda: desks.api("hodos").get(f"/links/{LINK}/entries").json())
    assert desk.entries() == stored["entries"]
    assert "read_entries" not in desk.reads


@on_a_loop
async def test_a_handed_entry_never_overtakes_one_from_another_worker(desks, monkeypatch):
    async with stepped(monkeypatch, "hodos") as desk:
        await unannounced(notice, desks)
        await here(notice, desks)
        await announce()
        await desk.until("state")
    assert [entry["seq"] for entry in desk.entries()] == [1, 2]


@on_a_loop
async def test_a_handed_entry_that_was_already_read_is_not_sent_again(desks, monkeypatch):
    async with stepped(monkeypatch, "hodos") as desk:
        entry = await unannounced(notice, desks)
        await desk.beat()
        (socket,) = hub.watchers["hodos"]
        socket.wake(LINK, Appended("", [entry]))
        await desk.beat()
    assert [entry["seq"] for entry in desk.entries()] == [1]


@on_a_loop
async def test_a_handed_entry_of_another_history_is_not_sent(desks, monkeypatch):
    async with stepped(monkeypatch, "hodos") as desk:
        first = await here(notice, desks)
        await desk.until("state")
        stray = await here(Entry.objects.get, pk=first.pk)
        stray.seq = 2
        (socket,) = hub.watchers["hodos"]
        socket.wake(LINK, Appended("0" * 64, [stray]))
        await desk.beat()
    assert [entry["seq"] for entry in desk.entries()] == [1]


@on_a_loop
async def test_a_link_that_never_rests_still_gets_its_state(desks, monkeypatch):
    async with stepped(monkeypatch, "hodos") as desk:
        desk.before["read_state"] = desk.before["read_entries"] = lambda: notice(desks)
        await here(notice, desks)
        state = await desk.until("state")
    assert state["seq"] > 1
    assert [entry["seq"] for entry in desk.entries()] == list(range(1, state["seq"] + 1))


@on_a_loop
async def test_each_state_of_a_train_equals_one_read_afresh(desks, monkeypatch, clock):
    run = [("hodos", "2101"), ("oriszentpeter", "2201"), ("hodos", "2401")]
    async with stepped(monkeypatch, "hodos") as desk:
        await here(notice, desks, "sopron", link="hodos-sopron")
        assert (await desk.until("state"))["waiting_elsewhere"] == {"hodos-sopron": "message"}
        for user, number in [*run, ("oriszentpeter", "2504")]:
            await here(desks.send, user, number, train="246")
            assert await desk.until("state") == await here(as_read_afresh, desks, "hodos")


@on_a_loop
async def test_a_handover_just_before_a_state_is_read_shows_in_it(desks, monkeypatch, relief):
    async with stepped(monkeypatch, "hodos") as desk:
        desk.before["read_state"] = lambda: duty.take_duty(relief, {LINK: 1})
        await here(desks.send, "oriszentpeter", "2101", train="247")
        state = await desk.until("state")
    assert desk.entries()[-1]["kind"] == "duty"
    assert (state["holds_desk"], state["offers"]) == (False, [])


@on_a_loop
async def test_a_changed_rulebook_reaches_an_open_desk_within_a_minute(desks, monkeypatch, clock):
    def remind_sooner():
        rulebook = Rulebook.objects.get(pk=desks.link().rulebook_id)
        rulebook.settings |= {"undelivered_seconds": 2}
        rulebook.save()

    async with stepped(monkeypatch, "hodos") as desk:
        await here(remind_sooner)
        clock(60)
        await here(notice, desks, "hodos")
        await desk.until("state")
        clock(3)
        await desk.beat()
    state = desk.frames[-2]
    assert [reminder["code"] for reminder in state["reminders"]] == ["undelivered"]


@pytest.mark.parametrize(
    ("sockets", "seconds", "is_sent"),
    [(1, 49, False), (1, 51, True), (8, 51, True), (500, 79, False), (9000, 80, True)],
)
@on_a_loop
async def test_a_new_minute_reaches_a_few_desks_at_once_and_many_within_30_seconds(
    desks, monkeypatch, clock, sockets, seconds, is_sent
):
    monkeypatch.setattr(freshness, "random", lambda: 1)  # the last in turn
    async with stepped(monkeypatch, "hodos") as desk:
        monkeypatch.setattr(hub, "sockets", sockets)
        await here(desks.send, "oriszentpeter", "2101", train="247")
        await desk.until("state")
        await here(lambda: receipts.acknowledge(desks.link(), desks.user("hodos"), 1))
        await desk.until("state")  # which offers a grant, and has no reminder to come
        desk.frames.clear()
        clock(seconds)
        await desk.beat()
    assert desk.events() == ["state"] * is_sent + ["heartbeat"]


@on_a_loop
async def test_a_reminder_is_on_time_among_however_many_desks(desks, monkeypatch, clock):
    monkeypatch.setattr(freshness, "random", lambda: 1)
    async with stepped(monkeypatch, "hodos") as desk:
        monkeypatch.setattr(hub, "sockets", 9000)
        await here(notice, desks, "hodos")
        await desk.until("state")
        clock(await here(lambda: desks.link().line.undelivered_seconds))
        await desk.beat()
    assert [reminder["code"] for reminder in desk.frames[-2]["reminders"]] == ["undelivered"]


@on_a_loop
async def test_the_state_with_the_reply_buttons_does_not_wait_for_others(desks, monkeypatch):
    async with stepped(monkeypatch, "hodos") as desk:
        monkeypatch.setattr("bcs.desk.socket._SETTLE_SECONDS", 3600)
        await here(desks.send, "oriszentpeter", "2101", train="246")
        assert "2201" in [offer["type"] for offer in (await desk.until("state"))["offers"]]


@on_a_loop
async def test_a_new_timetable_and_the_clock_each_outdate_the_plan(desks, monkeypatch, clock):
    async with stepped(monkeypatch, "hodos") as desk:
        link = await here(desks.link)
        await unannounced(_versions.replace, link, "table", [planned("246", "09:26")])
        await desk.beat()
        [state] = [each for each in desk.frames if each["event"] == "state"]
        assert (state["plan"]["trains"][0]["overdue_minutes"], state["reminders"]) == (4, [])
        await desk.beat()
        assert desk.events().count("state") == 1
        clock(50)
        await desk.beat()
        state = [each for each in desk.frames if each["event"] == "state"][-1]
        assert [each["code"] for each in state["reminders"]] == ["departure_overdue"]
