"""What takes both desks: correcting the state, and confirming it after working without BCS."""

from dataclasses import replace

from bcs.rules._places import correcting
from bcs.rules.acts import ACTS, Role
from bcs.rules.effects.items import affirmed, begun_by, stamp
from bcs.rules.events import (
    Accepted,
    Confirmation,
    Event,
    FormMade,
    FormSettled,
    Message,
    Proposal,
    ProposalAnswer,
    Refusal,
)
from bcs.rules.guards.case import refuse
from bcs.rules.line import Line
from bcs.rules.state import Correction, Doubt, Item, Movement, State
from bcs.rules.subjects import find

_SECTION = ("permissions", "movements", "shunting")
_PLACE = ("authorities", "stays", "key_releases", "crossings", "crossing_orders")
_RESTRICTIONS = ("closures", "gangs", "orders_requested", "service_breaks", "single_voltage")
_HAZARDS = ("dangers", "standing", "incomplete", "forms")


def decide_proposal(line: Line, state: State, proposal: Proposal) -> Accepted | Refusal:
    if proposal.train and not line.has_track:
        return refuse("no_track", station=proposal.receiver)
    if objection := correcting.objection(line, state, proposal):
        return objection
    if proposal.train and proposal.origin not in line.stations:
        return refuse("correction_needs_origin", train=proposal.train)
    if state.correction and not state.correction.outdated:
        return refuse("correction_pending", station=state.correction.station)
    return Accepted()


def decide_answer(state: State, answer: ProposalAnswer) -> Accepted | Refusal:
    correction = state.correction
    if correction is None or correction.seq != answer.about:
        return refuse("no_correction")
    if answer.confirmed and answer.sender == correction.station:
        return refuse("own_correction", station=answer.receiver)
    if answer.confirmed and correction.outdated:
        return refuse("correction_outdated", station=correction.station)
    return Accepted(about=correction.seq)


def decide_confirmation(state: State, confirmation: Confirmation) -> Accepted | Refusal:
    if state.unconfirmed and confirmation.sender in state.unconfirmed.waiting_for:
        return Accepted()
    return refuse("nothing_to_confirm")


def propose(state: State, proposal: Proposal) -> State:
    correction = begun_by(
        proposal,
        Correction,
        train=proposal.train,
        origin=proposal.origin if proposal.train else "",
        lift_restrictions=proposal.lift_restrictions,
        whereabouts=proposal.whereabouts,
    )
    return replace(state, correction=correction)


def answer_proposal(state: State, answer: ProposalAnswer) -> State:
    correction = state.correction
    if correction is None or correction.seq != answer.about:
        return state
    if not answer.confirmed:
        return replace(state, correction=None)
    if correction.lift_restrictions:
        state = replace(
            state,
            dangers=(),
            closures=(),
            gangs=(),
            orders_requested=(),
            orders_delivered=(),
            service_breaks=(),
            single_voltage=(),
        )
    out = affirmed(_really_out(state, correction, answer), answer.at) if correction.train else None
    return replace(
        correcting.corrected(state, correction, answer),
        requests=(),
        shunting_requests=(),
        permissions=(),
        shunting=(),
        movements=(out,) if out else correcting.assistants_left(state, correction),
        standing=tuple(it for it in state.standing if any(map(it.concerns, correction.trains))),
        incomplete=tuple(it for it in state.incomplete if any(map(it.concerns, correction.trains))),
        correction=None,
    )


def _really_out(state: State, correction: Correction, answer: ProposalAnswer) -> Movement:
    """A train that was already known keeps its banker and its destination."""
    if known := find(state.movements, correction.origin, correction.train):
        return replace(known, needs_arrival_report=True, arrival=None, either_way=False)
    allowed = find(state.permissions, correction.origin, correction.train)
    trip = bool(allowed and allowed.trip)
    far_end = answer.receiver if correction.origin == answer.sender else answer.sender
    return begun_by(
        answer,
        Movement,
        station=correction.origin,
        train=correction.train,
        values=allowed.values if allowed else {"train": correction.train},
        banker=bool(allowed and allowed.banker),
        trip=trip,
        past_border=bool(allowed and allowed.past_border),
        destination=correction.origin if trip else far_end,
        departed_at=stamp(answer.at),
        needs_arrival_report=True,
    )


def outdate_correction(before: State, after: State, event: Event | None = None) -> State:
    """A correction describes the line as its proposer saw it, and must not undo later news."""
    if after.correction is None:
        return after
    watched = _SECTION + _PLACE + _RESTRICTIONS + _HAZARDS
    is_unchanged = all(getattr(before, name) == getattr(after, name) for name in watched)
    if is_unchanged and not (isinstance(event, Message) and _says_occupied(event)):
        return after
    return replace(after, correction=replace(after.correction, outdated=True))


def _says_occupied(message: Message) -> bool:
    return message.version > 1 and ACTS[message.act].role in (Role.ENTERS, Role.FINDS)


def follow_forms(state: State, event: FormMade | FormSettled | Message) -> State:
    """A form is open from when it is made until its message is stored, or it is discarded."""
    if isinstance(event, FormMade):
        form = begun_by(event, Item, values={"id": event.id, "number": event.number})
        return replace(state, forms=(*state.forms, form))
    if not state.forms:
        return state
    if isinstance(event, FormSettled):
        return replace(state, forms=tuple(it for it in state.forms if it.seq != event.about))
    return replace(state, forms=tuple(it for it in state.forms if it.values["id"] != event.id))


def cast_doubt(state: State, event: Event) -> State:
    both = tuple(sorted((event.sender, event.receiver)))
    doubt = Doubt(seq=event.seq, station=event.sender, since=stamp(event.at), waiting_for=both)
    return replace(state, unconfirmed=doubt)


def confirm(state: State, confirmation: Confirmation) -> State:
    if state.unconfirmed is None:
        return state
    left = tuple(each for each in state.unconfirmed.waiting_for if each != confirmation.sender)
    doubt = replace(state.unconfirmed, waiting_for=left) if left else None
    return replace(state, unconfirmed=doubt)
