"""Correcting the state of a link with a passing place: every train is accounted for by name."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from bcs.rules._places import layout
from bcs.rules.acts import TO_SIGNAL, TO_STATION, Act
from bcs.rules.effects.items import affirmed, begun_by, stamp
from bcs.rules.events import Proposal, ProposalAnswer, Refusal
from bcs.rules.guards.case import refuse
from bcs.rules.line import Line
from bcs.rules.state import Authority, Correction, Item, Movement, State, Stay, Where
from bcs.rules.values import same_train

T = TypeVar("T", bound=Item)
Claim = Mapping[str, str]  # `train`, `where`, and the end that it runs `towards`
_IN_A_SECTION = (Where.APPROACHING, Where.AT_SIGNAL, Where.BEYOND)
_LEAVES = (Act.AUTHORITY, Act.ADMIT, Act.LEAVE_TO_PASS, Act.AUTHORITY_WITHDRAWN)


def objection(line: Line, state: State, proposal: Proposal) -> Refusal | None:
    claims = proposal.whereabouts
    if not line.places:
        return refuse("no_passing_place") if claims else None
    if proposal.train:
        return refuse("correction_unclear", train=proposal.train)
    for claim in claims:
        train, where = claim["train"], claim["where"]
        ends = ("", *line.stations) if where in (Where.AT_PLACE, Where.GONE) else line.stations
        is_twice = sum(same_train(each["train"], train) for each in claims) > 1
        if is_twice or where not in tuple(Where) or claim["towards"] not in ends:
            return refuse("correction_unclear", train=train)
    for held in (*state.authorities, *state.stays):
        if not any(same_train(each["train"], held.train) for each in claims):
            where = layout.whereabouts(line, state, held.train, proposal.at)
            return refuse("correction_omits_train", train=held.train, where=where)
    return None


def corrected(state: State, correction: Correction, answer: ProposalAnswer) -> State:
    if correction.lift_restrictions:
        calls = (it for it in state.calls if it.act not in (Act.KEY_RELEASE, Act.CROSSING_ORDER))
        state = replace(
            state, key_releases=(), crossings=(), crossing_orders=(), calls=tuple(calls)
        )
    if not correction.whereabouts:
        return state
    claims = correction.whereabouts
    out = (_out(state, it, answer) for it in claims if it["where"] in _IN_A_SECTION)
    stays = (
        begun_by(
            answer, Stay, train=it["train"], values={"train": it["train"]}, towards=it["towards"]
        )
        for it in claims
        if it["where"] == Where.AT_PLACE or (it["where"] == Where.BEYOND and _may_stay(state, it))
    )
    passing = (_onward(state, it) for it in claims if it["where"] == Where.APPROACHING)
    kept = (replace(it, unread=None, withdrawal=None) for it in passing if it)
    return replace(
        _without_ended_runs(state, claims),
        authorities=tuple(affirmed(each, answer.at) for each in (*out, *kept)),
        stays=tuple(affirmed(each, answer.at) for each in stays),
        calls=tuple(each for each in state.calls if each.act not in _LEAVES),
    )


def assistants_left(state: State, correction: Correction) -> tuple[Movement, ...]:
    """No claim can name one, so it stays out for as long as the train that it helps."""
    helped = correction.trains
    return tuple(it for it in state.movements if it.assists and any(map(it.concerns, helped)))


def _without_ended_runs(state: State, claims: Iterable[Claim]) -> State:
    """As after an arrival, the next train of that number must check in for itself."""
    gone = (each["train"] for each in claims if each["where"] == Where.GONE)
    ended = [train for train in gone if layout.is_on_the_link(state, train)]

    def kept(items: tuple[T, ...]) -> tuple[T, ...]:
        return tuple(each for each in items if not any(map(each.concerns, ended)))

    return replace(
        state,
        check_ins=kept(state.check_ins),
        ready_trains=kept(state.ready_trains),
        keys_checked=kept(state.keys_checked),
    )


def _onward(state: State, claim: Claim) -> Authority | None:
    """That a train has yet to reach the place does not take its leave to pass from the driver."""
    known = layout.onward_of(state, claim["train"])
    return known if known and known.towards == claim["towards"] else None


def _may_stay(state: State, claim: Claim) -> bool:
    """A train with its next authority is claimed as beyond, even if it has yet to leave."""
    is_near = layout.stay_of(state, claim["train"]) or layout.approach_of(state, claim["train"])
    return bool(is_near and _onward(state, claim))


def _out(state: State, claim: Claim, answer: ProposalAnswer) -> Authority:
    """An approaching train may enter the place, unless it is known to be bound for the signal."""
    train, where, towards = claim["train"], claim["where"], claim["towards"]
    behind = answer.receiver if towards == answer.sender else answer.sender
    known = layout.approach_of(state, train)
    is_bound_for_signal = known and (known.towards, known.limit) == (towards, TO_SIGNAL)
    stops = where == Where.AT_SIGNAL or (where == Where.APPROACHING and is_bound_for_signal)
    return begun_by(
        answer,
        Authority,
        train=train,
        values={"train": train},
        section=towards if where == Where.BEYOND else behind,
        towards=towards,
        limit=TO_SIGNAL if stops else TO_STATION,
        moved_at=stamp(answer.at),
        has_left=not (where == Where.BEYOND and _may_stay(state, claim)),
        at_signal=where == Where.AT_SIGNAL,
    )
