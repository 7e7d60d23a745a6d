"""The train register's rows, as the page, the PDF and the spreadsheets all show them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from django.utils.translation import gettext as _

from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register import words
from bcs.register.reading import Traffic
from bcs.register.restrictions import Restriction
from bcs.register.runs import RUN_ACTS, Run
from bcs.register.steps import Step
from bcs.rules import Act

# Messages that the register notes between the trains. The rest are a search away.
_NOTED = RUN_ACTS - {Act.EXPECTED_DEPARTURE} | {
    Act.EMERGENCY,
    Act.BLOCK_FAILED,
    Act.BLOCK_RESTORED,
    Act.GANG_OUT,
    Act.GANG_BACK,
    Act.SINGLE_VOLTAGE,
    Act.NORMAL_VOLTAGE,
    Act.POWER_OFF,
    Act.POWER_ON,
    Act.SERVICE_BREAK,
    Act.SERVICE_RESUMED,
}


@dataclass(frozen=True)
class Remark:
    text: str
    step: Step | None = None
    at: datetime | None = None


@dataclass(frozen=True)
class Row:
    kind: Literal["run", "closure", "slow-order", "note"]
    at: datetime
    steps: Sequence[Step]
    text: str  # for a run, its route
    operators: tuple[str, ...]  # at the link's two stations
    train: str = ""
    times: Sequence[Step | None] = (None,) * 4  # request, grant, departure, arrival
    remarks: Sequence[Remark] = ()
    progress: str = ""

    @property
    def seq(self) -> int:
        return self.steps[0].seq

    @property
    def is_irregular(self) -> bool:
        return any(step.is_irregular for step in self.steps)

    @property
    def is_recorded(self) -> bool:
        return any(step.is_recorded for step in self.steps)


def register_rows(traffic: Traffic) -> list[Row]:
    link = traffic.link
    rows = [
        *(run_row(link, run) for run in traffic.runs),
        *(row for each in traffic.restrictions for row in _restriction_rows(traffic, each)),
        *(_note_row(link, entry) for entry in traffic.others if _is_noted(link, entry)),
    ]
    return sorted(rows, key=lambda row: (row.at, row.seq))


def run_row(link: Link, run: Run) -> Row:
    times = (run.request, run.grant, run.departure, run.arrival)
    remarks = [Remark(trait) for trait in words.traits(run)]
    for step in run.steps:
        if step not in times:
            label = words.STEP_LABELS.get(step.act) or _("reported again")
            remarks.append(Remark(str(label), step, step.when))
    return Row(
        "run",
        min(step.sent_at for step in run.steps),
        run.steps,
        words.route(link, run),
        _operators(link, run.steps),
        run.train or _("Shunting"),
        times,
        remarks,
        words.progress(run),
    )


def _restriction_rows(traffic: Traffic, restriction: Restriction) -> Iterator[Row]:
    """One row where it begins, even on an earlier day, and one where it ends."""
    kind: Literal["closure", "slow-order"] = "closure" if restriction.is_closure else "slow-order"
    title, outcome = words.restriction_title(restriction), words.how_it_ended(restriction)
    begun, ended, until = restriction.begun, restriction.ended, restriction.until
    remarks = [Remark(outcome, ended, until)]
    at = min(_placed(restriction.since, begun), begun.sent_at)
    if restriction.since > at:
        remarks.insert(0, Remark(_("applies from"), begun, restriction.since))
    yield Row(kind, at, [begun], title, _operators(traffic.link, [begun]), remarks=remarks)
    if ended and until and until in traffic.period:
        at = _placed(until, ended)
        yield Row(kind, at, [ended], f"{title}: {outcome}", _operators(traffic.link, [ended]))


def _placed(named: datetime, step: Step) -> datetime:
    """A report names whole minutes; within its own minute, it stands where it was sent."""
    return step.sent_at if step.sent_at.replace(second=0, microsecond=0) == named else named


def _is_noted(link: Link, entry: Entry) -> bool:
    if entry.kind != Kind.MESSAGE or not link.line.has_track:
        return True
    return entry.data["act"] in _NOTED or "conflict" in entry.data or "channel" in entry.data


def _note_row(link: Link, entry: Entry) -> Row:
    steps = [Step.of(entry, link.tzinfo)]
    text = words.sentence(link, entry)
    return Row("note", entry.happened_at, steps, text, _operators(link, steps), entry.train)


def _operators(link: Link, steps: Sequence[Step]) -> tuple[str, ...]:
    """A handover in the middle of a run gives two names at one station."""
    return tuple(
        ", ".join(dict.fromkeys(s.operator for s in steps if s.station == end and s.operator))
        for end in link.ends
    )
