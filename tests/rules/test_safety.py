"""The exhaustive search, and the proof that it can fail."""

from dataclasses import replace

import pytest

from bcs.rules import Act, Message
from bcs.rules.effects import restrictions as effects
from bcs.rules.effects import runs as moves
from bcs.rules.guards import restrictions, runs, section
from bcs.rules.table import RULES
from benchmarks.safety import plans
from benchmarks.safety.alphabet import BANKED, OPPOSING, PLAIN, WORK_TRIP, Bound, alphabet
from benchmarks.safety.search import LockedError, explore
from benchmarks.safety.world import UnsafeError

HODOS = plans.line("hodos")
OBB = plans.line("obb-v3")
SIGNALS = plans.line("hodos", running_signal=True)
TWO_TRAINS = Bound((PLAIN, OPPOSING), (), shunting=False)
SHUNTING = Bound((PLAIN,), ())
BANKER = Bound((PLAIN, BANKED), (), shunting=False)


def one_train(restriction, train=PLAIN):
    return Bound((train,), (restriction,), shunting=False, open_matters=3)


def without(rule, guard):
    def others(guards):
        return tuple(each for each in guards if each is not guard)

    return replace(rule, wording=others(rule.wording), guards=others(rule.guards))


@pytest.mark.parametrize("plan", list(plans.quick()), ids=lambda plan: plan.name)
def test_no_order_of_messages_is_unsafe_or_locks_the_line(plan):
    result = explore(plan.line, plan.bound)

    # The search is not safe merely because nothing moves.
    tried = {each.act for each in alphabet(plan.line, plan.bound) if isinstance(each, Message)}
    unusable = set() if plan.line.block else {Act.BLOCK_CLEAR}
    if WORK_TRIP not in plan.bound.trains:
        unusable.add(Act.GRANT_TRIP)
    if len(plan.bound.trains) == 1:
        unusable |= {Act.REQUEST_CONDITIONAL, Act.GRANT_CONDITIONAL}
    assert result.acts == tried - unusable


@pytest.mark.parametrize("rulebook", ["coordination", "traction"])
def test_nothing_ever_moves_on_a_link_without_track(rulebook):
    assert explore(plans.line(rulebook), plans.MIXED).states == 1


@pytest.mark.parametrize(
    ("guard", "line", "bound"),
    [
        (section.no_train_on_the_line, HODOS, TWO_TRAINS),
        (section.no_other_permission, HODOS, TWO_TRAINS),
        (section.no_shunting, HODOS, SHUNTING),
        (section.line_is_open, HODOS, one_train(Act.UNPLANNED_CLOSURE)),
        (section.permitted_or_protected, HODOS, one_train(Act.SERVICE_BREAK)),
        (section.no_service_break, HODOS, one_train(Act.SERVICE_BREAK)),
        (section.voltage_is_normal, HODOS, one_train(Act.SINGLE_VOLTAGE)),
        (section.written_orders_delivered, HODOS, one_train(Act.ORDER_REQUESTED)),
        (section.gangs_are_warned, HODOS, one_train(Act.GANG_OUT)),
        (runs.request_is_open, HODOS, BANKER),
        (runs.reply_matches_request, HODOS, one_train(Act.UNPLANNED_CLOSURE)),
        (runs.permission_is_senders_to_take_back, SIGNALS, TWO_TRAINS),
        (runs.block_proves_arrival, HODOS, Bound((PLAIN, OPPOSING), (Act.BLOCK_FAILED,), False)),
        (runs.banker_follows_arrival, HODOS, BANKER),
        (restrictions.ended_by_who_began_it, HODOS, one_train(Act.UNPLANNED_CLOSURE)),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_search_finds_the_accident_that_a_guard_prevents(monkeypatch, guard, line, bound):
    for act, rule in RULES.items():
        monkeypatch.setitem(RULES, act, without(rule, guard))
    with pytest.raises(UnsafeError):
        explore(line, bound)


def test_the_search_finds_a_revocation_that_frees_the_section_unread(monkeypatch):
    monkeypatch.setitem(RULES, Act.REVOKE, replace(RULES[Act.REVOKE], effect=moves.drop_permission))
    with pytest.raises(UnsafeError, match="revoke"):
        explore(HODOS, TWO_TRAINS)


def test_the_search_finds_a_line_that_locks_up(monkeypatch):
    ending = replace(RULES[Act.BANKER_RETURNED], effect=effects.none)
    monkeypatch.setitem(RULES, Act.BANKER_RETURNED, ending)
    with pytest.raises(LockedError):
        explore(HODOS, BANKER)
