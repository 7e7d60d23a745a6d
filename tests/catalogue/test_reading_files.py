"""Files as people save them: the clean file's result, or the row, the column and the cause."""

import io
import unicodedata
import zipfile
from datetime import date

import pytest
from docx.oxml import OxmlElement

from bcs.catalogue.exchange.contents import BadFile
from bcs.catalogue.exchange.decoding import lost_letters
from bcs.catalogue.exchange.files import read_file, write_file
from tests.catalogue.tables import as_csv, as_docx, as_xlsx
from tests.support.office import odf, odf_table

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

HEADER = ["number", "sl", "hu"]
FIRST = ["2103", "Naj čaka, vlak št. {train}!", "{A/Az} {train} sz. vonat; Őr előtt, műszaki."]
SECOND = ["1.2", "Drži »Stoj«.", 'A "Megállj" jelzés.']
CLEAN = [HEADER, FIRST, SECOND]
EMPTY = ["", "", ""]


def respelled(change):
    return [[change(cell) for cell in row] for row in CLEAN]


def merge_heading(table):
    table.cell(1, 0).merge(table.cell(1, 2))


def merge_down(table):
    for column in range(3):
        table.cell(1, column).merge(table.cell(2, column))


def track_change(table):
    table.cell(1, 2).paragraphs[0]._p.append(OxmlElement("w:ins"))


def strike_out(table):
    table.cell(1, 2).paragraphs[0].runs[0].font.strike = True


def zip_bomb():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", bytes(31 * 2**20))
    return "bomb.docx", stream.getvalue()


SAME = {
    "utf-8": lambda: as_csv(CLEAN),
    "bom": lambda: as_csv(CLEAN, "utf-8-sig"),
    "utf-16 with tabs": lambda: as_csv(CLEAN, "utf-16", "\t"),
    "utf-16 without a mark": lambda: as_csv(CLEAN, "utf-16-be"),
    "cp1250 with semicolons": lambda: as_csv(CLEAN, "cp1250", ";"),
    "sep line": lambda: as_csv(CLEAN, "utf-8-sig", "|", "sep=|\r\n"),
    "title": lambda: as_csv(CLEAN, delimiter=";", start="Fonogrami, 2026, priloga 1\n\n"),
    "empty rows": lambda: as_csv([EMPTY, HEADER, [], FIRST, EMPTY, SECOND, EMPTY]),
    "other order": lambda: as_csv([row[::-1] for row in CLEAN]),
    "slovenian": lambda: as_csv(
        [["ŠT. FONOGRAMA", "Slovensko besedilo", "madžarščina"], *CLEAN[1:]]
    ),
    "hungarian": lambda: as_csv([["Sorszám", "Szlovén", "MAGYAR SZÖVEG"], *CLEAN[1:]]),
    "german": lambda: as_csv([["Nr.", "Slowenisch", "Text (Ungarisch)"], *CLEAN[1:]]),
    "english": lambda: as_csv([[" Number ", "Slovenian", "Hungarian"], *CLEAN[1:]]),
    "decomposed": lambda: as_csv(respelled(lambda cell: unicodedata.normalize("NFD", cell))),
    "no-break spaces": lambda: as_csv(respelled(lambda cell: cell.replace(" ", "\xa0") + "\xa0")),
    "decimals": lambda: as_csv([HEADER, ["2103.0", *FIRST[1:]], ["1,2", *SECOND[1:]]]),
    "numeric cells": lambda: as_xlsx([HEADER, [2103.0, *FIRST[1:]], [1.2, *SECOND[1:]]]),
    "merged in excel": lambda: as_xlsx(
        [["Katalog"], HEADER, ["1. Vlaki"], FIRST, [], SECOND], ["A1:C1", "A3:C3", "A4:A5", "B4:B5"]
    ),
    "wide cells in excel": lambda: as_xlsx(
        [[*row[:2], None, row[2]] for row in CLEAN], ["B1:C1", "B2:C2", "B3:C3"]
    ),
    "odt": lambda: odf("odt", odf_table(CLEAN)),
    "ods": lambda: odf("ods", odf_table(CLEAN)),
    "split runs": lambda: as_docx(CLEAN),
    "line breaks": lambda: as_docx(respelled(lambda cell: cell.replace(" ", "\n", 1))),
    "header on each page": lambda: as_docx([HEADER, FIRST, HEADER], [HEADER, SECOND]),
    "table goes on": lambda: as_docx([HEADER, FIRST], [SECOND]),
    "heading row": lambda: as_docx([HEADER, ["Vlaki", "", ""], *CLEAN[1:]], retouch=merge_heading),
    "merged in word": lambda: as_docx([HEADER, FIRST, EMPTY, SECOND], retouch=merge_down),
}
REFUSED = {
    "Row 3, column “number”: A spreadsheet has turned this into a date": lambda: as_xlsx(
        [HEADER, FIRST, [date(2026, 2, 1), *SECOND[1:]]]
    ),
    "Row 2, column “Nr”: A spreadsheet has turned": lambda: as_csv([["Nr", "sl"], ["01.feb", "A"]]),
    "Row 2, column “sl”: This is a formula": lambda: as_xlsx([HEADER, ["1", "=A1", "B"]]),
    "Row 2, column “hu”: This is a formula": lambda: as_csv([HEADER, ["1", "A", "#HIV!"]]),
    "Row 2, column “number”: The number is missing": lambda: as_csv([HEADER, ["NaN", "A", "B"]]),
    "Row 2, column “hu”: This cell is merged": lambda: as_xlsx(CLEAN, ["B2:C2"]),
    "Row 2, column “hu”: This cell has tracked": lambda: as_docx(CLEAN, retouch=track_change),
    "Row 2, column “hu”: This cell has words struck": lambda: as_docx(CLEAN, retouch=strike_out),
    "Row 2, column “D”: This cell has no header": lambda: as_csv([HEADER, [*FIRST, "more"]]),
    "Row 2, column “sl”: The text holds the control": lambda: as_csv([HEADER, ["1", "a\0", "b"]]),
    "Row 1, column “Magyar”: An earlier column": lambda: as_csv([[*HEADER, "Magyar"], FIRST]),
    "Row 1, column “it”: This language is not installed": lambda: as_csv([[*HEADER, "it"], FIRST]),
    "Row 2: A quotation mark is not closed": lambda: ("a.csv", b'number,sl\n1,"A\n2,B\n'),
    "Line 3 is not readable": lambda: ("a.csv", "number,sl\n1,čšž\n2,".encode() + b"\xe8"),
    "No header row was found": lambda: as_csv([FIRST, SECOND]),
    "holds no messages": lambda: as_csv([HEADER]),
    "Save As": lambda: ("old.doc", b"\xd0\xcf\x11\xe0"),
    "without a password": lambda: ("renamed.xlsx", b"\xd0\xcf\x11\xe0"),
    "The file is damaged": lambda: ("a.docx", as_xlsx(CLEAN)[1]),
    "must end in .docx, .xlsx, .odt": lambda: ("a.pdf", b"%PDF"),
    "larger than 5 MB": lambda: ("a.csv", bytes(5 * 2**20 + 1)),
    "unpacks to more than 30 MB": zip_bomb,
    "more than 5000 rows": lambda: as_csv([HEADER, *[FIRST] * 5001]),
    "5000 rows or": lambda: ("a.yaml", b"types:\n" + b"- {}\n" * 5001),
    "Line 2: This is not the YAML": lambda: ("a.yaml", b"fields: &a []\ntypes: *a"),
    "Line 1: This is not the YAML": lambda: ("a.yaml", b"[" * 100_000),
    "Line 2, column “txet”": lambda: ("a.yaml", b"types:\n- txet: {sl: A}"),
}


@pytest.mark.parametrize("variant", SAME)
def test_a_variant_reads_as_the_clean_file(variant):
    assert [record.values for record in read_file(*SAME[variant]()).records] == [
        {"number": number, "text": {"sl": sl, "hu": hu}} for number, sl, hu in (FIRST, SECOND)
    ]


@pytest.mark.parametrize("message", REFUSED)
def test_a_doubtful_file_is_refused_with_place_and_cause(message):
    with pytest.raises(BadFile) as refusal:
        read_file(*REFUSED[message]())
    assert message in refusal.value.detail


def test_yaml_keeps_numbers_as_written():
    [record] = read_file("a.yml", b"types:\n- {number: 1.10, text: {sl: no}}").records
    assert (record.values["number"], record.values["text"]) == ("1.10", {"sl": "no"})


@pytest.mark.parametrize(
    ("text", "language", "known", "word"),
    [
        ("Az elõtte lemondott", "hu", "", "elõtte"),
        ("Naj èaka", "sl", "", "èaka"),
        ("Az el?tte lemondott", "hu", "", "el?tte"),
        ("A jelz? hibás", "hu", "A jelző hibás", "jelz?"),
        ("Naj caka", "sl", "Naj čaka", "caka"),
        ("Vlak Å¡t.", "sl", "", "Å¡t."),
        ("Fogadják a vonatot? Őr előtt.", "hu", "", ""),
    ],
)
def test_lost_letters_are_noticed(text, language, known, word):
    assert lost_letters(text, language, known) == word


def test_an_exports_own_headings_are_not_told_as_left_out():
    document = {"fields": [], "types": [{"key": "a", "number": "1", "text": {"sl": "Stoj!"}}]}
    assert read_file("a.docx", write_file("a.docx", document)).notes == []
