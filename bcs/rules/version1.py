"""How version 1 of the rules applied an entry, where that differs from today. Never change it.

Such entries come before all others in a journal, and their acts are only those that it knew.
"""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

from bcs.rules import subjects
from bcs.rules.acts import SLOW_ORDER_FIELDS, Act
from bcs.rules.effects import restrictions
from bcs.rules.effects.items import begun_by, restated, superseded, swapped, voided, without
from bcs.rules.events import Message
from bcs.rules.state import Item, State, is_added
from bcs.rules.table import RULES, Rule
from bcs.rules.values import difference

ALIKE_CLOSURES = 4  # any further one from the same station counted as a repeat

T = TypeVar("T", Item, State)


def _close(state: State, message: Message, subject: Item | None) -> State:
    alike = [
        each
        for each in state.closures
        if (each.station, each.act) == (message.sender, message.act)
        and not difference(each.values, message.values, ("order", "track"))
    ]
    if len(alike) < ALIKE_CLOSURES:
        return restrictions.close(state, message, subject)
    closures = swapped(state.closures, alike[-1], restated(alike[-1], message))
    return replace(state, closures=closures, permissions=voided(state.permissions))


def _slow_down(state: State, message: Message, subject: Item | None) -> State:
    """It replaced a like one, whoever's that was and whenever it began."""
    known, new = subjects.slow_order(state, message), begun_by(message, Item)
    return replace(state, slow_orders=superseded(state.slow_orders, known, new, message))


def _reopen(state: State, message: Message, subject: Item | None) -> State:
    if all(name in message.values for name in SLOW_ORDER_FIELDS):
        values = {name: message.values[name] for name in SLOW_ORDER_FIELDS}
        state = _slow_down(state, replace(message, act=Act.SLOW_ORDER, values=values), None)
    return state if message.conflict else replace(state, closures=without(state.closures, subject))


_EFFECTS = {
    Act.EMERGENCY: restrictions.none,
    Act.NOT_ARRIVED: restrictions.none,
    Act.UNPLANNED_CLOSURE: _close,
    Act.PLANNED_CLOSURE_ENDED: _reopen,
    Act.UNPLANNED_CLOSURE_ENDED: _reopen,
    Act.SLOW_ORDER: _slow_down,
}
RULES_1: Mapping[Act, Rule] = {
    act: replace(rule, effect=_EFFECTS.get(act, rule.effect), in_conflict=None, repeated=None)
    for act, rule in RULES.items()
}


def as_it_was_kept(state: State) -> State:
    """Without what today's effects note besides."""
    parts: dict[str, Any] = {}
    for declared in fields(state):
        if part := getattr(state, declared.name):
            is_many = isinstance(part, tuple)
            parts[declared.name] = tuple(map(_bare, part)) if is_many else _bare(part)
    return _bare(State(**parts))


def _bare(whole: T) -> T:
    added: dict[str, Any] = {
        it.name: it.default for it in fields(whole) if is_added(it) and getattr(whole, it.name)
    }
    return replace(whole, **added) if added else whole
