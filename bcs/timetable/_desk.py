"""The desk that is being advised, and the messages that can be made ready for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from bcs import rules
from bcs.catalogue.phonograms import Phonogram
from bcs.journal.as_json import OfferJson
from bcs.journal.desk_context import DeskContext
from bcs.journal.offers import describe_offer
from bcs.network.models import Link
from bcs.rules import Act, Line, State
from bcs.timetable._plan import Plan


@dataclass(frozen=True)
class Desk:
    context: DeskContext
    state: State
    plan: Plan
    minute: datetime  # now, in UTC

    @property
    def link(self) -> Link:
        return self.context.link

    @property
    def line(self) -> Line:
        return self.context.link.line

    @cached_property
    def sender(self) -> str | None:
        """The reader's station, if the reader may send from it."""
        return self.context.station if self.context.holds_desk else None

    def local(self, moment: datetime) -> str:
        return moment.astimezone(self.line.zone).isoformat()

    def clock(self, moment: datetime) -> str:
        """With its date, unless that is today's."""
        local, today = (each.astimezone(self.line.zone) for each in (moment, self.minute))
        return f"{local:%H:%M}" if local.date() == today.date() else f"{local:%Y-%m-%d %H:%M}"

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
        assert self.sender
        own = {name: value for name, value in values.items() if name in kind.signature.fields}
        offer = rules.Offer(kind.key, own, about, routine)
        return describe_offer(self.link, self.sender, kind, offer, self.minute)
