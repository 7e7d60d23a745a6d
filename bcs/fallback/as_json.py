"""Forms, as the API and the recording page give them."""

from typing import Literal

from typing_extensions import TypedDict

from bcs.catalogue.as_json import CatalogueJson
from bcs.core._json import Id, Instant, Sent, Values, Wording

Signature = Literal["valid", "absent", "broken", "unknown_key"]


class _Form(Sent):
    """What it takes to record a form's message."""

    id: Id
    type: str
    fields: Values
    edition: int
    happened_at: Instant
    signed_by: str


class FormJson(_Form, Wording):
    link: str
    serial: str


class UnrecordedFormJson(FormJson):
    channel: Literal["fax", "email"]


class ScannedFormJson(_Form):
    """`catalogue` has its type alone, from its own edition: the number may have changed since."""

    signature: Signature
    countersigned: bool
    page: int
    catalogue: CatalogueJson


class PageProblemJson(TypedDict):
    code: str
    detail: str


class ScannedPageJson(TypedDict):
    """One page of an upload. Those beyond its limits come as one, up to `last_page`."""

    page: int
    last_page: int
    file: str
    mail_text: str
    picture: str | None  # a data: URL
    problems: list[PageProblemJson]


class UnrecordedFormsJson(TypedDict):
    forms: list[UnrecordedFormJson]


class ScannedFormsJson(TypedDict):
    """`unread_pages` are those, from 1, on which no form of this link was read."""

    forms: list[ScannedFormJson]
    unread_pages: list[int]
    pages: list[ScannedPageJson]


class DiscardedJson(TypedDict):
    discarded: bool
