"""Selecting entries by what they do, in SQL that a partial index can match."""

from typing import Any

from django.db.models import BooleanField, F, Func
from django.utils.deconstruct import deconstructible


@deconstructible(path="bcs.journal.purposes.HasPurpose")
class HasPurpose(Func):
    """Whether a message's act, or another entry's kind, is one of these.

    Django's JSON lookups bind their values, and SQLite matches no index to bound values.
    """

    output_field = BooleanField()

    def __init__(self, *purposes: str) -> None:
        if not all(purpose.isidentifier() for purpose in purposes):
            raise ValueError("a purpose is the name of an act or of a kind of entry")
        super().__init__(F("data"), F("kind"))
        self.purposes = purposes

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        data, kind = (compiler.compile(column)[0] for column in self.get_source_expressions())
        is_sqlite = connection.vendor == "sqlite"
        act = f"JSON_EXTRACT({data}, '$.act')" if is_sqlite else f"{data} ->> 'act'"
        purposes = ", ".join(f"'{purpose}'" for purpose in self.purposes)
        return f"(COALESCE({act}, {kind}) IN ({purposes}))", []


# The few entries that begin or end what may stay in force for months.
IS_LASTING = HasPurpose(
    "planned_closure",
    "planned_closure_ended",
    "unplanned_closure",
    "unplanned_closure_ended",
    "slow_order",
    "slow_order_lifted",
    "proposal",
    "proposal_answer",
)
