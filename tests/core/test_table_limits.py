"""A small file that would fill the memory is refused before it does."""

import tracemalloc
import zipfile

import pytest

from bcs.core._tables import archive, building
from bcs.core._tables.cells import BadFile
from bcs.core._tables.files import read_tables
from tests.support.office import docx, odf, odf_table, word_table, xlsx, zipped

ROW = '<row><c t="s"><v>0</v></c></row>'
TEXT = "<si><t>a</t></si>"


def repeated(what):
    return odf(
        "ods",
        odf_table([["a"]])
        .replace("<table:table-row>", f"<table:table-row {what}>")
        .replace("<table:table-cell>", f"<table:table-cell {what}>"),
    )


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(building, "MAX_ROWS", 50)
    monkeypatch.setattr(building, "MAX_CELLS", 500)
    monkeypatch.setattr(archive, "_MAX_HELD", 2000)
    monkeypatch.setattr(archive, "_MAX_ELEMENTS", 20_000)


CASES = {
    "rows of Word": ("rows or", lambda: docx(word_table([["a"]]) * 20_000)),
    "rows of Excel": ("rows or", lambda: xlsx(ROW * 50_000, strings=TEXT)),
    "rows of all sheets": ("rows or", lambda: xlsx(ROW * 30, "", TEXT, '<sheet r:id="a"/>')),
    "rows of CSV": ("rows or", lambda: ("a.csv", b"a\n" * 50_000)),
    "filled cells": ("filled cells", lambda: ("a.csv", (b"a," * 20 + b"\n") * 40)),
    "repeated rows": ("rows or", lambda: repeated('table:number-rows-repeated="999999999"')),
    "repeated columns": ("rows or", lambda: repeated('table:number-columns-repeated="999999999"')),
    "a far column": ("rows or", lambda: xlsx(ROW.replace("<c", '<c r="XFD1"'), strings=TEXT)),
    "one wide line": ("too much", lambda: ("a.csv", b"," * 200_000)),
    "a repeated text": (
        "too much",
        lambda: xlsx(ROW * 40, strings=f"<si><t>{'a' * 200_000}</t></si>"),
    ),
    "one vast cell": ("too much", lambda: docx(word_table([["<w:p/>" * 200_000]]))),
    "endless elements": ("too much", lambda: docx("<w:a/>" * 200_000)),
    "depth": ("too much", lambda: docx("<w:a>" * 200_000)),
    "one vast tag": ("too much", lambda: docx(f"<w:a b='{'c' * 1_200_000}'/>")),
    "entities": (
        "damaged",
        lambda: ("a.ods", zipped({"content.xml": "<!DOCTYPE a []><document-content/>"})),
    ),
    "bzip2": (
        "damaged",
        lambda: ("a.ods", zipped({"content.xml": "<document-content/>"}, zipfile.ZIP_BZIP2)),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_limit_applies_before_memory_is_spent(case):
    cause, make = CASES[case]
    file = make()
    read_tables(*xlsx(""), bool)  # loads openpyxl
    tracemalloc.start()
    try:
        with pytest.raises(BadFile, match=cause):
            read_tables(*file, bool)
        assert tracemalloc.get_traced_memory()[1] < 5 * 2**20
    finally:
        tracemalloc.stop()


def test_a_vast_sheet_with_little_in_it_is_read():
    far = ROW.replace("<row>", '<row r="1048576">')
    sheet = f'<dimension ref="A1:XFD1048576"/>{ROW}{far}<mergeCell ref="A1:XFD1048575"/>'
    [grid] = read_tables(*xlsx(sheet, strings=TEXT), bool)
    assert list(grid.rows) == [1, 1048576]
