"""The punctuality chart: a bar for each day. Across is in per cent and down in pixels."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import ceil

from babel.dates import format_skeleton
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.register._punctuality import Tally
from bcs.register.graph import Label, Shape, Stroke
from bcs.register.periods import calendar

_SCALE_ROOM = 3.5
_WIDEST_BAR = 6
_MOST_DATES = 16
_MOST_GRID_LINES = 5


@dataclass(frozen=True)
class Chart:
    days: Mapping[date, Tally]

    height, top, bottom = 220, 10, 198

    def grid(self) -> Iterator[Label]:
        for count in range(0, self._ceiling + 1, self._step):
            yield Label(str(count), _SCALE_ROOM, self._y(count))

    def bars(self) -> Iterator[Shape]:
        every, half = ceil(len(self.days) / _MOST_DATES), min(self._slot * 0.38, _WIDEST_BAR / 2)
        for place, (day, tally) in enumerate(self.days.items()):
            middle = round(_SCALE_ROOM + self._slot * (place + 0.5), 3)
            left, right, below, boxes = round(middle - half, 3), round(middle + half, 3), 0, []
            parts = {"punctual": tally.punctual, "late": tally.late, "uncounted": tally.uncounted}
            for style, count in parts.items():
                if count:
                    boxes.append(Stroke(style, left, self._y(below + count), right, self._y(below)))
                    below += count
            title = _("%(day)s: punctual %(punctual)s, late %(late)s, not counted %(uncounted)s")
            is_dated = place % every == 0 and middle < 98.5
            label = Label(_short(day), middle, self.height - 5) if is_dated else None
            yield Shape(title % {"day": calendar(day), **parts}, boxes, label)

    @property
    def _slot(self) -> float:
        return (100 - _SCALE_ROOM) / len(self.days)

    @cached_property
    def _most(self) -> int:
        return max(1, *(each.counted + each.uncounted for each in self.days.values()))

    @property
    def _step(self) -> int:
        steps: Iterator[int] = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
        return next(step for step in steps if step * _MOST_GRID_LINES >= self._most)

    @cached_property
    def _ceiling(self) -> int:
        return ceil(self._most / self._step) * self._step

    def _y(self, count: int) -> int:
        return round(self.bottom - (self.bottom - self.top) * count / self._ceiling)


def _short(day: date) -> str:
    language = get_language() or "en"
    return f"{day:%m-%d}" if language == "en" else format_skeleton("Md", day, locale=language)
