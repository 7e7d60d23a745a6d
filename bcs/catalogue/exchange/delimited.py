"""A catalogue's tables as CSV."""

import csv
import io

from bcs.catalogue.exchange.contents import Table
from bcs.catalogue.exchange.headers import Headers
from bcs.core._formulas import guard_formulas
from bcs.core._tables import delimited
from bcs.core._tables.cells import Grid


def read(data: bytes, headers: Headers) -> list[Grid]:
    return delimited.read(data, lambda cells: headers.read(cells))


def write(table: Table) -> bytes:
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(map(guard_formulas, row) for row in table)
    return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page
