"""The small books of a dispatched line: that of its train sheets, and its drivers' check-ins."""

from dataclasses import dataclass

from django.utils import timezone

from bcs.journal._past import Past
from bcs.journal._phones import phones_of
from bcs.journal.lookups import HasPurpose
from bcs.journal.models import Entry
from bcs.network.models import Link
from bcs.register import words
from bcs.register._journey import Journey
from bcs.register._journey_reader import journeys_near
from bcs.register.periods import Period
from bcs.register.steps import Step
from bcs.rules import Act


@dataclass(frozen=True)
class Handover:
    """A station hands a train its sheet together with its authority."""

    train: str
    seq: int  # of its first step, which leads to the sheet
    route: str
    authority: Step | None
    driver: str
    confirmed: Step | None


def handover_book(link: Link, period: Period) -> list[Handover]:
    past, now = Past.of(link), timezone.now()
    return [
        _handover(past.link_at(each.steps[0].seq), each)
        for each in journeys_near(link, past, period)
        if period.overlaps(*each.span(now)) and not each.is_taken_back
    ]


def _handover(link: Link, journey: Journey) -> Handover:
    authority = journey.stages.authority
    check_ins = [step for step in journey.said if step.act == Act.CHECK_IN]
    return Handover(
        journey.train,
        journey.steps[0].seq,
        words.route(link, journey),
        authority,
        check_ins[-1].values.get("name", "") if check_ins else "",
        journey.answers[authority.seq] if authority and journey.is_read_back(authority) else None,
    )


def check_in_register(link: Link, period: Period, reader: str | None) -> list[tuple[Step, str]]:
    """Each with its telephone number, if the reader's station took it and it is not erased."""
    entries = Entry.objects.filter(
        HasPurpose(Act.CHECK_IN, finely=True),
        link=link,
        happened_at__gte=period.start,
        happened_at__lt=period.end,
    )
    steps = [Step.of(each, link.tzinfo) for each in entries.order_by("happened_at", "seq")]
    phones = phones_of(link, reader, [each.seq for each in steps])
    return [(each, phones.get(each.seq, "")) for each in steps]
