"""What each kind of entry holds in `data`.

This is a stored format, and the hash covers it. A key may be added as `NotRequired`; none may be
renamed, removed or given another meaning.
"""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from bcs.core._json import Id, Values, Wording
from bcs.network._description import LinkDescription
from bcs.rules import Direction

# Under this key a link's first entry, of any kind, also holds a `LinkDescription`. In a journal
# that began before format 3, it is the first entry after the upgrade.
DESCRIPTION = "link_description"


class Conflict(TypedDict):
    """Why the rules would have refused a message that was stored all the same."""

    code: str
    params: dict[str, str]


class MessageData(Wording):
    """What a message meant and what it said, so that neither needs the catalogue again."""

    key: str
    act: str  # the broad meaning
    effect: NotRequired[str]  # the act that the rules applied; not in format 1
    rules: NotRequired[int]  # their version; not in format 1
    direction: NotRequired[Direction]  # with a party that has no desk; `to` is then empty
    relayed: NotRequired[bool]  # unless the neighbour must acknowledge it all the same
    variant: str
    edition: int
    typed: Values
    fields: Values  # canonical, see bcs.phrasing
    unspoken: list[str]  # fields that the sentence leaves out
    signed_by: str
    channel: NotRequired[str]  # only if it was recorded afterwards
    irregular: NotRequired[str]  # the operator's reason for insisting
    marks: NotRequired[list[str]]
    conflict: NotRequired[Conflict]
    acknowledges: NotRequired[bool]  # the message that it answers
    carried_from: NotRequired[str]  # the sender's other link, on which it was entered first


class NoData(TypedDict):
    pass


class DutyData(TypedDict):
    change: Literal["taken", "left"]
    relieved: NotRequired[str]  # when taken: the previous holder's name, or empty
    seen: NotRequired[int]  # when taken: the last entry that the new holder had read
    withdrawn: NotRequired[bool]  # when left: not by the operator, but by a change to the account


class WhereaboutsData(TypedDict):
    train: str
    where: Literal["approaching", "at_signal", "at_place", "beyond", "gone"]
    towards: str  # the station that it is bound for


class ProposalData(TypedDict):
    reason: str
    train: str  # empty when the section is free
    origin: str  # the station which that train left
    lift_restrictions: bool
    whereabouts: NotRequired[list[WhereaboutsData]]  # with a passing place, instead of `train`


class ProposalAnswerData(TypedDict):
    confirmed: bool
    rules: NotRequired[int]


class ConfirmationData(TypedDict):
    seen: int


class FormMadeData(Wording):
    form: Id  # the id that its message has, or will have
    fields: Values


class FormSettledData(TypedDict):
    form: Id
    discarded: bool


class LinkChangedData(TypedDict):
    """It has no sender or receiver, and no operator if the change was made outside BCS."""

    before: LinkDescription
    after: LinkDescription


class Reopening(TypedDict):
    """A higher layer's entry with this key cancels `order`, which `train` was said to have."""

    reopens_request: NotRequired[bool]


# By kind. Higher layers add theirs through `summaries.describe_kind`.
PAYLOADS: dict[str, type] = {
    "message": MessageData,
    "delivery": NoData,
    "acknowledgement": NoData,
    "duty": DutyData,
    "proposal": ProposalData,
    "proposal_answer": ProposalAnswerData,
    "outage": NoData,
    "confirmation": ConfirmationData,
    "form_made": FormMadeData,
    "form_settled": FormSettledData,
    "link_changed": LinkChangedData,
}
