"""The train register's rows, as the page, the PDF and the spreadsheets all show them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Literal

from django.utils.translation import gettext as _

from bcs.catalogue.vocabulary import ACT_NAMES, label
from bcs.core._precedence import give_way
from bcs.journal.models import ClockStep, Entry, Kind
from bcs.journal.reading import head_of
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.register import _plan_words, words
from bcs.register._journey import LEAVES, Journey, Stages
from bcs.register._minutes import placed_within_minutes
from bcs.register._planned import Comparison, Match, Timing
from bcs.register.reading import Traffic
from bcs.register.restrictions import Restriction
from bcs.register.run import Run
from bcs.register.steps import MarkedBySteps, Step
from bcs.rules import acts_where
from bcs.rules.acts import READING_BACK

# Messages that the register notes between the trains. The rest are a search away.
_NOTED = acts_where(lambda spec: not spec.quiet)

RowKind = Literal["run", "closure", "slow-order", "note", "emergency", "clock"]


@dataclass(frozen=True)
class Remark:
    text: str
    step: Step | None = None
    at: datetime | None = None


@dataclass(frozen=True)
class Row(MarkedBySteps):
    kind: RowKind
    at: datetime
    steps: Sequence[Step]
    text: str  # for a run, its route
    operators: tuple[str, ...]  # at the link's two stations
    train: str = ""
    times: Sequence[Step | None] = (None,) * 4  # request, grant, departure, arrival
    remarks: Sequence[Remark] = ()
    progress: str = ""
    closures_in_red: bool = True  # the link's setting
    era: int = 0  # see `_eras`
    timing: Timing | None = None
    warning: str = ""
    stages: Stages | None = None  # on a link with a passing place

    @property
    def seq(self) -> int:
        return self.steps[0].seq

    @property
    def is_red(self) -> bool:
        return self.kind == "emergency" or (self.kind == "closure" and self.closures_in_red)

    @property
    def is_emergency(self) -> bool:
        """Not for a run, as each emergency of its train has a row of its own."""
        return self.kind == "emergency" and self.steps[0].is_emergency


def register_rows(traffic: Traffic, plan: Comparison | None = None) -> list[Row]:
    matches = {} if plan is None else plan.matches
    then, period = traffic.link_at, traffic.period
    dangers = [each for each in traffic.restrictions if each.is_danger]
    others = [each for each in traffic.restrictions if not each.is_danger]
    rows = [
        *(run_row(then(run.steps[0].seq), run, matches.get(run)) for run in traffic.runs),
        *(row for each in others for row in _restriction_rows(traffic, each)),
        *(_danger_row(then(each.begun.seq), each) for each in dangers),
        *_ends_of(dangers, traffic),
        *_note_rows(traffic),
    ]
    if traffic.eras.steps:
        rows = [_in_its_era(traffic, row) for row in rows]
        rows += [
            _clock_row(then(step.seq), step, era)
            for era, step in enumerate(traffic.eras.steps, 1)
            if step.before in period or step.after in period
        ]
    rows.sort(key=lambda row: (row.era, row.kind != "clock", row.at, row.seq))
    return list(placed_within_minutes(rows, lambda row: row.at))


def _in_its_era(traffic: Traffic, row: Row) -> Row:
    era, began = min((traffic.eras.era(it.seq, it.sent_at), it.sent_at) for it in row.steps)
    return replace(row, era=era, at=began if row.kind == "run" else row.at)


def _clock_row(link: Link, step: ClockStep, era: int) -> Row:
    entry = Step(step.seq, "", "", "", step.after, step.after, {}, False, False)
    return Row("clock", step.after, [entry], words.clock_step(link, step), ("", ""), era=era)


def operators_under(heading: Link, then: Link, row: Row) -> list[str]:
    """For the columns of `heading`'s stations. Where one had another name then, it is added."""
    by_end, cells = dict(zip(then.ends, row.operators, strict=True)), []
    for end in heading.ends:
        names, station = by_end.get(end, ""), words.station_name(then, end)
        is_renamed = names and station != words.station_name(heading, end)
        cells.append(f"{names} ({station})" if is_renamed else names)
    return cells


def run_row(link: Link, run: Run, match: Match | None = None) -> Row:
    give_way()
    times = (run.request, run.grant, run.departure, run.arrival)
    stages = run.stages if isinstance(run, Journey) else None
    remarks = [Remark(trait) for trait in words.traits(run)]
    if match:
        remarks += map(Remark, _plan_words.changes(match.train, run.train))
        if data := match.data:
            remarks.append(Remark(words.in_readers_language(link, data.texts), data, data.when))
    remarks += [
        Remark(words.step_label(run, step), step, step.when)
        for step in run.steps
        if step not in (*times, *(stages or ()))
    ]
    if isinstance(run, Journey):
        unheard = (it for it in run.steps if it.act in LEAVES and not run.is_read_back(it))
        remarks += [Remark(_("not read back:"), step, step.when) for step in unheard]
    return Row(
        "run",
        min(step.sent_at for step in run.steps),
        run.steps,
        words.route(link, run),
        _operators(link, run.steps),
        words.run_name(run),
        times,
        remarks,
        words.progress(run),
        timing=match.timing if match else None,
        warning=_plan_words.overlength(link, match.train) if match else "",
        stages=stages,
    )


def _danger_row(link: Link, danger: Restriction) -> Row:
    """Where it was reported, even on an earlier day."""
    begun = danger.begun
    return Row(
        "emergency",
        danger.since,
        [begun],
        words.in_readers_language(link, begun.texts),
        _operators(link, [begun]),
        train_digits(begun.values.get("train", "")),
        remarks=[Remark(words.how_it_ended(danger), danger.ended, danger.until)],
    )


def _ends_of(dangers: Sequence[Restriction], traffic: Traffic) -> Iterator[Row]:
    """One row for each entry that ended any, which says which, and which it left in force."""
    for end in {each.ended.seq: each.ended for each in dangers if each.ended}.values():
        if end.when not in traffic.period:
            continue
        link, remarks = traffic.link_at(end.seq), []
        for each in dangers:
            if each.ended == end:
                remarks.append(Remark(_("ends the emergency of"), each.begun, each.since))
            elif each.since <= end.when and (each.until is None or each.until > end.when):
                remarks.append(Remark(_("does not end the emergency of"), each.begun, each.since))
        text = words.in_readers_language(link, end.texts) if end.texts else _("State corrected")
        yield Row(
            "emergency",
            _placed(end.when, end),
            [end],
            text,
            _operators(link, [end]),
            remarks=remarks,
        )


def restriction_remarks(link: Link, restriction: Restriction) -> list[Remark]:
    """Of a closure that is not simply its sender's."""
    whose, half = words.whose_to_lift(link, restriction), restriction.half_ended
    remarks = [Remark(whose)] if whose else []
    return [*remarks, Remark(words.lifted_by_one(link, half), half, half.when)] if half else remarks


def _restriction_rows(traffic: Traffic, restriction: Restriction) -> Iterator[Row]:
    """One row where it begins, even on an earlier day, and one where it ends."""
    link = traffic.link_at(restriction.begun.seq)
    kind: RowKind = "closure" if restriction.is_closure else "slow-order"
    title, outcome = words.restriction_title(restriction), words.how_it_ended(restriction)
    begun, ended, until = restriction.begun, restriction.ended, restriction.until
    remarks = [*restriction_remarks(link, restriction), Remark(outcome, ended, until)]
    at = min(_placed(restriction.since, begun), begun.sent_at)
    if restriction.since > at:
        remarks.insert(0, Remark(_("applies from"), begun, restriction.since))
    row = partial(Row, kind, closures_in_red=link.line.closures_in_red)
    yield row(at, [begun], title, _operators(link, [begun]), remarks=remarks)
    if (half := restriction.half_ended) and half.when in traffic.period:
        link = traffic.link_at(half.seq)
        text = f"{title}: {words.lifted_by_one(link, half)}"
        yield row(_placed(half.when, half), [half], text, _operators(link, [half]))
    if ended and until and until in traffic.period:
        at, link = _placed(until, ended), traffic.link_at(ended.seq)
        yield row(at, [ended], f"{title}: {outcome}", _operators(link, [ended]))


def _placed(named: datetime, step: Step) -> datetime:
    """A report names whole minutes; within its own minute, it stands where it was sent."""
    return step.sent_at if step.sent_at.replace(second=0, microsecond=0) == named else named


def _is_noted(link: Link, entry: Entry) -> bool:
    if entry.kind != Kind.MESSAGE or not link.line.has_track:
        return True
    return entry.act in _NOTED or entry.conflict is not None or entry.is_recorded


def _note_rows(traffic: Traffic) -> Iterator[Row]:
    """A call's row says how it was read back, unless that was on another day."""
    noted = [each for each in traffic.others if _is_noted(traffic.link_at(each.seq), each)]
    answers: dict[int | None, list[Entry]] = {each.seq: [] for each in noted}
    own_rows: list[Entry] = []
    for entry in sorted(noted, key=lambda each: each.seq):
        is_answer = entry.act in READING_BACK and entry.about in answers and not entry.conflict
        (answers[entry.about] if is_answer else own_rows).append(entry)
    has_calls = any(each.is_with_a_party for each in own_rows)
    calls = head_of(traffic.link).read_state().calls if has_calls else ()
    for entry in own_rows:
        link = traffic.link_at(entry.seq)
        row = _note_row(link, entry)
        if later := [Step.of(each, link.tzinfo) for each in answers[entry.seq]]:
            steps = [*row.steps, *later]
            remarks = [Remark(label(ACT_NAMES, each.act), each, each.when) for each in later]
            row = replace(row, steps=steps, remarks=remarks, operators=_operators(link, steps))
        is_open = any(each.seq == entry.seq for each in calls)
        yield replace(row, progress=_("Not read back")) if is_open else row


def _note_row(link: Link, entry: Entry) -> Row:
    steps = [Step.of(entry, link.tzinfo)]
    text = words.sentence(link, entry)
    if entry.kind == Kind.FORM_MADE:  # the message itself may never reach the journal
        text = f"{text} “{words.in_readers_language(link, words.texts_of(entry))}”"
    kind: RowKind = "emergency" if steps[0].is_emergency else "note"
    return Row(kind, entry.happened_at, steps, text, _operators(link, steps), entry.train)


def _operators(link: Link, steps: Sequence[Step]) -> tuple[str, ...]:
    """A handover in the middle of a run gives two names at one station."""
    return tuple(
        ", ".join(dict.fromkeys(s.operator for s in steps if s.station == end and s.operator))
        for end in link.ends
    )
