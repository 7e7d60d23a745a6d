"""The names that this package gives to things in the journal and the catalogue."""

from enum import StrEnum, auto


class Note(StrEnum):
    """Kinds of journal entry. Each holds `text` and `origin` by language, as a message does."""

    ORDER_ISSUED = auto()
    ORDER_HANDED_OVER = auto()
    ORDER_DICTATED = auto()
    ORDER_CANCELLED = auto()
    FORM_FILLED = auto()
    PHRASE_USED = auto()


class Book(StrEnum):
    ORDERS = auto()
    FORMS = auto()
    DRIVER = auto()
    PASSENGERS = auto()
