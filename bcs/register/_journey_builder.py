"""Following trains over a link with a passing place. This reads no database.

The entries are replayed, and a journey lasts as long as the rules' state holds its train. So the
register cannot differ from the desks on what a withdrawal, a correction or a record did.
"""

from collections import defaultdict
from datetime import datetime

from bcs.journal.models import Entry, Kind
from bcs.journal.replaying import advance
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.register._journey import LEAVES, Fix, Journey, Phase, is_onward
from bcs.register.steps import Step
from bcs.rules import Act, Mover, State
from bcs.rules._places import layout
from bcs.rules._places.naming import WITH_PLACE
from bcs.rules.acts import READING_BACK, TO_SIGNAL
from bcs.rules.subjects import SAME_RUN

_ON_ITS_WAY = (
    *(*LEAVES, Act.AUTHORITY_WITHDRAWN, Act.STOPPED_AT_SIGNAL),
    *(Act.ARRIVED_AT_PLACE, Act.LEFT_PLACE, Act.STABLED),
)
_CROSSINGS = (Act.CROSSING, Act.CROSSING_DROPPED)
# A regular one of these proves that its train was on the link before.
_LATER_STEPS = {*_ON_ITS_WAY, Act.DEPARTED, Act.ARRIVED, Act.SET_BACK}


def is_of_a_journey(step: Step) -> bool:
    return WITH_PLACE in step.marks and (step.mover is Mover.TRAIN or step.act in _ON_ITS_WAY)


class JourneyBuilder:
    def __init__(self) -> None:
        self.journeys: list[Journey] = []
        self.under_way: dict[str, Journey] = {}  # by the train's digits
        self.last_without_beginning: datetime | None = None  # of a train that may have been out
        self._state = State()
        self._said: dict[str, list[Step]] = defaultdict(list)  # of trains not yet on the link
        self._calls: dict[int | None, list[Step]] = {}  # the list that each call is in
        self._answers: dict[int, Step] = {}

    def add(self, entry: Entry, link: Link) -> None:
        """`link` as it was at this entry."""
        before, after = self._state, advance(self._state, entry)
        self._state = after
        if not link.line.places or (after is before and not entry.is_message):
            return
        step, held = Step.of(entry, link.tzinfo), _trains_in(after, link.line.outer)
        train = train_digits(layout.number_of(before, entry.train)) if entry.train else ""
        if step.act == Act.RENUMBERED:
            train = self._renumber(train, step, held)
        if step.act in _LATER_STEPS and train not in self.under_way and not _may_begin(step):
            self.last_without_beginning = step.sent_at
        for digits in held.keys() - self.under_way.keys():
            self._begin(digits, held[digits], step, link)
            if entry.kind == Kind.PROPOSAL_ANSWER:
                self.last_without_beginning = step.sent_at
        self._note_what_was_said(entry, step, train)
        for digits, journey in list(self.under_way.items()):
            is_corrected = entry.kind == Kind.PROPOSAL_ANSWER and _is_confirmed(entry)
            if is_corrected or (digits == train and is_of_a_journey(step)) or not journey.steps:
                journey.steps.append(step)
            if step.act == Act.READ_BACK_RIGHT:
                _note_withdrawals(journey, before, after, entry.about)
            if digits in held:
                _follow(journey, after, step, link)
            else:
                self._end(digits, entry, step)
        self._note_meetings(after)

    def _renumber(self, old: str, step: Step, held: dict[str, str]) -> str:
        new = train_digits(step.values.get("other_train", ""))
        if old not in self.under_way or old in held or new not in held or new in self.under_way:
            return old
        journey = self.under_way[new] = self.under_way.pop(old)
        journey.train = held[new]
        journey.steps.append(step)
        return new

    def _begin(self, digits: str, train: str, step: Step, link: Link) -> None:
        line = link.line
        journey = Journey(
            train,
            line.outer,
            is_open=True,
            is_origin_known=False,
            place=line.places[0].name,
            outer=line.outer,
            starts_at_place=step.act == Act.KEY_RELEASE,
            said=[it for it in self._said.pop(digits, []) if step.sent_at - it.sent_at < SAME_RUN],
            answers=self._answers,
        )
        self._calls |= dict.fromkeys((each.seq for each in journey.said), journey.said)
        for each in journey.said:
            _note_crossing(journey, each)
        self.under_way[digits] = journey
        self.journeys.append(journey)

    def _note_what_was_said(self, entry: Entry, step: Step, train: str) -> None:
        if step.act in READING_BACK:
            if entry.about and not step.is_irregular:
                self._answers[entry.about] = step
            return
        trains = [train] if train else []
        if step.act in _CROSSINGS:
            trains.append(train_digits(step.values["other_train"]))
        for digits in trains:
            if journey := self.under_way.get(digits):
                said = journey.said
                _note_crossing(journey, step)
            elif step.act == Act.KEY_RELEASE_ENDED and entry.about in self._calls:
                said = self._calls[entry.about]  # its train has been stabled since
            else:
                said = self._said[digits]
            said.append(step)
            self._calls[step.seq] = said

    def _end(self, digits: str, entry: Entry, step: Step) -> None:
        """An acknowledgement or a read-back only completes the message that it answers."""
        journey = self.under_way.pop(digits)
        answered = (each for each in journey.steps if each.seq == entry.about)
        is_answer = entry.kind == Kind.ACKNOWLEDGEMENT or step.act in READING_BACK
        journey.end = next(answered, step) if is_answer else step
        journey.is_open = False
        if journey.end not in journey.steps:
            journey.steps.append(journey.end)
        if entry.kind == Kind.PROPOSAL_ANSWER:
            journey.ended_by_correction = step
        if not journey.on_line_since:  # its check-in and its orders stand for the next attempt
            self._said[digits] = [each for each in journey.said if not is_of_a_journey(each)]

    def _note_meetings(self, state: State) -> None:
        """Opposing trains that are both in have crossed, whether or not that was announced."""
        for stay in state.stays if len(state.stays) > 1 else ():
            journey = self.under_way[train_digits(stay.train)]
            for other in state.stays:
                if stay.towards and other.towards not in ("", stay.towards):
                    journey.crosses = _with(journey.crosses, other.train)


def _trains_in(state: State, outer: str) -> dict[str, str]:
    """The controller's request is for a train that is on the link, and may outlast its journey."""
    asked = (each for each in (*state.requests, *state.permissions) if each.station == outer)
    held = (*asked, *state.stays, *state.authorities)
    return {train_digits(each.train): each.train for each in held if each.train}


def _is_confirmed(answer: Entry) -> bool:
    return bool(answer.data.get("confirmed"))


def _may_begin(step: Step) -> bool:
    return step.is_irregular or (step.act == Act.AUTHORITY and not is_onward(step))


def _without(trains: list[str], train: str) -> list[str]:
    return [each for each in trains if train_digits(each) != train_digits(train)]


def _with(trains: list[str], train: str) -> list[str]:
    return [*_without(trains, train), train]


def _note_crossing(journey: Journey, step: Step) -> None:
    if step.act in _CROSSINGS:
        pair = [step.values["train"], step.values["other_train"]]
        change = _with if step.act == Act.CROSSING else _without
        for other in _without(pair, journey.train):
            journey.crosses = change(journey.crosses, other)


def _note_withdrawals(journey: Journey, before: State, after: State, call: int | None) -> None:
    for held in layout.authorities_of(before, journey.train):
        if call is None or held.withdrawal != call:
            continue
        is_cut_back = any(each.seq == held.seq for each in after.authorities)
        for leave in journey.leaves(LEAVES, onward=not held.is_inbound):
            if not (is_cut_back and leave.values.get("limit") == TO_SIGNAL):
                journey.withdrawn.add(leave.seq)


def _follow(journey: Journey, state: State, step: Step, link: Link) -> None:
    train = journey.train
    phase = _phase(state, train)
    if towards := layout.heading_of(state, train):
        journey.towards = towards
        # A train that turns back at the place keeps the station that it came from.
        if not journey.is_origin_known:
            journey.origin, journey.is_origin_known = link.line.neighbour(towards), True
    elif phase is Phase.WAITING:
        journey.origin, journey.is_origin_known = link.line.outer, True
        journey.towards = link.line.controller
    is_report = step in journey.steps[-1:] and step.act in (Act.DEPARTED, Act.LEFT_PLACE)
    if is_report or phase is not (journey.fixes[-1].phase if journey.fixes else None):
        journey.fixes.append(Fix(step, phase))


def _phase(state: State, train: str) -> Phase:
    held, approach = layout.authorities_of(state, train), layout.approach_of(state, train)
    if not all(each.towards for each in held):
        return Phase.UNKNOWN
    if approach:
        return Phase.AT_SIGNAL if approach.at_signal else Phase.APPROACHING
    if held:
        return Phase.BEYOND
    return Phase.AT_PLACE if layout.stay_of(state, train) else Phase.WAITING
