"""What an entry means to the rules. Appending and replaying both go through here."""

from datetime import UTC
from typing import Any

from bcs import rules
from bcs.journal.models import Entry, Kind


def event_of(entry: Entry) -> rules.Event | None:
    data = entry.data
    common: dict[str, Any] = {
        "seq": entry.seq,
        "sender": entry.sender,
        "receiver": entry.receiver,
        "at": entry.happened_at.astimezone(UTC),
    }
    match entry.kind, entry.about:
        case Kind.MESSAGE, _:
            assert entry.act
            return rules.Message(
                **common,
                version=data.get("rules", 1),
                id=str(entry.uuid),
                act=entry.act,
                variant=data["variant"],
                values=data["fields"],
                insisted="irregular" in data,
                recorded="channel" in data,
                conflict=data.get("conflict", {}).get("code", ""),
                marks=tuple(data.get("marks", ())),
            )
        case Kind.ACKNOWLEDGEMENT, int(about):
            return rules.Acknowledgement(**common, about=about)
        case Kind.PROPOSAL, _:
            return rules.Proposal(
                **common,
                train=data["train"],
                origin=data["origin"],
                lift_restrictions=data["lift_restrictions"],
            )
        case Kind.PROPOSAL_ANSWER, int(about):
            return rules.ProposalAnswer(
                **common, about=about, confirmed=data["confirmed"], version=data.get("rules", 1)
            )
        case Kind.OUTAGE, _:
            return rules.Outage(**common)
        case Kind.CONFIRMATION, _:
            return rules.Confirmation(**common)
        case Kind.FORM_MADE, _:
            return rules.FormMade(**common, id=data["form"], number=entry.number)
        case Kind.FORM_SETTLED, int(about):
            return rules.FormSettled(**common, about=about)
    if data.get("reopens_request"):  # a higher layer's note that a written order is cancelled
        return rules.OrderCancelled(**common, train=data["train"], order=str(data["order"]))
    return None


def acknowledged_by(entry: Entry) -> int | None:
    """The message that this entry acknowledges, outright or by answering it."""
    if entry.kind == Kind.ACKNOWLEDGEMENT or entry.data.get("acknowledges"):
        return entry.about
    return None


def awaits_acknowledgement(entry: Entry) -> bool:
    # A recorded message has already reached its receiver by other means.
    return entry.kind == Kind.MESSAGE and "channel" not in entry.data


def advance(state: rules.State, entry: Entry) -> rules.State:
    event = event_of(entry)
    return state if event is None else rules.apply(state, event)
