"""The order of a journal whose clock has stepped back.

Each step begins an era. Times rise within an era, so history is in order of era, and then of time.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Self

from bcs.journal.models import ClockStep
from bcs.network.models import Link
from bcs.register.periods import Period

ALWAYS = Period(datetime(1900, 1, 1, tzinfo=UTC), datetime(9999, 1, 1, tzinfo=UTC))


@dataclass(frozen=True)
class Eras:
    steps: Sequence[ClockStep] = ()  # the first begins era 1

    @classmethod
    def of(cls, link: Link) -> Self:
        return cls(list(ClockStep.objects.filter(link=link).order_by("seq")))

    def era(self, seq: int, happened_at: datetime) -> int:
        """What was recorded afterwards belongs to the last era that had its time."""
        era = bisect_right(self.steps, seq, key=lambda step: step.seq)
        while era and happened_at < self.steps[era - 1].after:
            era -= 1
        while era < len(self.steps) and happened_at > self.steps[era].before:
            era += 1
        return era

    def within(self, period: Period) -> Iterator[tuple[int, Period]]:
        """Each era with the part of the period that holds its entries, if there is one."""
        starts = [period.start, *(step.after for step in self.steps)]
        ends = [*(step.before + timedelta.resolution for step in self.steps), period.end]
        for era, (start, end) in enumerate(zip(starts, ends, strict=True)):
            part = Period(max(start, period.start), min(end, period.end))
            if part.start < part.end:
                yield era, part

    def step_before(self, seq: int) -> ClockStep | None:
        """The step between this entry and the one before it."""
        passed = bisect_right(self.steps, seq, key=lambda step: step.seq)
        return self.steps[passed - 1] if passed and self.steps[passed - 1].seq == seq else None
