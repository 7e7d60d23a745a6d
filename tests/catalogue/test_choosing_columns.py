"""Choosing a file's columns, and hearing what was left out, in the admin and by command."""

import pytest
from django.core.management import CommandError

from bcs.catalogue.exchange.contents import BadFile
from bcs.site.cli import error_line
from tests.catalogue.editors import drafted
from tests.support.office import docx, odf, odf_table, word_table

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

ROWS = [
    ["Zap. št.", "Kód", "Slovensko"],
    ["1", "41", "Vlak št. ...... odpeljal redno."],
]
REVISIONS = [["1", "1. 1. 2020", " <b>Novak"]]
FILE = odf("odt", odf_table(ROWS) + odf_table(REVISIONS))


def test_the_editor_chooses_the_columns_without_uploading_again(editor):
    page = editor.upload(*FILE, rulebook="hodos")
    assert "Which column has the messages' numbers?" in page.text
    assert page.texts("//div[@class='columns']//tbody//td") == [*ROWS[0], *ROWS[1]]
    page = page.submit(**{"1:A": "number"})
    assert page.errors == ["Rows 1 to 2 (table 1): Two columns cannot have the same content."]
    page = page.submit(**{"1:A": ""})
    assert "Left out, as a list of revisions: Row 1 (table 2): “1 | 1. 1. 2020 | <b>" in page.text
    page.submit().submit()
    assert drafted("departed-on-time")["number"] == "41"


def test_the_editor_may_ask_to_choose_and_a_fault_returns_to_the_choice(editor):
    struck = "<w:p><w:r><w:rPr><w:strike/></w:rPr><w:t>Staro.</w:t></w:r></w:p>"
    file = docx(word_table([["key", "sl", "hu"], ["departed-on-time", "{train} redno.", struck]]))
    page = editor.upload(*file, choose_columns="on").submit()
    assert page.errors[0].startswith("Row 2, column “hu”: This cell has words struck out")
    assert "Changed: 1." in page.submit(**{"1:C": ""}).text


def test_the_command_names_its_flag_and_prints_one_fault_a_line(bcs_catalogue, tmp_path):
    (path := tmp_path / FILE[0]).write_bytes(FILE[1])
    with pytest.raises(BadFile) as refused:
        bcs_catalogue("import", path, "--dry-run")
    advice, doubt = error_line(refused.value).splitlines()
    assert advice.endswith(" --columns B=number,C=sl")
    assert doubt.startswith("Error: Rows 1 to 2 (table 1): Which column")
    printed = bcs_catalogue("import", path, "--dry-run", "--columns", "B=number,C=sl")
    assert printed.count("Left out, as a list of revisions") == 1
    assert "41 is our 2401" in printed
    with pytest.raises(CommandError, match="cannot use 'C=xx'"):
        bcs_catalogue("import", path, "--columns", "B=number,C=xx")
