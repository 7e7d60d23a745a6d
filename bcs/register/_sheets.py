"""The train sheet, which a driver carries over every link of the line, from the journal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected, not_found
from bcs.journal._past import Past
from bcs.journal.models import Entry
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.printing import PrintingError
from bcs.register import words
from bcs.register._journey import LEAVES, Journey
from bcs.register._journey_reader import journeys_near
from bcs.register.exports.pdf import rendered
from bcs.register.periods import Period, calendar, clock
from bcs.register.steps import Step
from bcs.rules import ACTS, Act
from bcs.rules.acts import TO_SIGNAL
from bcs.rules.subjects import SAME_RUN

_SPARE_ROWS = 3  # for the driver to go on by hand


@dataclass(frozen=True)
class Leg:
    link: Link  # as it was then
    journey: Journey


@dataclass(frozen=True)
class Time:
    hour: str
    minute: str
    marks: str
    is_withdrawn: bool


@dataclass(frozen=True)
class SheetRow:
    place: str
    # To the check signal, into the station, stopped at the signal, arrived or passed.
    times: Sequence[Sequence[Time]] = ((),) * 4
    crosses: Sequence[str] = ()
    operators: Sequence[str] = ()  # who gave an authority at a staffed station


@dataclass(frozen=True)
class Order:
    time: str
    text: str
    operator: str
    status: str


@dataclass
class Sheet:
    legs: list[Leg]
    rows: list[SheetRow] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)

    @property
    def trains(self) -> list[str]:
        """Its numbers, of which it has several if it was renumbered."""
        steps = (step for leg in self.legs for step in leg.journey.steps)
        former = [step.values["train"] for step in steps if step.act == Act.RENUMBERED]
        numbers = [*former, *(leg.journey.train for leg in self.legs)]
        return list({train_digits(each): each for each in numbers}.values())

    @property
    def began(self) -> datetime:
        first = self.legs[0]
        step = first.journey.on_line_since or first.journey.steps[0]
        return step.when.astimezone(first.link.tzinfo)


def way_of(link: Link, seq: int, train: str, readable: Sequence[Link]) -> list[Leg]:
    """Around the journey that entry `seq` is a step of. A correction may be one of several."""
    entry = Entry.objects.filter(link=link, seq=seq).first()
    if entry is None:
        raise not_found()
    for leg in _legs_near(link, Period(entry.happened_at, entry.happened_at)):
        is_meant = not train or train_digits(leg.journey.train) == train_digits(train)
        if is_meant and any(step.seq == seq for step in leg.journey.steps):
            return _whole_way(leg, [it for it in readable if it != link])
    raise not_found()


def _legs_near(link: Link, period: Period) -> list[Leg]:
    past = Past.of(link)
    return [Leg(past.link_at(it.steps[0].seq), it) for it in journeys_near(link, past, period)]


def _whole_way(leg: Leg, others: list[Link]) -> list[Leg]:
    way = [leg]
    while others:
        first, last = way[0].journey.steps[0].sent_at, way[-1].journey.steps[-1].sent_at
        ends = {*way[0].link.ends, *way[-1].link.ends}
        beside = [each for each in others if ends & {*each.ends}]
        near = [it for each in beside for it in _legs_near(each, Period(first, last + SAME_RUN))]
        before = [each for each in near if _leads_to(each.journey, way[0].journey)][-1:]
        after = [each for each in near if _leads_to(way[-1].journey, each.journey)][:1]
        if not (before or after):
            break
        way = [*before, *way, *after]
        others = [each for each in others if all(each != it.link for it in way)]
    return way


def _leads_to(earlier: Journey, later: Journey) -> bool:
    """The controller may send it on a moment before entering its arrival."""
    start, towards = later.on_line_since, earlier.towards
    is_same = train_digits(earlier.train) == train_digits(later.steps[0].values.get("train", ""))
    if not (is_same and start and earlier.on_line_since) or later.starts_at_place:
        return False
    if earlier.end and not earlier.ended_by_correction:
        towards = earlier.end.station if earlier.arrival else ""
    is_next = earlier.on_line_since.when <= start.when < earlier.steps[-1].when + SAME_RUN
    return is_next and later.is_origin_known and towards == later.origin


def sheet_of(way: list[Leg]) -> Sheet:
    sheet, first = Sheet(way), way[0]
    if first.journey.is_origin_known and not first.journey.starts_at_place:
        sheet.rows.append(SheetRow(first.link.line.name_of(first.journey.origin)))
    for leg in sheet.legs:
        sheet.rows += _rows(leg)
        sheet.orders += [_order(leg, step, sheet) for step in _spoken(leg.journey)]
    if not sheet.legs[-1].journey.is_finished:
        sheet.rows += [SheetRow("")] * _SPARE_ROWS
    return sheet


def _rows(leg: Leg) -> list[SheetRow]:
    journey, line = leg.journey, leg.link.line

    def times(steps: Sequence[Step | None]) -> list[Time]:
        return [_time(leg, step) for step in steps if step]

    inbound = journey.leaves(LEAVES, onward=False)
    to_signal = [each for each in inbound if each.values.get("limit") == TO_SIGNAL]
    stops = [each for each in journey.steps if each.act == Act.STOPPED_AT_SIGNAL]
    at_place = (
        times(to_signal),
        times([each for each in inbound if each not in to_signal]),
        times(stops),
        times([journey.stages.at_place]),
    )
    operators = [each.operator for each in inbound if each.act == Act.AUTHORITY]
    rows = [SheetRow(journey.place, at_place, journey.crosses, list(dict.fromkeys(operators)))]
    onward = times(journey.leaves(LEAVES, onward=True))
    end = journey.arrival.station if journey.arrival else journey.towards
    if onward or journey.arrival or not journey.is_finished:
        rows.append(SheetRow(line.name_of(end) if end else "", ((), onward, (), ())))
    return rows


def _time(leg: Leg, step: Step) -> Time:
    local, journey = step.when.astimezone(leg.link.tzinfo), leg.journey
    is_unheard = step.act in LEAVES and not journey.is_read_back(step)
    marks = "?" * is_unheard + "!" * step.is_irregular + "*" * step.is_recorded
    return Time(f"{local:%H}", f"{local:%M}", marks, step.seq in journey.withdrawn)


def _spoken(journey: Journey) -> Iterator[Step]:
    """What its crew was told, beyond the times in the columns, and the end of a key release."""
    for step in journey.said:
        is_order = ACTS[Act(step.act)].awaits_read_back and step.act not in (
            Act.AUTHORITY,
            Act.ADMIT,
        )
        is_for_crew = step.values.get("role", "driver") in ("driver", "conductor", "shunter")
        if (is_order and is_for_crew) or step.act == Act.KEY_RELEASE_ENDED:
            yield step


def _order(leg: Leg, step: Step, sheet: Sheet) -> Order:
    answer, status = leg.journey.answers.get(step.seq), ""
    if ACTS[Act(step.act)].awaits_read_back and not leg.journey.is_read_back(step):
        is_given_up = answer and answer.act == Act.CALL_GIVEN_UP
        status = _("not delivered") if is_given_up else _("Not read back")
    text = step.texts.get(leg.link.languages[0]) or words.in_readers_language(leg.link, step.texts)
    time = clock(step.sent_at, leg.link.tzinfo, sheet.began.date())
    marks = "!" * step.is_irregular + "*" * step.is_recorded
    giver = step.operator if ACTS[Act(step.act)].awaits_read_back else ""
    return Order(time + marks, text, giver, status)


def sheet_pdf(way: list[Leg]) -> tuple[str, bytes]:
    """Its file name and content. It is for the crew, so it is in the link's official language."""
    official = way[0].link.languages[0]
    language = official if official in dict(settings.LANGUAGES) else translation.get_language()
    try:
        with translation.override(language):
            sheet = sheet_of(way)
            pdf = rendered(sheet_html(sheet), lane="forms")
    except PrintingError as error:
        detail = _("The PDF could not be made. Try again, or fill in a sheet by hand.")
        raise Rejected(503, "printing_failed", detail) from error
    return f"sheet_{train_digits(sheet.trains[-1])}_{sheet.began:%Y-%m-%d}.pdf", pdf


def sheet_html(sheet: Sheet) -> str:
    link = sheet.legs[0].link
    context = {
        "sheet": sheet,
        "day": calendar(sheet.began.date()),
        "made": clock(timezone.now(), link.tzinfo),
        "links": [leg.link for leg in sheet.legs],
    }
    return render_to_string("register/sheet.html", context)
