"""What this package's entries hold in `data`. A stored format, like bcs.journal.payloads."""

from typing import NotRequired

from typing_extensions import TypedDict

from bcs.core._json import ByLanguage, Instant, Values, Wording
from bcs.journal.payloads import Reopening


class TextMeaning(TypedDict):
    variant: str
    fields: Values


class FrozenText(TextMeaning, Wording):
    """What a text meant and said, so that neither needs the catalogue again."""

    key: str
    number: str


class FrozenForm(TypedDict):
    """What an order keeps of its form, so that a reprint looks like the original."""

    slug: str
    name: ByLanguage
    source: str
    prescribed: bool
    copies: list[ByLanguage]
    labels: dict[str, ByLanguage]


class AnsweredRequest(TypedDict):
    """The neighbour's message that asked for an order."""

    seq: int
    station: str
    name: str
    at: Instant


class OrderData(Wording):
    """What every entry about a written order has."""

    order: int
    block: int
    train: str


class OrderIssuedData(OrderData):
    date: str
    edition: int
    form: FrozenForm
    station: str
    languages: list[str]
    items: list[FrozenText]
    requests: list[AnsweredRequest]


class ReadBack(TypedDict):
    read_back: NotRequired[bool]  # of a dictated order


class OrderDeliveredData(OrderData, ReadBack):
    """Handed over, or dictated."""

    driver: str
    time: str  # by the link's clock


class OrderCancelledData(OrderData, Reopening):
    reason: str


class TypedPhrase(TypedDict):
    book: str
    number: str
    fields: Values
    train: str


class SignatureLabels(TypedDict):
    labels: NotRequired[dict[str, ByLanguage]]  # of a form, by who signs


class PhraseData(FrozenText, SignatureLabels):
    """A phrase that was spoken, or a form that was filled in."""

    book: str
    edition: int
    typed: TypedPhrase
    train: str
    source: str
