"""Opening a CSV file as a spreadsheet does, with each separator that one may be set to."""

import csv
import io

HIDDEN_FORMULAS = [
    *(f"a{separator}{sign}1" for separator in ",;\t\n\r" for sign in "=+-@"),
    'a,"=1+1"',
    "a, -5,-,=1",
    "a\r\n =1",
    "a,'=1",
    "a,＝1",
]


def formulas_in(file: bytes) -> list[str]:
    text = file.decode("utf-8-sig")
    rows = (row for by in ",;\t" for row in csv.reader(io.StringIO(text, newline=""), delimiter=by))
    return [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@＝"))]
