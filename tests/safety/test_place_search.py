"""The exhaustive search of a link with a passing place, and the proof that it can fail."""

from dataclasses import replace

import pytest

from bcs.rules import Act, Headline, acts_where
from bcs.rules._places import (
    correcting,
    effects,
    effects_around,
    guards_way,
    guards_whereabouts,
    layout,
)
from bcs.rules._places.table import RULES
from bcs.rules.guards import hazards
from tests.safety.places import search
from tests.safety.places.deeds import Bound
from tests.safety.places.plans import IN, NEXT_IN, OUT, QUICK, STARTING_IN, STARTING_OUT
from tests.safety.promises import UnsafeError
from tests.safety.search import LockedError

OPPOSING = Bound((IN, OUT), passing=False)
FOLLOWING = Bound((IN, NEXT_IN), passing=False)
KEYS = Bound((IN, STARTING_OUT), keys=True)
STARTER_AHEAD = Bound((IN, STARTING_IN), keys=True)
STABLING = Bound((IN, OUT), keys=True, stabled=(IN.number,))
TROUBLE = Bound((IN,), keys=True, troubled=(IN.number,))
HAZARDS = Bound((OUT,), hazards=True)
CROSSING = replace(OPPOSING, crossings=(IN.number, OUT.number))
UNRELIABLE = replace(FOLLOWING, unreliable=(IN.number,))


def take_out(monkeypatch, guard):
    for act, rule in RULES.items():
        guards = tuple(each for each in rule.guards if each is not guard)
        monkeypatch.setitem(RULES, act, replace(rule, guards=guards))


def test_a_link_with_a_passing_place_is_safe_truthful_and_never_locked():
    accepted = set().union(*(search.explore(bound).acts for bound in QUICK.values()))
    assert acts_where(lambda spec: spec.needs_a_place) <= accepted
    assert {Act.READ_BACK_WRONG, Act.CALL_GIVEN_UP} <= accepted


@pytest.mark.parametrize(
    ("guard", "bound", "accident"),
    [
        (guards_way.section_is_free, FOLLOWING, "two trains are in the outer section"),
        (guards_way.nobody_else_is_entering, OPPOSING, "enter the place at once"),
        (guards_way.train_ahead_is_in, FOLLOWING, "onto one track"),
        (guards_way.a_track_is_free, Bound((STARTING_IN, STARTING_OUT), 1, keys=True), "tracks"),
        (guards_way.keys_are_locked, replace(OPPOSING, keys=True), "released"),
        (guards_way.no_train_may_reach_the_points, KEYS, "towards released keys"),
        (guards_way.maintainers_may_have_the_keys, Bound((IN,), maintainers=True), "released keys"),
        (guards_way.keys_are_locked, Bound((OUT,), maintainers=True), "released keys"),
        (guards_way.follows_no_train_onto_its_track, STARTER_AHEAD, "onto one track"),
        (guards_way.section_is_open, HAZARDS, "into a closure"),
        (hazards.no_danger, HAZARDS, "or a danger"),
        (guards_way.it_is_its_turn, CROSSING, "enters first"),
        (guards_way.its_crossings_are_done, CROSSING, "does not wait"),
        (guards_way.crossing_orders_are_delivered, CROSSING, "without its written order"),
        (guards_whereabouts.stands_where_it_would_start, Bound((OUT,)), "does not stand"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_search_of_a_place_finds_the_accident_that_a_guard_prevents(
    monkeypatch, guard, bound, accident
):
    take_out(monkeypatch, guard)
    with pytest.raises(UnsafeError, match=accident):
        search.explore(bound)


def test_the_search_finds_trains_that_face_each_other(monkeypatch):
    take_out(monkeypatch, guards_way.all_can_still_finish)
    with pytest.raises(LockedError):
        search.explore(replace(OPPOSING, tracks=1))


def test_the_search_finds_a_withdrawal_that_frees_before_it_is_read_back(monkeypatch):
    rule = RULES[Act.AUTHORITY_WITHDRAWN]

    def at_once(state, message, subject):
        return effects.withdraw(rule.effect(state, message, subject), message, subject)

    for change in ({"effect": at_once}, {"when_given_up": effects.withdraw}):
        monkeypatch.setitem(RULES, Act.AUTHORITY_WITHDRAWN, replace(rule, **change))
        with pytest.raises(UnsafeError):
            search.explore(UNRELIABLE)


def _forgetting(part, effect):
    return lambda *given: replace(effect(*given), **{part: ()})


@pytest.mark.parametrize(
    ("act", "effect", "bound"),
    [
        (Act.AUTHORITY, _forgetting("stays", effects.authorise), Bound((OUT,))),
        (Act.LEAVE_TO_PASS, effects.admit, Bound((OUT,))),
        (Act.ADMIT, effects.depart, OPPOSING),
        (Act.ARRIVED_AT_PLACE, effects.put_at_place, FOLLOWING),
        (Act.ARRIVED, _forgetting("authorities", effects.arrive), FOLLOWING),
        (Act.KEY_RELEASE, _forgetting("key_releases", effects_around.release_keys), KEYS),
        (Act.STABLED, _forgetting("key_releases", effects.leave_the_link), STABLING),
        (Act.CROSSING, _forgetting("crossing_orders", effects_around.cross), CROSSING),
        (Act.SET_BACK, effects.leave_the_link, TROUBLE),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_search_of_a_place_finds_a_wrong_effect(monkeypatch, act, effect, bound):
    monkeypatch.setitem(RULES, act, replace(RULES[act], effect=effect))
    with pytest.raises((UnsafeError, LockedError)):
        search.explore(bound)


@pytest.mark.parametrize(
    ("module", "name", "fault", "bound"),
    [
        (correcting, "_onward", lambda *_: None, Bound((OUT,), corrections=True)),
        (guards_way, "_is_clear_of_the_place", lambda _, held: held.has_left, TROUBLE),
        (layout, "closures_against", lambda *_: (), replace(HAZARDS, working=(OUT.number,))),
    ],
    ids=["correction", "trouble", "work"],
)
def test_the_search_of_a_place_finds_what_is_overlooked(monkeypatch, module, name, fault, bound):
    monkeypatch.setattr(module, name, fault)
    with pytest.raises(UnsafeError):
        search.explore(bound)


def test_the_search_finds_a_place_that_is_shown_as_free(monkeypatch):
    monkeypatch.setattr(search, "place_headline", lambda state: Headline.FREE)
    with pytest.raises(UnsafeError, match="told that place is empty"):
        search.explore(Bound((OUT,)))
