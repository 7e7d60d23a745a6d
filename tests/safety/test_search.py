"""The exhaustive search, and the proof that it can fail."""

from dataclasses import replace

import pytest

from bcs.rules import Accepted, Act, Headline, Message, headline, marks, offering
from bcs.rules.effects import hazards as hazard
from bcs.rules.effects import restrictions as effects
from bcs.rules.effects import runs as moves
from bcs.rules.guards import hazards, restrictions, runs, section
from bcs.rules.table import RULES
from tests.safety import desks, plans
from tests.safety.alphabet import (
    BANKED,
    OPPOSING,
    PLAIN,
    WORK_TRIP,
    Bound,
    alphabet,
    assistant,
    that,
)
from tests.safety.plans import ASSISTED, BEHIND_DIVIDED, DIVIDED, FETCHED, MISTAKEN, UNWARNED
from tests.safety.promises import UnsafeError
from tests.safety.search import LockedError, explore
from tests.safety.world import WEST, Trouble

HODOS = plans.line("hodos")
OBB = plans.line("obb-v3")
SIGNALS = plans.line("hodos", running_signal=True)
TWO_TRAINS = Bound((PLAIN, OPPOSING), open_matters=2)
SHUNTING = Bound((PLAIN,), shunting=True, open_matters=2)
BANKER = Bound((PLAIN, BANKED), open_matters=2)
SHARED = "share the section"


def one_train(*restrictions, train=PLAIN):
    return Bound((train,), restrictions, open_matters=3)


CLOSURE = one_train(Act.UNPLANNED_CLOSURE)
DANGER = one_train(Act.EMERGENCY, Act.UNPLANNED_CLOSURE)
STOP = one_train(Act.STOP_TRAIN)
GANG = one_train(Act.GANG_OUT)
FAILING = one_train(train=that(PLAIN, Trouble.FAILS))
HELP_PAST_A_GANG = Bound((*FAILING.trains, assistant(PLAIN, WEST)), (Act.GANG_OUT,), open_matters=2)
STOPPING = one_train(train=that(PLAIN, Trouble.STOPS))


def take_out(monkeypatch, guard, acts=tuple(Act)):
    for act in acts:
        guards = tuple(each for each in RULES[act].guards if each is not guard)
        monkeypatch.setitem(RULES, act, replace(RULES[act], guards=guards))


def set_effect(monkeypatch, act, effect):
    monkeypatch.setitem(RULES, act, replace(RULES[act], effect=effect))


def name_of(value):
    return value if isinstance(value, Act) else getattr(value, "__name__", "")


@pytest.mark.parametrize("plan", list(plans.quick()), ids=lambda plan: plan.name)
def test_no_order_of_messages_is_unsafe_or_locks_the_line(plan):
    result = explore(plan.line, plan.bound)

    # The search is not safe merely because nothing moves.
    tried = {each.act for each in alphabet(plan.line, plan.bound) if isinstance(each, Message)}
    unusable = set() if plan.line.block else {Act.BLOCK_CLEAR}
    if WORK_TRIP not in plan.bound.trains:
        unusable.add(Act.GRANT_TRIP)
    assert result.acts == tried - unusable


@pytest.mark.parametrize("rulebook", ["coordination", "traction"])
def test_nothing_ever_moves_on_a_link_without_track(rulebook):
    assert explore(plans.line(rulebook), plans.MIXED).states == 1


@pytest.mark.parametrize(
    ("guard", "line", "bound", "accident"),
    [
        (section.no_train_on_the_line, HODOS, TWO_TRAINS, SHARED),
        (section.no_other_permission, HODOS, TWO_TRAINS, SHARED),
        (section.no_shunting, HODOS, SHUNTING, SHARED),
        (section.line_is_open, HODOS, CLOSURE, "despite a closure"),
        (section.permitted_or_protected, HODOS, TWO_TRAINS, "without a permission"),
        (section.no_service_break, HODOS, one_train(Act.SERVICE_BREAK), "despite service_break"),
        (section.voltage_is_normal, HODOS, one_train(Act.SINGLE_VOLTAGE), "despite single_volt"),
        (section.written_orders_delivered, HODOS, one_train(Act.ORDER_REQUESTED), "despite order"),
        (section.gangs_are_warned, HODOS, GANG, "despite gang_out"),
        (runs.request_is_open, HODOS, BANKER, SHARED),
        (runs.reply_matches_request, HODOS, CLOSURE, "despite a closure"),
        (runs.permission_is_senders_to_take_back, SIGNALS, TWO_TRAINS, SHARED),
        (runs.permission_not_revoked, HODOS, TWO_TRAINS, "void or revoked"),
        (runs.permission_not_void, HODOS, STOP, "void or revoked"),
        (runs.shunting_is_senders_to_revoke, HODOS, SHUNTING, SHARED),
        (runs.block_proves_arrival, HODOS, Bound((PLAIN, OPPOSING), (Act.BLOCK_FAILED,)), SHARED),
        (runs.block_proves_arrival, HODOS, FAILING, "and standing"),
        (runs.banker_follows_arrival, HODOS, BANKER, SHARED),
        (restrictions.ended_by_who_began_it, HODOS, CLOSURE, "despite a closure"),
        (hazards.no_danger, HODOS, DANGER, "despite a danger"),
        (hazards.no_danger, HODOS, STOP, "despite the order to stop it"),
        (hazards.train_is_complete, HODOS, DIVIDED, "reported incomplete"),
        (hazards.no_train_in_trouble, HODOS, ASSISTED, "closure_ended .* train 1 in trouble"),
        (hazards.train_needs_help, HODOS, ASSISTED, "assistance .* despite a closure"),
        (hazards.assistance_is_agreed, HODOS, ASSISTED, "without a permission"),
    ],
    ids=name_of,
)
def test_the_search_finds_the_accident_that_a_guard_prevents(
    monkeypatch, guard, line, bound, accident
):
    take_out(monkeypatch, guard)
    with pytest.raises(UnsafeError, match=accident):
        explore(line, bound)


@pytest.mark.parametrize(
    ("guard", "act", "bound", "accident"),
    [
        (section.gangs_are_warned, Act.DEPARTED, GANG, "gang_out"),
        (section.voltage_is_normal, Act.DEPARTED, one_train(Act.SINGLE_VOLTAGE), "single_voltage"),
        (section.written_orders_delivered, Act.DEPARTED, UNWARNED, "order_requested"),
        (hazards.no_danger, Act.UNPLANNED_CLOSURE_ENDED, DANGER, "a danger"),
        (hazards.no_danger, Act.REQUEST_TRIP, plans.OBSTACLE, "a danger"),
        (hazards.no_danger, Act.GRANT_SHUNTING, plans.OBSTACLE, "a danger"),
    ],
    ids=name_of,
)
def test_the_search_finds_a_guard_that_one_rule_lacks(monkeypatch, guard, act, bound, accident):
    take_out(monkeypatch, guard, [act])
    with pytest.raises(UnsafeError, match=f"{act} was (accepted|offered) despite {accident}"):
        explore(HODOS, bound)


@pytest.mark.parametrize(
    ("act", "effect", "line", "bound", "accident"),
    [
        (Act.EMERGENCY, effects.none, HODOS, DANGER, "despite a danger"),
        (Act.STOP_TRAIN, effects.none, HODOS, STOP, "despite the order to stop it"),
        (Act.NOT_ARRIVED, effects.none, HODOS, MISTAKEN, "reported on_the_line"),
        (Act.TRAIN_STOPPED, effects.none, HODOS, STOPPING, "and standing"),
        (Act.TRAIN_FAILED, hazard.stand, HODOS, FAILING, "and standing"),
        (Act.TRAIN_INCOMPLETE, hazard.find_on_line, OBB, BEHIND_DIVIDED, "reported incomplete"),
        (Act.ASSISTANT_DEPARTED, moves.drop_permission, HODOS, ASSISTED, SHARED),
        (Act.REVOKE, moves.drop_permission, HODOS, TWO_TRAINS, SHARED),
        (Act.REVOKE_SHUNTING, moves.end_shunting, HODOS, SHUNTING, SHARED),
    ],
    ids=name_of,
)
def test_the_search_finds_the_accident_that_an_effect_prevents(
    monkeypatch, act, effect, line, bound, accident
):
    set_effect(monkeypatch, act, effect)
    with pytest.raises(UnsafeError, match=accident):
        explore(line, bound)


@pytest.mark.parametrize(
    ("module", "name", "careless", "bound", "accident"),
    [
        (hazard, "voided", lambda held: held, Bound((PLAIN,), (Act.EMERGENCY,)), "void or revoked"),
        (hazard, "voided", lambda held: held, MISTAKEN, "void or revoked"),
        (hazard, "find", lambda *_: None, HELP_PAST_A_GANG, "gang_out"),
        (marks, "_sides_in_danger", lambda case: (), DANGER, "despite an obstacle"),
        (
            section,
            "_driver_was_told",
            lambda case, _: case.state.orders_delivered,
            UNWARNED,
            "gang",
        ),
        (offering, "decide", lambda *_: Accepted(), DANGER, "was offered despite"),
    ],
    ids=[
        "a danger voids no permission",
        "a false report taken back voids no permission",
        "a train found on the line keeps its pre-advice",
        "a closure is ended from where its obstacle cannot be seen",
        "an order about one gang stands for another",
        "an offer is not checked",
    ],
)
def test_the_search_finds_a_careless_rule(monkeypatch, module, name, careless, bound, accident):
    monkeypatch.setattr(module, name, careless)
    with pytest.raises(UnsafeError, match=accident):
        explore(HODOS, bound)


def test_the_search_finds_a_train_accepted_behind_one_in_trouble(monkeypatch):
    monkeypatch.setattr(section, "troubles_of", lambda state, train: [])
    with pytest.raises(UnsafeError, match=r"conditional was \w+ despite train 1, reported incomp"):
        explore(OBB, BEHIND_DIVIDED)


@pytest.mark.parametrize(
    ("true", "shown", "bound", "complaint"),
    [
        (Headline.NO_TRAINS, Headline.FREE, one_train(Act.SINGLE_VOLTAGE), "grant is refused"),
        (Headline.SHUNTING, Headline.FREE, SHUNTING, "request is refused"),
        (Headline.HELD, Headline.GRANTED, GANG, "departed is refused"),
        (Headline.REVOKED, Headline.GRANTED, TWO_TRAINS, "departed is refused"),
        (Headline.FREE, Headline.GRANTED, TWO_TRAINS, "nothing is"),
    ],
)
def test_the_search_finds_a_headline_that_promises_too_much(
    monkeypatch, true, shown, bound, complaint
):
    monkeypatch.setattr(desks, "headline", lambda *it: {true: shown}.get(w := headline(*it), w))
    with pytest.raises(UnsafeError, match=f"the headline is {shown}, but {complaint}"):
        explore(HODOS, bound)


def test_the_search_finds_a_headline_that_hides_a_hazard(monkeypatch):
    """Here the rules agree with their own headline, and only the world knows better."""
    set_effect(monkeypatch, Act.EMERGENCY, effects.none)
    with pytest.raises(UnsafeError, match="the headline is free despite a danger"):
        explore(HODOS, DANGER)


@pytest.mark.parametrize(
    ("act", "bound"),
    [
        (Act.BANKER_RETURNED, BANKER),
        (Act.DANGER_OVER, STOP),
        (Act.TRAIN_COMPLETE, one_train(train=that(PLAIN, Trouble.DIVIDES))),
        (Act.ASSISTANT_ARRIVED, Bound((that(PLAIN, Trouble.FAILS), assistant(PLAIN)))),
    ],
    ids=name_of,
)
def test_the_search_finds_a_line_that_locks_up(monkeypatch, act, bound):
    set_effect(monkeypatch, act, effects.none)
    with pytest.raises(LockedError):
        explore(HODOS, bound)


@pytest.mark.parametrize("bound", [ASSISTED, FETCHED], ids=["assistant", "trip"])
def test_the_search_finds_a_failed_train_that_no_help_can_reach(monkeypatch, bound):
    monkeypatch.setattr(section, "_assisted", lambda case, movement: False)
    with pytest.raises(LockedError, match="train_failed"):
        explore(HODOS, bound)
