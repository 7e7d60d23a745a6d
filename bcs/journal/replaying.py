"""What an entry means to the rules. Appending and replaying both go through here."""

from datetime import UTC, datetime
from typing import TypedDict, cast

from bcs import rules
from bcs.journal.models import Entry, Kind
from bcs.journal.payloads import FormMadeData, ProposalAnswerData, ProposalData, Reopening


class _Common(TypedDict):
    seq: int
    sender: str
    receiver: str
    at: datetime


class _CancelledOrder(Reopening):
    order: int
    train: str


def event_of(entry: Entry) -> rules.Event | None:
    common: _Common = {
        "seq": entry.seq,
        "sender": entry.sender,
        "receiver": entry.receiver,
        "at": entry.happened_at.astimezone(UTC),
    }
    match entry.kind, entry.about:
        case Kind.MESSAGE, _:
            assert entry.act
            message, conflict = entry.message, entry.conflict
            return rules.Message(
                **common,
                version=entry.rules_version,
                id=str(entry.uuid),
                act=entry.act,
                variant=message["variant"],
                values=message["fields"],
                insisted=bool(entry.reason_for_insisting),
                recorded=entry.is_recorded,
                conflict=conflict.code if conflict else "",
                marks=entry.marks,
                about=entry.about,
                carried="carried_from" in message,
            )
        case Kind.ACKNOWLEDGEMENT, int(about):
            return rules.Acknowledgement(**common, about=about)
        case Kind.PROPOSAL, _:
            proposal = entry.payload(ProposalData)
            return rules.Proposal(
                **common,
                train=proposal["train"],
                origin=proposal["origin"],
                lift_restrictions=proposal["lift_restrictions"],
                whereabouts=tuple(
                    {"train": each["train"], "where": each["where"], "towards": each["towards"]}
                    for each in proposal.get("whereabouts", ())
                ),
            )
        case Kind.PROPOSAL_ANSWER, int(about):
            confirmed = entry.payload(ProposalAnswerData)["confirmed"]
            return rules.ProposalAnswer(
                **common, about=about, confirmed=confirmed, version=entry.rules_version
            )
        case Kind.OUTAGE, _:
            return rules.Outage(**common)
        case Kind.CONFIRMATION, _:
            return rules.Confirmation(**common)
        case Kind.FORM_MADE, _:
            form = entry.payload(FormMadeData)["form"]
            return rules.FormMade(**common, id=form, number=entry.number)
        case Kind.FORM_SETTLED, int(about):
            return rules.FormSettled(**common, about=about)
    order = cast(_CancelledOrder, entry.data)  # a higher layer's kind, which is not known here
    if order.get("reopens_request"):
        return rules.OrderCancelled(**common, train=order["train"], order=str(order["order"]))
    return None


def acknowledged_by(entry: Entry) -> int | None:
    """The message that this entry acknowledges, outright or by answering it."""
    is_answer = entry.is_message and entry.message.get("acknowledges")
    return entry.about if is_answer or entry.kind == Kind.ACKNOWLEDGEMENT else None


def awaits_acknowledgement(entry: Entry) -> bool:
    """A recorded message has reached its receiver already, and one with a party has none here."""
    return entry.is_message and not (entry.is_recorded or entry.skips_the_neighbour)


def advance(state: rules.State, entry: Entry) -> rules.State:
    event = event_of(entry)
    return state if event is None else rules.apply(state, event)
