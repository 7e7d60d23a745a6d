"""The desk that is being advised, and the messages that can be made ready for it."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import TypeVar, cast

from django.utils.translation import get_language

from bcs import rules
from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.journal.as_json import OfferJson
from bcs.journal.desk_context import DeskContext
from bcs.journal.offers import describe_offer
from bcs.network.models import Link
from bcs.rules import Act, Line, State
from bcs.timetable._plan import Plan

T = TypeVar("T")

_kept_by_reader: dict[Hashable, tuple[object, Catalogue, dict[Hashable, object]]] = {}


@dataclass(frozen=True)
class Desk:
    context: DeskContext
    state: State
    plan: Plan
    minute: datetime  # now, in UTC

    def kept(self, key: Hashable, make: Callable[[], T]) -> T:
        """Work it out once for all the frames of this minute. It must not be changed afterwards.

        `key` names all that it depends on, besides the link, the reader and the edition.
        """
        if key not in self._kept:
            self._kept[key] = make()
        return cast(T, self._kept[key])

    def kept_while(self, basis: object, make: Callable[[], T]) -> T:
        """Like `kept`, for the one thing whose basis cannot be a key."""
        last = cast("tuple[object, T] | None", self._kept.get(None))
        if last is None or last[0] != basis:
            last = self._kept[None] = basis, make()
        return last[1]

    @cached_property
    def _kept(self) -> dict[Hashable, object]:
        context = self.context
        reader = context.station, context.holds_desk, get_language()
        words = self.link.route(self.link.station_a_id), self.link.rulebook.citations
        basis = self.minute, self.line, words
        known = _kept_by_reader.get((self.link.pk, *reader))
        if known is None or known[0] != basis or known[1] is not context.catalogue:
            known = _kept_by_reader[self.link.pk, *reader] = basis, context.catalogue, {}
        return known[2]

    @property
    def link(self) -> Link:
        return self.context.link

    @cached_property
    def line(self) -> Line:
        return self.context.link.line

    @cached_property
    def sender(self) -> str | None:
        """The reader's station, if the reader may send from it."""
        return self.context.station if self.context.holds_desk else None

    def local(self, moment: datetime) -> str:
        return moment.astimezone(self.line.zone).isoformat()

    def clock(self, moment: datetime, after: datetime | None = None) -> str:
        """With its date, unless that is today's, or that of the moment that it is named `after`."""
        local, known = (each.astimezone(self.line.zone) for each in (moment, after or self.minute))
        return f"{local:%H:%M}" if local.date() == known.date() else f"{local:%Y-%m-%d %H:%M}"

    def types(self, act: Act, variant: str = "") -> list[Phonogram]:
        """Those in use on this link, the shortest first."""
        return self.context.catalogue.meaning(self.link.rulebook_id, act, variant)

    def message(
        self, origin: str, act: Act, values: Mapping[str, str], variant: str = ""
    ) -> rules.Message:
        receiver = self.line.neighbour(origin)
        return rules.Message(
            seq=0,
            sender=origin,
            receiver=receiver,
            at=self.minute,
            act=act,
            variant=variant,
            values=values,
            receiver_on_duty=self.context.duty[receiver] is not None,
        )

    def offer(
        self, kind: Phonogram, values: Mapping[str, str], *, routine: bool, about: int | None = None
    ) -> OfferJson:
        sender = self.sender
        assert sender
        own = {name: value for name, value in values.items() if name in kind.signature.fields}
        offer = rules.Offer(kind.key, own, about, routine)
        return self.kept(
            (kind.key, *own.items(), about, routine),
            lambda: describe_offer(self.link, sender, kind, offer, self.minute),
        )
