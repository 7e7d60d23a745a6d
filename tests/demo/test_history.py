from datetime import datetime

from bcs.demo.history import play_history
from bcs.journal.models import Entry, Unacknowledged
from bcs.journal.overview import overview
from bcs.network.models import Link


def test_the_history_ends_with_nothing_open_or_due(desks):
    now = datetime.fromisoformat("2025-10-26 06:00+01:00")  # a bulletin is due; the clocks changed
    assert play_history(now)
    assert not Unacknowledged.objects.exists()
    for slug, user in [("hodos-oriszentpeter", "hodos"), ("sopron-baumgarten", "sopron")]:
        link = desks.link(slug)
        seen = overview(link, desks.user(user), now)
        assert (seen["section"], seen["closed"], seen["holds_desk"]) == ("free", False, True)
        assert seen["offers"] == overview(link, desks.user("supervisor"), now)["reminders"] == []
        entries = list(Entry.objects.filter(link=link).order_by("seq"))
        times = [entry.at for entry in entries]
        assert times == sorted(times)
        assert times[-1] <= now
        assert len({entry.train for entry in entries}) > 10


def test_a_journal_with_any_entry_gets_no_history(desks):
    desks.send("hodos", "1901", link="hodos-sopron", text="Hello")
    assert not play_history(datetime.fromisoformat("2025-03-11 18:00+01:00"))
    assert Entry.objects.count() == 1


def test_init_with_demo_accounts_leaves_the_journals_empty(db):
    assert Link.objects.exists()
    assert not Entry.objects.exists()
