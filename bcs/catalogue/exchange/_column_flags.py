"""The editor's choice of columns, as the command's --columns spells it: 2:A=number,B=sl,C=hu."""

import re
import shlex
from collections.abc import Iterable

from django.core.management import CommandError

from bcs.catalogue.exchange._parts import Part
from bcs.catalogue.exchange.headers import Headers
from bcs.core._tables.cells import MAX_COLUMNS, column_index, column_letter

_NONE = "none"


def flag_for(part: Part) -> str:
    pairs = (f"{column_letter(index)}={name}" for index, name in enumerate(part.columns) if name)
    table = "" if part.id == "1" else f"{part.id}:"
    return f"--columns {shlex.quote(table + (','.join(pairs) or _NONE))}"


def read_flags(flags: Iterable[str], headers: Headers) -> dict[str, list[str]]:
    chosen: dict[str, list[str]] = {}
    for flag in flags:
        table, _colon, pairs = flag.rpartition(":")
        if (table := table or "1") in chosen:
            raise CommandError(f"--columns names table {table} twice.")
        columns = chosen[table] = [""] * MAX_COLUMNS
        for pair in pairs.split(",") if pairs != _NONE else ():
            found = re.fullmatch(r" *([A-Za-z]{1,2}) *=(.+)", pair)
            index = column_index(found[1]) if found else MAX_COLUMNS
            name = headers.column(found[2]) if found else ""
            if not name or index >= MAX_COLUMNS or columns[index]:
                raise CommandError(
                    f"--columns cannot use {pair!r}. Give each column once, with `number` or an "
                    "installed language, as in A=number,B=sl,C=hu."
                )
            columns[index] = name
    return chosen
