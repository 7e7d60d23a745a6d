"""Selecting entries by what they do, in SQL that a partial index can match."""

from typing import Any

from django.db.models import BooleanField, F, Func
from django.utils.deconstruct import deconstructible

from bcs.rules import acts_where


@deconstructible(path="bcs.journal.lookups.HasPurpose")
class HasPurpose(Func):
    """Whether a message's act, or another entry's kind, is one of these.

    With `finely`, a message's effect counts in place of its act, where it has one.
    Django's JSON lookups bind their values, and SQLite matches no index to bound values.
    """

    output_field = BooleanField()

    def __init__(self, *purposes: str, finely: bool = False) -> None:
        if not all(purpose.isidentifier() for purpose in purposes):
            raise ValueError("a purpose is the name of an act or of a kind of entry")
        super().__init__(F("data"), F("kind"))
        self.purposes = purposes
        self.keys = ("effect", "act") if finely else ("act",)

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        data, kind = (compiler.compile(column)[0] for column in self.get_source_expressions())
        lookup = "JSON_EXTRACT({}, '$.{}')" if connection.vendor == "sqlite" else "{} ->> '{}'"
        acts = ", ".join(lookup.format(data, key) for key in self.keys)
        purposes = ", ".join(f"'{purpose}'" for purpose in self.purposes)
        return f"(COALESCE({acts}, {kind}) IN ({purposes}))", []


@deconstructible(path="bcs.journal.lookups.SpeaksOfADate")
class SpeaksOfADate(Func):
    """Whether a message has the field `date`, and so may announce something weeks ahead."""

    output_field = BooleanField()

    def __init__(self) -> None:
        super().__init__(F("data"))

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        data = compiler.compile(self.get_source_expressions()[0])[0]
        if connection.vendor == "sqlite":
            return f"(JSON_EXTRACT({data}, '$.fields.date') IS NOT NULL)", []
        return f"({data} -> 'fields' ->> 'date' IS NOT NULL)", []


# The few entries that begin or end what may stay in force for months. A new lasting act changes
# the index, so it needs a migration.
_LASTING_ACTS = sorted(map(str, acts_where(lambda spec: spec.lasting)))
IS_LASTING = HasPurpose(*_LASTING_ACTS, "proposal", "proposal_answer", finely=True)

# What the fault book lists. This too is an index.
IS_OF_A_FAULT = HasPurpose(
    *("block_failed", "block_restored", "crossing_failed", "crossing_restored"),
    *("fault_found", "fault_mended", "signal_failed", "signal_restored"),
    finely=True,
)
