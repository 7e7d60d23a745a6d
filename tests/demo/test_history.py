from datetime import datetime, timedelta

from bcs.demo.history import LENGTH, catch_up, play_history
from bcs.journal.models import Entry, Unacknowledged
from bcs.network.models import Duty, Link
from bcs.timetable._advice import link_state
from bcs.timetable._paths import Timetable
from bcs.timetable._plan import Plan


def test_the_history_ends_with_nothing_open_or_due(desks):
    now = datetime.fromisoformat("2025-10-26 06:00+01:00")  # a bulletin is due; the clocks changed
    assert play_history(now)
    assert not Unacknowledged.objects.exists()
    for slug, user in [("hodos-oriszentpeter", "hodos"), ("sopron-baumgarten", "sopron")]:
        link = desks.link(slug)
        seen = link_state(link, desks.user(user), now)
        assert (seen["section"], seen["closed"], seen["holds_desk"]) == ("free", False, True)
        assert seen["offers"] == link_state(link, desks.user("supervisor"), now)["reminders"] == []
        assert seen["plan"]["missed"] == []
        entries = list(Entry.objects.filter(link=link).order_by("seq"))
        times = [entry.at for entry in entries]
        assert times == sorted(times)
        assert times[-1] <= now
        plan = Plan.read(link, now - LENGTH, now)
        past = plan.between(now - timedelta(days=1), now - timedelta(minutes=3))
        assert len(past) > 15
        assert all(train.is_cancelled != bool(train.arrived_at) for train in past)
        assert 0 < sum(bool(train.delay) for train in past) < len(past)
        assert plan.between(now, now + timedelta(minutes=15))
    assert {"2102", "2301", "2503"} <= set(Entry.objects.values_list("number", flat=True))

    # Its trains go on while nobody looks, but not under a visitor's hands.
    later, count = now + timedelta(minutes=80), Entry.objects.filter(link=link).count()
    Duty.objects.filter(station="sopron").update(seen_at=later)
    for minutes in (50, 20, 0):
        catch_up(later - timedelta(minutes=minutes))
    assert Entry.objects.filter(link=link).count() == count
    seen = link_state(desks.link(), desks.user("supervisor"), later)
    assert (seen["section"], seen["waiting"], seen["reminders"]) == ("free", [], [])
    assert sum(each["status"] == "overdue" for each in seen["plan"]["trains"]) <= 1


def test_a_journal_with_any_entry_gets_no_history(desks):
    desks.send("hodos", "1901", link="hodos-sopron", text="Hello")
    assert not play_history(datetime.fromisoformat("2025-03-11 18:00+01:00"))
    assert Entry.objects.count() == 1


def test_init_with_demo_accounts_leaves_the_journals_empty(db):
    assert Link.objects.exists()
    assert not Entry.objects.exists()
    assert not any(map(Timetable.of, Link.objects.all()))
