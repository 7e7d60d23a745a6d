import csv
import io
from pathlib import Path

import openpyxl
import pytest
from django.core.management import CommandError

from bcs.catalogue.documents import canonical, digest_of
from bcs.catalogue.drafting import draft_document, unpublished_changes
from bcs.catalogue.editions import current_edition
from bcs.catalogue.exchange import delimited
from bcs.catalogue.exchange.contents import BadFile
from bcs.catalogue.exchange.files import read_file, write_file
from bcs.catalogue.exchange.merging import merge
from bcs.core.errors import Rejected
from bcs.network.models import Railway
from tests.catalogue.editors import EXCHANGE, change_draft, drafted, in_force
from tests.catalogue.tables import as_csv
from tests.support.formulas import HIDDEN_FORMULAS, formulas_in

pytestmark = pytest.mark.django_db

FILES = Path(__file__).parent / "files"
FORMATS = ["csv", "xlsx", "docx", "yaml"]
NOTHING = {"fields": [], "types": []}
ON_TIME = "departed-on-time"
REWORDED = as_csv(
    [["key", "number", "sl", "origin"], [ON_TIME, "2401", "Vlak {train} točen.", "sl=prescribed"]]
)


def sample():
    """What files/resaved.* were exported from, before LibreOffice saved them again."""
    return merge(NOTHING, read_file("a.yaml", (FILES / "sample.yaml").read_bytes())).document


def saved(folder, file):
    (folder / file[0]).write_bytes(file[1])
    return folder / file[0]


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.any_database
def test_an_export_of_every_book_imports_back_to_the_same_catalogue(kind):
    document = draft_document()
    contents = read_file(f"a.{kind}", write_file(f"a.{kind}", document))
    assert digest_of(merge(NOTHING, contents).document) == digest_of(canonical(document))


@pytest.mark.parametrize("kind", ["csv", "xlsx", "docx"])
@pytest.mark.any_database
def test_an_export_saved_again_by_libreoffice_imports_unchanged(kind):
    path = FILES / f"resaved.{kind}"
    imported = merge(NOTHING, read_file(path.name, path.read_bytes())).document
    assert digest_of(imported) == digest_of(sample())


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.any_database
def test_the_guard_against_formulas_does_not_change_the_text(kind):
    imported = merge(NOTHING, read_file(f"a.{kind}", write_file(f"a.{kind}", sample()))).document
    texts = imported["types"][-1]["text"]
    assert texts == {"sl": "=1+1", "hu": "-5 fok", "de": "'=A1", "en": "@home"}


@pytest.mark.any_database
def test_no_exported_cell_is_a_formula():
    rows = csv.reader(io.StringIO(write_file("a.csv", sample()).decode("utf-8-sig")))
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]
    sheet = openpyxl.load_workbook(io.BytesIO(write_file("a.xlsx", sample()))).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}


@pytest.mark.any_database
def test_no_text_becomes_a_formula_under_another_separator_and_each_comes_back():
    file = delimited.write([["number", "sl"], *(["1", text] for text in HIDDEN_FORMULAS)])
    assert formulas_in(file) == []
    [grid] = delimited.read(b"sep=,\n" + file[3:], None)
    assert [cells[1].text for cells in grid.rows.values()][1:] == HIDDEN_FORMULAS


def test_the_admin_shows_an_import_before_it_goes_into_the_draft(editor):
    total = len(draft_document()["types"])
    file = as_csv([["key", "number", "sl"], [ON_TIME, "41", "{train}"], ["", "42", "Sneg {km}."]])
    page = editor.upload(*file)
    assert f"added: 1. Changed: 1. Left as they are: {total - 1}." in page.text
    assert unpublished_changes() == []
    page.submit()
    assert drafted("messages-42")["fields"] == ["km"]
    assert drafted(ON_TIME)["text"]["hu"] == in_force(ON_TIME).text["hu"]
    assert current_edition().edition == 1


def test_an_import_does_not_overwrite_an_edit_made_meanwhile(editor):
    page = editor.upload(*REWORDED)
    change_draft("request", number="11")
    assert "Nothing was taken over" in page.submit().errors[0]
    assert [change.key for change in unpublished_changes()] == ["request"]


@pytest.mark.any_database
def test_one_bad_row_stops_all_of_them(editor):
    rows = [["key", "number", "hu"], [ON_TIME, "41", "{train}"], ["arrived", "42", "{vehicle}"]]
    [error] = editor.upload(*as_csv(rows)).errors
    assert error.startswith("Row 3, column “hu”: {train} is missing")
    assert unpublished_changes() == []


@pytest.mark.any_database
def test_lost_letters_are_pointed_out_until_the_editor_vouches_for_them(editor):
    file = as_csv([["key", "number", "hu"], [ON_TIME, "2401", "{train} idõben indult."]])
    assert "Row 2, column “hu”: “idõben” seems to have lost" in editor.upload(*file).errors[0]
    assert "Changed: 1." in editor.upload(*file, keep_letters="on").text


def test_a_row_without_a_key_follows_its_words_rather_than_its_number():
    rows = [["number", "sl"], ["2201", drafted("request")["text"]["sl"]]]
    with pytest.raises(BadFile, match="2201 was published for another message"):
        merge(draft_document(), read_file(*as_csv(rows)))
    rows[1][0] = "77"
    assert merge(draft_document(), read_file(*as_csv(rows))).mentioned == {"types/request"}


@pytest.mark.any_database
def test_the_admin_downloads_the_draft_and_any_edition(editor):
    change_draft(ON_TIME, number="4141")
    assert b"4141" in editor.client.get(f"{EXCHANGE}draft.csv").content
    assert b"4141" not in editor.client.get(f"{EXCHANGE}edition-1.csv").content
    assert editor.client.get(f"{EXCHANGE}edition-2.csv").status_code == 404


def test_the_command_publishes_and_a_left_over_origin_does_not_come_back(bcs_catalogue, tmp_path):
    path = saved(tmp_path, REWORDED)
    bcs_catalogue("import", path, "--dry-run")
    assert unpublished_changes() == []
    assert "Published edition 2." in bcs_catalogue("import", path, "--publish", "--confirm")
    assert "nothing to publish" in bcs_catalogue("import", path, "--publish")
    assert in_force(ON_TIME).origin["sl"] == "edited"
    bcs_catalogue("export", tmp_path / "first.yaml", "--edition", 1)
    bcs_catalogue("import", tmp_path / "first.yaml", "--publish", "--confirm")
    assert in_force(ON_TIME).origin["sl"] == "prescribed"


def test_the_command_publishes_neither_unapproved_nor_unseen_edits(bcs_catalogue, tmp_path):
    path = saved(tmp_path, REWORDED)
    Railway.objects.update(must_approve=True)
    with pytest.raises(Rejected, match="Approval is still awaited"):
        bcs_catalogue("import", path, "--publish", "--confirm")
    assert unpublished_changes() == []
    change_draft("request", number="11")
    with pytest.raises(CommandError, match="other edits"):
        bcs_catalogue("import", path, "--publish", "--confirm")


def test_absent_rows_are_retired_only_on_request_and_only_in_the_files_books(
    bcs_catalogue, tmp_path
):
    path = saved(tmp_path, as_csv([["key", "number"], ["form-locomotive-stabled", "1"]]))
    bcs_catalogue("import", path)
    assert unpublished_changes() == []
    bcs_catalogue("import", path, "--retire-absent")
    [change] = unpublished_changes()
    assert (change.key, change.after["retired"]) == ("form-locomotive-manned", True)


def test_a_key_given_twice_names_both_rows():
    contents = read_file(*as_csv([["key", "number"], ["wait", "1"], ["wait", "2"]]))
    with pytest.raises(BadFile, match=r"Row 3, column “key”: .* Row 2"):
        merge(draft_document(), contents)
