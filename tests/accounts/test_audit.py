from bcs.accounts._audit import coming_from, record
from bcs.accounts.models import AuditEntry, Event


def test_an_entry_is_read_by_the_railways_of_its_subject(desks):
    with coming_from("bcs example"):
        record(Event.CHANGED, desks.link(), changes=[{"field": "zone", "old": "a", "new": "b"}])
    entries = AuditEntry.objects.filter(road="bcs example")
    readers = [each for each in ("sz", "SZ", "s", "mav", "gysev") if entries.concerning(each)]
    assert readers == ["sz", "mav"]
