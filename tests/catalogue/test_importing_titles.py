"""Titles and search words in files, and rows that lack what they need."""

import pytest

from bcs.catalogue.as_markdown import markdown_listing
from bcs.catalogue.documents import canonical, types_of
from bcs.catalogue.drafting import draft_document
from bcs.catalogue.exchange.adopting import Adoption, cautious_decision, is_own_table
from bcs.catalogue.exchange.contents import BadFile
from bcs.catalogue.exchange.files import read_file, write_file
from bcs.catalogue.exchange.merging import damaged_letters, merge
from tests.catalogue.editors import drafted, without_titles
from tests.catalogue.tables import as_csv, as_docx, as_xlsx
from tests.catalogue.test_importing import FILES, FORMATS, NOTHING, sample

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

AWKWARD = {
    "title": {"sl": "=Vlak: da, ne", "hu": "-5 fok; „hideg”", "en": "title de"},
    "search": {"sl": "št., sl: hu", "de": "12, yes"},
}


def imported(file, key="request"):
    return types_of(merge(draft_document(), read_file(*file)).document)[key]


def as_yaml(text):
    return "a.yaml", text.encode()


def titled_sample():
    document = sample()
    return canonical(document | {"types": [row | AWKWARD for row in document["types"]]})


@pytest.mark.parametrize("kind", FORMATS)
def test_awkward_titles_survive_an_export(kind):
    document = titled_sample()
    contents = read_file(f"a.{kind}", write_file(f"a.{kind}", document))
    assert merge(NOTHING, contents).document == document


@pytest.mark.parametrize("name", ["resaved.csv", "resaved.xlsx", "resaved.docx", "sample.yaml"])
def test_an_export_of_an_earlier_release_leaves_the_titles(name):
    document = titled_sample()
    assert merge(document, read_file(name, (FILES / name).read_bytes())).document == document


@pytest.mark.parametrize(
    ("title", "search"),
    [
        ("title hu", "search_hu"),
        ("Title (Hungarian)", "Search words in Hungarian"),
        ("Naslov (madžarščina)", "Iskalne besede – hu"),
        ("Magyar cím", "KERESŐSZAVAK (magyar)"),
        ("Ungarischer Titel", "Suchwörter Ungarisch"),
    ],
)
def test_the_columns_are_known_in_every_language(title, search):
    before = drafted("request")
    file = as_csv([["Nr.", title, search], ["2101", "Kérés", "jöhet, mehet"]])
    assert not is_own_table(read_file(*file))
    assert imported(file) == before | {
        "title": before["title"] | {"hu": "Kérés"},
        "search": before["search"] | {"hu": "jöhet, mehet"},
    }


def test_an_emptied_cell_clears_its_own_language_only():
    row = imported(as_csv([["key", "number", "title sl"], ["request", "2101", ""]]))
    assert row["title"].keys() == {"hu", "de", "en"}


@pytest.mark.parametrize(
    "file",
    [
        as_xlsx([["number", "search sl"], ["2101", "prošnja,\nprosta pot\n\nsprejem"]]),
        as_docx([["number", "search sl"], ["2101", "prošnja\nprosta pot\nsprejem"]]),
        as_yaml(
            "types: [{key: request, number: 2101, search: {sl: [prošnja, prosta pot, sprejem]}}]"
        ),
    ],
    ids=lambda file: file[0],
)
def test_search_words_may_be_listed_one_by_one(file):
    [row] = read_file(*file).records
    assert row.values["search"] == {"sl": "prošnja, prosta pot, sprejem"}


def test_a_title_that_lost_letters_is_pointed_out():
    contents = read_file(*as_csv([["number", "Cím (hu)"], ["2101", "Idõben"]]))
    [problem] = damaged_letters(draft_document(), contents)
    assert problem.startswith("Row 2, column “Cím (hu)”: “Idõben”")


def test_a_railways_own_table_is_adopted_without_its_titles():
    rows = [["Št.", "Naslov (sl)", "sl"], ["41", "x" * 70, "Vlak št. ...... odpeljal redno."]]
    contents = read_file(*as_csv(rows))
    assert is_own_table(contents)
    adoption = Adoption(draft_document(), contents)
    merged = adoption.apply([cautious_decision(each) for each in adoption.propose()])
    assert merged.notes == ["Column not read: Naslov (sl)"]
    adopted = types_of(merged.document)["departed-on-time"]
    assert adopted == drafted("departed-on-time") | {"number": "41"}


@pytest.mark.parametrize(
    ("file", "problem"),
    [
        (as_yaml("fields: [{type: text}]"), "Line 1, column “name”: The name is missing."),
        (as_yaml("fields:\n- {name: ' ', type: text}"), "Line 2, column “name”: The name is"),
        (as_yaml("fields: [{name: snow}]"), "Line 1, column “type”: This field cannot be blank."),
        (as_yaml("types: [{text: {sl: '{train}'}}]"), "Line 1, column “number”: The number is"),
        (as_yaml("types: [{key: snow, number: 7}]"), "Line 1: The text is empty."),
        (as_yaml("types: [{key: wait, search: {sl: a, b}}]"), "“search”: Put a text in quotation"),
        (as_yaml("types: [{key: wait, title: 'sl: Dve besedi'}]"), "“title”: Give each value"),
        (
            as_csv([["field", "option", "sl"], ["", "work", "delo"]]),
            "Row 2, column “field”: The name is missing.",
        ),
        (
            as_csv([["number", "Titel (de)", "key"], ["2101", "x" * 61, "request"]]),
            "Row 2, column “Titel (de)”: This has 61 characters.",
        ),
        (
            as_csv([["field", "sl", "title sl"], ["train", "Vlak", "Vlak"]]),
            "Row 2, column “title sl”: Only a message has a title",
        ),
    ],
)
def test_a_bad_row_is_named(file, problem):
    with pytest.raises(BadFile) as refused:
        imported(file)
    assert problem in refused.value.detail


def test_the_listing_has_titles_and_search_words():
    assert "| `sl` **=Vlak: da, ne**: št., sl: hu<br>" in markdown_listing(titled_sample())
    assert "**" not in markdown_listing(without_titles(titled_sample()))
