"""The operating rules, as pure functions. Start reading at `table.py`."""

from bcs.rules.acts import ACTS, END_FOR, GRANT_FOR, Act, ActSpec, Kind
from bcs.rules.completeness import missing_acts
from bcs.rules.engine import apply, decide, settled
from bcs.rules.events import (
    PAST_BORDER,
    Accepted,
    Acknowledgement,
    Confirmation,
    Event,
    Message,
    Offer,
    Outage,
    Proposal,
    ProposalAnswer,
    Refusal,
    Reminder,
    Signature,
    Waiting,
)
from bcs.rules.line import Line
from bcs.rules.offering import offers
from bcs.rules.reminding import reminders
from bcs.rules.state import State

__all__ = [
    "ACTS",
    "END_FOR",
    "GRANT_FOR",
    "PAST_BORDER",
    "Accepted",
    "Acknowledgement",
    "Act",
    "ActSpec",
    "Confirmation",
    "Event",
    "Kind",
    "Line",
    "Message",
    "Offer",
    "Outage",
    "Proposal",
    "ProposalAnswer",
    "Refusal",
    "Reminder",
    "Signature",
    "State",
    "Waiting",
    "apply",
    "decide",
    "missing_acts",
    "offers",
    "reminders",
    "settled",
]
