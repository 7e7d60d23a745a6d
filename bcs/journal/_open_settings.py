"""Which of a link's settings the open state depends on. They stay as they are until it is clear."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Final

from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from bcs.catalogue.vocabulary import ACT_NAMES, label
from bcs.journal.models import Entry, Head
from bcs.network.admin_settings import LABELS
from bcs.network.models import Link
from bcs.rules import Act, Bearing, State
from bcs.rules.state import Correction, Doubt, Item
from bcs.ui._reading import reading_order

_Dependants = Callable[[State], Iterable[Item | None]]
_ITEMS_NAMED = 6


def open_items(state: State) -> list[Item]:
    return [item for bearing, item in state.items() if bearing in (Bearing.OPEN, Bearing.IN_FORCE)]


def _runs(state: State) -> list[Item]:
    return [*state.requests, *state.permissions, *state.movements]


def _begun_by(*acts: Act) -> _Dependants:
    return lambda state: [item for item in open_items(state) if item.act in acts]


def _naming(name: str) -> _Dependants:
    return lambda state: [item for item in open_items(state) if name in item.values]


def _placed(state: State) -> list[Item]:
    """Whose side of the border these are on decides who may do what next."""
    items = (*_runs(state), *state.shunting_requests, *state.shunting, *state.dangers)
    return [item for item in items if "km" in item.values]


# Any other setting only times a reminder, or limits a message that begins something new.
DEPENDANTS: Final[Mapping[str, _Dependants]] = {
    "has_track": open_items,
    "block": lambda state: [*state.permissions, *state.movements, state.block_failure],
    "block_restored_by_reporter": lambda state: [state.block_failure],
    "conditional_acceptance": _begun_by(Act.REQUEST_CONDITIONAL, Act.GRANT_CONDITIONAL),
    "opposing_move_protection": _runs,
    "read_back": lambda state: state.movements,
    "expected_departure": lambda state: state.permissions,
    "running_signal": _begun_by(Act.RUNNING_SIGNAL),
    "check_in": lambda state: state.permissions,
    "train_ready": lambda state: state.permissions,
    "starting_places": lambda state: state.permissions,
    "running_signal_valid_minutes": _begun_by(Act.RUNNING_SIGNAL),
    "advice_valid_minutes": lambda state: state.gangs,
    "reach": _placed,
    "places": open_items,
    "controller": open_items,
    "end_names": open_items,
}


@transaction.atomic
def objections_to_saving(link: Link) -> list[str]:
    """For a form. The link stays locked until the form's own transaction ends."""
    head = Head.objects.select_for_update().filter(link=link.pk).first() if link.pk else None
    if head is None:
        return []
    return list(objections(Link.objects.with_stations().get(pk=link.pk), link, head.read_state()))


def objections(before: Link, after: Link, state: State) -> Iterator[str]:
    detail = _("“%(setting)s” cannot change on %(link)s until these have ended: %(items)s.")
    for name, dependants in _changed(before, after):
        if items := [item for item in dependants(state) if item]:
            yield detail % {"setting": name, "link": before, "items": named(before, items)}


def named(link: Link, items: Iterable[Item]) -> str:
    """Each by the words of the message that began it."""
    by_seq = {item.seq: item for item in items}
    first = sorted(by_seq)[:_ITEMS_NAMED]
    entries = {each.seq: each for each in Entry.objects.filter(link=link.pk, seq__in=first)}
    names = [_name(by_seq[seq], entries.get(seq)) for seq in first]
    return "; ".join(names + ["…"] * (len(by_seq) > len(first)))


def _name(item: Item, entry: Entry | None) -> str:
    if isinstance(item, Correction):
        words = _("a proposed correction")
    elif isinstance(item, Doubt):
        words = _("a state that is not confirmed")
    elif entry and entry.is_message:
        texts = entry.message["text"]
        words = next(texts[code] for code in reading_order(texts) if code in texts)
        words = f"{entry.number} " + _("“%(text)s”") % {"text": words}
    elif "number" in item.values:
        words = _("a fallback form of message %(number)s") % {"number": item.values["number"]}
    else:
        words = f"{label(ACT_NAMES, item.act)} {item.train}".strip()
    return _("%(what)s (entry %(seq)s)") % {"what": words, "seq": item.seq}


def _changed(before: Link, after: Link) -> Iterator[tuple[StrOrPromise, _Dependants]]:
    if before.rulebook_id != after.rulebook_id:
        yield capfirst(_("rulebook")), open_items
        return  # which says it for all of its settings
    if before.zone != after.zone:  # a time alone is stored with its offset, but a date has none
        yield _("Time zone"), _naming("date")
    try:
        old, new = before.line, after.line
    except ValueError:  # nothing can be sent under such settings, and they must be correctable
        return
    for name, dependants in DEPENDANTS.items():
        if getattr(old, name) != getattr(new, name):
            yield LABELS[name], dependants
