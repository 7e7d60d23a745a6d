"""What the journal does when the server's clock reads earlier than its last entry."""

from datetime import datetime, timedelta

# Hosts' clocks differ by this much, and time servers correct as much. More is a step, which keeps
# its time: holding on to the later one would date every entry wrongly after a jump far ahead.
# bcs/records/_checker.py has the same figure.
TOLERANCE = timedelta(seconds=1)


def steadied(now: datetime, last: datetime | None) -> datetime:
    """The time for the entry that follows one stored at `last`."""
    return last if last and timedelta() < last - now <= TOLERANCE else now


def has_stepped_back(now: datetime, last: datetime) -> bool:
    return last - now > TOLERANCE
