"""The fault book, by replaying the few entries that begin or end a fault."""

from dataclasses import dataclass, replace

from django.db.models import QuerySet

from bcs.catalogue.editions import current_edition
from bcs.journal._past import Past
from bcs.journal.lookups import IS_OF_A_FAULT
from bcs.journal.models import Entry
from bcs.journal.replaying import advance
from bcs.network.models import Link
from bcs.register.periods import Period
from bcs.register.steps import MarkedBySteps, Step
from bcs.register.words import in_readers_language
from bcs.rules import Act, Role, State
from bcs.rules.values import moment_named


@dataclass(frozen=True, slots=True)
class Fault(MarkedBySteps):
    finding: str
    begun: Step
    repeats: tuple[Step, ...] = ()
    ended: Step | None = None

    @property
    def steps(self) -> list[Step]:
        return [self.begun, *self.repeats, *filter(None, [self.ended])]


def has_fault_book(link: Link) -> bool:
    in_use = current_edition().in_use(link.rulebook_id)
    return any(each.act == Act.FAULT_FOUND for each in in_use) or _entries(link).exists()


def fault_book(link: Link, period: Period) -> list[Fault]:
    """Every open fault, then those that lasted into the period. The newest come first."""
    past, state = Past.of(link), State()
    current: dict[int, Fault] = {}  # by the seq of its item
    mended = []
    for entry in list(_entries(link).order_by("seq")):
        then = past.link_at(entry.seq)
        step, state = Step.of(entry, then.tzinfo), advance(state, entry)
        if step.role is Role.ENDS:
            step = replace(step, when=moment_named(step.values, then.tzinfo) or step.when)
        items = (*state.faults, *state.failed_crossings, state.block_failure)
        seqs = {each.seq for each in items if each}
        gone = [current.pop(seq) for seq in current.keys() - seqs]
        if step.role is Role.ENDS:
            mended += [replace(each, ended=step) for each in gone]
        elif gone:
            current[entry.seq] = replace(gone[0], repeats=(*gone[0].repeats, step))
        elif entry.seq in seqs:
            current[entry.seq] = Fault(in_readers_language(then, step.texts), step)
    shown = [it for it in mended if period.overlaps(it.begun.sent_at, it.steps[-1].sent_at)]
    newest_first = sorted([*current.values(), *shown], key=lambda it: it.begun.sent_at)[::-1]
    return sorted(newest_first, key=lambda each: each.ended is not None)


def _entries(link: Link) -> QuerySet[Entry]:
    return Entry.objects.filter(IS_OF_A_FAULT, link=link)
