"""Whether a link's catalogue can finish everything that it can begin."""

from collections.abc import Collection, Mapping

from bcs.rules.acts import (
    ACTS,
    ASSISTANCE,
    END_FOR,
    GRANT_FOR,
    MAILED,
    READING_BACK,
    WITHDRAWN,
    Act,
)
from bcs.rules.events import Signature
from bcs.rules.guards._parties import witness_is_named
from bcs.rules.guards.wording import link_has_track
from bcs.rules.line import Line
from bcs.rules.table import RULES

_RUN = (Act.WAIT, Act.REVOKE, Act.DEPARTED, Act.ARRIVED)
_ALSO_NEEDS: Mapping[Act, tuple[Act, ...]] = {
    Act.REQUEST: _RUN,
    Act.REQUEST_BANKER: (*_RUN, Act.BANKER_RETURNED),
    Act.REQUEST_TRIP: _RUN,
    Act.REQUEST_CONDITIONAL: _RUN,
    Act.REQUEST_SHUNTING: (Act.WAIT_SHUNTING, Act.SHUNTING_ENDED),
    Act.RUNNING_SIGNAL: (Act.RUNNING_SIGNAL_CANCELLED, Act.DEPARTED, Act.ARRIVED),
    Act.DEPARTED: (Act.ARRIVED,),
    Act.REQUEST_ASSISTANCE: (Act.ASSISTANT_DEPARTED, Act.ASSISTANT_ARRIVED),
    Act.TRAIN_INCOMPLETE: (Act.TRAIN_COMPLETE,),
    Act.GANG_OUT: (Act.PRE_ADVICE, Act.PRE_ADVICE_CONFIRMED),
    Act.AUTHORITY: (
        *(Act.KEYS_CHECKED, Act.AUTHORITY_WITHDRAWN, Act.STOPPED_AT_SIGNAL, Act.ADMIT),
        *(Act.ARRIVED_AT_PLACE, Act.ARRIVED),
    ),
    Act.LEAVE_TO_PASS: (Act.LEFT_PLACE,),
    Act.CROSSING: (Act.CROSSING_DROPPED,),
    Act.STANDSTILL: (Act.MOVING_AGAIN,),
}
_SAME_VARIANT = {*GRANT_FOR.values(), Act.ORDER_DELIVERED}
# Where two types end the same act, this field says which of them fits.
PLACE_FIELDS: Mapping[Act, str] = {
    Act.SLOW_ORDER_LIFTED: "track",
    Act.POWER_ON: "switch",
    Act.FAULT_MENDED: "points",
    Act.PLANNED_CLOSURE_ENDED: "between",
    Act.UNPLANNED_CLOSURE_ENDED: "between",
}


def demanded_acts(line: Line) -> list[Act]:
    """What the link's settings want to hear of a train before it runs."""
    wanted = {Act.CHECK_IN: line.check_in, Act.TRAIN_READY: line.train_ready}
    return [act for act, is_wanted in wanted.items() if is_wanted]


def missing_acts(line: Line, available: Collection[tuple[Act, str]]) -> list[tuple[Act, str]]:
    """Each (act, variant) that is lacking to answer, to free the section or to end something."""
    needed: set[tuple[Act, str]] = set()
    for act, variant in available:
        if not line.has_track and link_has_track in RULES[act].wording:
            continue
        if answer := GRANT_FOR.get(act) or END_FOR.get(act):
            needed.add((answer, variant if answer in _SAME_VARIANT else ""))
        needed.update((other, "") for other in _ALSO_NEEDS.get(act, ()))
        if act == Act.ARRIVED and line.read_back:
            needed.add((Act.READ_BACK, ""))
        if ACTS[act].awaits_read_back:
            needed.update((other, "") for other in READING_BACK)
            if variant == MAILED:
                needed.add((Act.READ_BACK_RIGHT, MAILED))
        if act == Act.ORDER_DICTATED:
            needed.add((Act.CALL_GIVEN_UP, WITHDRAWN))
    needed.update((act, "") for act in demanded_acts(line))
    if line.places and (Act.DEPARTED, "") in needed:  # the authority stands for the departure
        needed = needed - {(Act.DEPARTED, "")} | {(Act.AUTHORITY, "")}
    present = {
        (act, variant if act in _SAME_VARIANT or variant in (MAILED, WITHDRAWN) else "")
        for act, variant in available
        if variant != ASSISTANCE
    }
    return sorted(needed - present)


def unfinishable(
    line: Line, beginnings: Collection[Signature], available: Collection[Signature]
) -> list[tuple[Signature, Act]]:
    """Each message whose next act is there, but only with fields that do not fit its own."""
    found = []
    for begun in beginnings:
        for act, _variant in missing_acts(line, [(begun.act, begun.variant)]):
            of_act = [each for each in available if each.act == act]
            if of_act and not any(_fits(line, each, begun) for each in of_act):
                found.append((begun, act))
    return found


def _fits(line: Line, step: Signature, begun: Signature) -> bool:
    if line.witness and witness_is_named in RULES[step.act].guards and "witness" not in step.fields:
        return False
    if place := PLACE_FIELDS.get(step.act):
        return (place in step.fields) == (place in begun.fields)
    # A work vehicle must be called one at each step.
    must_name_it = "vehicle" in begun.fields and "vehicle" in ACTS[step.act].reads
    return not must_name_it or "vehicle" in step.fields
