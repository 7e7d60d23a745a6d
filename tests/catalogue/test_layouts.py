"""Tables as people lay them out: read, left out with a note, or put to the editor."""

from dataclasses import replace

import pytest

from bcs.catalogue.exchange._column_flags import flag_for, read_flags
from bcs.catalogue.exchange._layout import Choices, Unclear
from bcs.catalogue.exchange.from_tables import scan
from bcs.catalogue.exchange.headers import Headers
from bcs.core._tables.cells import BadFile, Cell, Grid

HEADERS = Headers({"sl": "Slovenščina", "hu": "Magyar", "de": "Deutsch", "en": "English"})
HEADER = ["Št.", "Slovensko", "Magyar"]
FIRST = ["101", "Vlak št. …… je tukaj.", "A …… sz. vonat megérkezett."]
SECOND = ["102", "Naj čaka vlak št. ……!", "A …… számú vonat várjon!"]
BOTH = [{"number": number, "text": {"sl": sl, "hu": hu}} for number, sl, hu in (FIRST, SECOND)]
SPANNED = Cell("Aviza", is_spanned=True)


def grid(rows, name="", **hidden):
    def cell(each):
        return each if isinstance(each, Cell) else Cell(each)

    return Grid(name, {n: list(map(cell, row)) for n, row in enumerate(rows, 1)}, **hidden)


def read(*tables, flags=(), continued=True, **choices):
    grids = [each if isinstance(each, Grid) else grid(each) for each in tables]
    chosen = Choices(read_flags(flags, HEADERS), **choices)
    return scan(grids, HEADERS, continued=continued, choices=chosen)


def values(contents):
    return [row.values for row in contents.records]


def test_headers_are_known_in_natural_wording():
    headers = {
        "number": "Zaporedna številka|A közlemény száma|Laufende Nr.|Message No.|Št. / Sz.|Kód",
        "sl": "Besedilo v slovenskem jeziku|Szöveg szlovén nyelven|Wortlaut in slowenischer Sprache"
        "|Text in the Slovenian language|Slovensko besedilo (SŽ) / Szlovén szöveg|V slovenščini",
        "hu": "Besedilo v madžarščini|Magyar nyelvű szöveg|Auf Ungarisch|Hungarian wording (MÁV)",
        "de": "Nemško besedilo|A közlemény szövege németül|Deutsche Fassung|German version",
        "language": "Jezik / Nyelv|Sprache",
        "text": "Besedilo|Az üzenet szövege",
        "": "Opomba (slovensko)|Staro slovensko besedilo|Slovensko / Magyar|Slovaško",
    }
    for column, names in headers.items():
        assert {name: HEADERS.column(name) for name in names.split("|")} == dict.fromkeys(
            names.split("|"), column
        )


def per_row(second_number):
    rows = [["Št.", "Jezik", "Besedilo"]]
    for number, sl, hu in (FIRST, SECOND):
        rows += [[number, "SLO", sl], [second_number(number), "magyar", hu]]
    return rows


READ = {
    "a language per row": [per_row(lambda number: "")],
    "the number in each language's row": [per_row(str)],
    "sorted by language": [[per_row(str)[each] for each in (0, 1, 3, 2, 4)]],
    "a header in two rows": [[["Št.", "Besedilo"], ["", "slovensko", "madžarsko"], FIRST, SECOND]],
    "automatic numbers": [
        [HEADER, *([Cell(label=f"{n}."), sl, hu] for n, sl, hu in (FIRST, SECOND))]
    ],
    "numbered sentences": [
        [HEADER[1:], *([Cell(sl, label=n), hu] for n, sl, hu in (FIRST, SECOND))]
    ],
    "a further table in another order": [[HEADER, FIRST], [HEADER[::-1], SECOND[::-1]]],
    "a further header in the same sheet": [[HEADER, FIRST, HEADER[::-1], SECOND[::-1]]],
}


@pytest.mark.parametrize("layout", READ)
def test_an_ordinary_layout_is_read_without_a_word(layout):
    contents = read(*READ[layout])
    assert (values(contents), contents.notes) == (BOTH, [])


REVISIONS = [["1", "1. 1. 2020", "Novak"], ["2", "2024. június 1.", "Kovács"]]
NOTED = [
    *(
        ("as a heading: Row 3", [[HEADER, FIRST, heading, SECOND]])
        for heading in (
            ["2.", "Aviza", "Indulás közlése"],
            ["2", "Aviza", "Indulás közlése"],
            ["II", "Aviza", "Indulás közlése"],
            ["", "Premik", "Tolatás"],
            ["200", "Aviza", SPANNED],
            ["Aviza", SPANNED, SPANNED],
            ["1", "2", "3"],
        )
    ),
    ("no header: Row 1: “Priloga 3”", [[["Priloga 3"], HEADER, FIRST, SECOND]]),
    ("no header: Row 1: “1 | postaja", [[HEADER, FIRST, SECOND], [["1", "postaja", "állomás"]]]),
    ("revisions: Rows 1 to 2", [[HEADER, FIRST, SECOND], REVISIONS]),
    ("revisions: Rows 1 to 2", [REVISIONS, [HEADER, FIRST, SECOND]]),
    ("revisions: Rows 4 to 6", [[HEADER, FIRST, SECOND, ["Izdaja", "Datum", "Avtor"], *REVISIONS]]),
    ("continuing the table", [[HEADER, FIRST], [["", "Premik", "Tolatás"], SECOND]]),
    ("repeats the row above: Row 3", [[HEADER, FIRST, FIRST, SECOND]]),
    ("nothing to read: Row 4", [[HEADER, FIRST, SECOND, [Cell(label="103.")]]]),
    ("nothing to read: Row 3", [[[*HEADER, "Opomba"], FIRST, ["", "", "", "glej"], SECOND]]),
    ("Column not read: A", [[["", *HEADER], ["x", *FIRST], ["", *SECOND]]]),
    ("footnote", [[HEADER, FIRST, [*SECOND[:2], Cell(SECOND[2], has_footnote=True)]]]),
    ("number a) is not read", [[HEADER, FIRST, [*SECOND[:2], Cell(SECOND[2], label="a)")]]]),
    ("hidden: Row 3: “103", [grid([HEADER, FIRST, ["103", *FIRST[1:]], SECOND], hidden_rows={3})]),
    (
        "hidden: column “Št.”",
        [grid([["Št.", *HEADER], ["7", *FIRST], ["8", *SECOND]], hidden_columns={0})],
    ),
]


@pytest.mark.parametrize(("note", "tables"), NOTED, ids=[each[0] for each in NOTED])
def test_whatever_is_left_out_is_told(note, tables):
    contents = read(*tables)
    assert values(contents) == BOTH
    assert [each for each in contents.notes if note in each], contents.notes


@pytest.mark.parametrize(
    "row",
    [
        ["103", "Razumem", "Értem"],
        ["9", "Razumem.", "Értem."],
        ["", "ki se vrne", "amely visszatér"],
    ],
)
def test_a_short_message_or_the_rest_of_one_is_no_heading(row):
    assert len(read([HEADER, FIRST, row, SECOND]).records) == 3


@pytest.mark.parametrize("numbers", ["101 101.1 102", "101 102 9", "1 2 101 102", "101 F7 F8 102"])
def test_a_title_that_heads_no_group_is_a_short_message(numbers):
    sentences = {"101": FIRST, "102": SECOND}
    rows = [sentences.get(each, [each, "Razumem", "Értem"]) for each in numbers.split()]
    assert [each["number"] for each in values(read([HEADER, *rows]))] == numbers.split()


def swap(row):
    return [row[0], row[2], row[1]]


SERIAL = [["1", *FIRST], ["2", *SECOND]]
ASKED = [
    (
        "Which column has",
        [[["Zap. št.", "Oznaka / Kód", *HEADER[1:]], *SERIAL]],
        "B=number,C=sl,D=hu",
    ),
    ("Which column has", [[["Št.", "Oznaka", *HEADER[1:]], *SERIAL]], "B=number,C=sl,D=hu"),
    ("Which column has", [[["Št.", "FG", *HEADER[1:]], *SERIAL]], "B=number,C=sl,D=hu"),
    ("Which column has", [[["", *HEADER[1:]], FIRST, SECOND]], "A=number,B=sl,C=hu"),
    ("look swapped", [[HEADER, swap(FIRST), swap(SECOND)]], "A=number,B=hu,C=sl"),
    ("look swapped", [[HEADER, swap(FIRST)], [HEADER, swap(SECOND)]], "A=number,B=hu,C=sl"),
    ("names no language", [[[*HEADER[:2], "Sosed"], FIRST, SECOND]], "A=number,B=sl,C=hu"),
    ("No header row", [[FIRST, SECOND]], "A=number,B=sl,C=hu"),
    (
        "No header row",
        [[["FG", "Mi", "Oni"], FIRST], [["FG", "Mi", "Oni"], SECOND]],
        "A=number,B=sl,C=hu",
    ),
    ("No header row", [[FIRST], [SECOND]], "A=number,B=sl,C=hu"),
    ("No header row", [per_row(str)[1:]], "A=number,B=language,C=text"),
    ("No header row", [[HEADER, FIRST], [["", *SECOND]]], "2:B=number,C=sl,D=hu"),
    ("No header row", [[FIRST, HEADER, SECOND]], "1.1:A=number,B=sl,C=hu"),
]


@pytest.mark.parametrize(("doubt", "tables", "flag"), ASKED, ids=[each[0] for each in ASKED])
def test_in_doubt_the_editor_is_asked_once_and_the_answer_is_used(doubt, tables, flag):
    with pytest.raises(Unclear, match=doubt) as asked:
        read(*tables)
    assert list(map(flag_for, asked.value.parts)) == [f"--columns {flag}"]
    assert values(read(*tables, flags=[flag])) == BOTH


def test_a_table_that_begins_again_or_a_further_sheet_is_not_taken_to_continue():
    again = [["1", "Prva izdaja za vlak.", "Az első kiadás."]]
    for table, continued in ((again, True), ([SECOND], False)):
        with pytest.raises(Unclear):
            read([HEADER, FIRST], table, continued=continued)
    contents = read([HEADER, FIRST, SECOND], again, flags=["2:none"])
    assert values(contents) == BOTH
    assert contents.notes[0].startswith("Left out, as you chose: Row 1: “1 | Prva")


def test_messages_under_a_heading_about_changes_are_not_taken_for_revisions():
    with pytest.raises(Unclear):
        read([HEADER, FIRST, ["", "Izdaja naloga", "A rendelkezés módosítása"], SECOND])


def test_a_number_that_may_have_a_thousands_point_is_pointed_out():
    [note] = read([HEADER, ["2.101", *FIRST[1:]], ["2.1", *SECOND[1:]]]).notes
    assert note.startswith("Row 2, column “Št.”: 2.101 is read with its point")


def test_one_swapped_row_is_pointed_out():
    rows = [[str(number), *FIRST[1:]] for number in range(101, 106)]
    notes = read([HEADER, *rows, swap(["106", *SECOND[1:]])]).notes
    assert notes[0].startswith("Row 7, column “Slovensko”: The languages look swapped")


HIDDEN = Cell("Št.", fault="It is hidden.")
REFUSED = {
    "Row 1, column “Št.”: It is hidden": lambda: read(
        grid([[HIDDEN, *HEADER[1:]], FIRST], hidden_columns={0})
    ),
    "Row 3, column “Slovensko”: It is hidden": lambda: read(
        [HEADER, FIRST, ["", replace(HIDDEN, text="Premik"), "Tolatás"]]
    ),
    "Row 3: This row is hidden": lambda: read(
        grid([HEADER, FIRST, SECOND], hidden_rows={3}), retires_absent=True
    ),
    "Row 2: This row is hidden": lambda: read(
        grid([["field", "option", "sl"], ["vehicle", "work", "delo"]], hidden_rows={2})
    ),
    "Row 3, column “Slovensko”: This is a date": lambda: read([HEADER, FIRST, REVISIONS[0]]),
    "Row 3, column “Jezik”: This is given twice": lambda: read(
        [*per_row(str)[:2], ["", "sl", "B."]]
    ),
    "Row 3, column “Jezik”: Name an installed": lambda: read([*per_row(str)[:2], ["", "it", "B."]]),
    "Row 3, column “D”: This cell has no header": lambda: read(
        [HEADER, FIRST, [*SECOND, "več"]], flags=["A=number,B=sl,C=hu"]
    ),
    "Two columns cannot": lambda: read([FIRST], flags=["A=number,B=sl,C=sl"]),
    "must have the number": lambda: read([FIRST], flags=["B=sl"]),
    "must have sentences": lambda: read([FIRST], flags=["A=number"]),
    "no such column": lambda: read([FIRST], flags=["A=number,F=sl"]),
    "no table 2": lambda: read([FIRST], flags=["2:none"]),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_is_refused_with_place_and_cause(message):
    with pytest.raises(BadFile, match=message):
        REFUSED[message]()
