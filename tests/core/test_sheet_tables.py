"""A cell of Excel or OpenDocument reads as it is seen, or has a fault."""

from datetime import datetime, time, timedelta

import pytest

from bcs.core._tables.cells import BadFile
from bcs.core._tables.files import read_tables
from tests.support.office import odf, odf_table, relations, xlsx


def first_cell(file):
    return next(iter(read_tables(*file, bool)[0].rows.values()))[0]


def excel(font="", code="General", cell='s="1"', row="", before="", after="", **more):
    """Style 1 has the font and the format, style 2 inherits them, and style 3 adds a fill."""
    styles = (
        f"<numFmts><numFmt numFmtId=\"200\" formatCode='{code}'/></numFmts>"
        f"<fonts><font/><font>{font}</font></fonts><fills><fill/><fill>"
        '<patternFill patternType="solid"><fgColor rgb="FF000080"/></patternFill></fill></fills>'
        '<cellStyleXfs><xf/><xf fontId="1" numFmtId="200"/></cellStyleXfs><cellXfs><xf/>'
        '<xf fontId="1" numFmtId="200"/><xf xfId="1"/><xf fontId="1" fillId="1"/></cellXfs>'
        f"<dxfs><dxf><font>{font}</font></dxf></dxfs>"
    )
    stored = more.pop("number", None)
    content = (
        f'<c {cell} t="s"><v>0</v></c>' if stored is None else f"<c {cell}><v>{stored}</v></c>"
    )
    sheet = f"{before}<sheetData><row {row}>{content}</row></sheetData>{after}"
    return xlsx(sheet, styles, f"<si>{more.pop('text', '<t>ne</t>')}</si>", **more)


EXCEL_WAYS = {
    "cell": lambda font: excel(font),
    "named style": lambda font: excel(font, cell='s="2"'),
    "row": lambda font: excel(font, cell="", row='s="1" customFormat="1"'),
    "column": lambda font: excel(font, cell="", before='<col min="1" max="9" style="1"/>'),
    "run": lambda font: excel(text=f"<r><t>a</t></r><r><rPr>{font}</rPr><t>ne</t></r>"),
    "first run": lambda font: excel(font, text="<r><t>ne</t></r><r><rPr/><t>a</t></r>"),
    "condition": lambda font: excel(
        font,
        cell="",
        after='<conditionalFormatting sqref="C3 A:B"><cfRule dxfId="0"/></conditionalFormatting>',
    ),
    "newer condition": lambda font: excel(
        after=f"<x14:conditionalFormatting><x14:cfRule><x14:dxf><font>{font}</font></x14:dxf>"
        "</x14:cfRule><xm:sqref>A1</xm:sqref></x14:conditionalFormatting>"
    ),
}
WHITES = ['<color rgb="FFFEFEFE"/>', '<color theme="0"/>', '<color indexed="9"/>']


@pytest.mark.parametrize("way", EXCEL_WAYS)
def test_unseen_text_in_excel_is_a_fault_however_it_is_marked(way):
    assert first_cell(EXCEL_WAYS[way]('<strike val="0"/><color rgb="FFFF0000"/>')).fault == ""
    for font in ("<strike/>", *WHITES, '<color theme="1" tint="0.99"/>'):
        assert first_cell(EXCEL_WAYS[way](font)).fault, font


def test_white_on_a_dark_fill_is_seen():
    assert first_cell(excel(WHITES[0], cell='s="3"')).fault == ""
    bold = '<conditionalFormatting sqref="A1"><cfRule dxfId="0"/></conditionalFormatting>'
    assert first_cell(excel(WHITES[0], cell='s="3"', after=bold)).fault == ""


@pytest.mark.parametrize(
    "file",
    [
        excel(row='hidden="1"'),
        excel(row='ht="0.75"'),
        excel(before='<sheetFormatPr defaultRowHeight="0"/>'),
        excel(before='<col min="1" max="16384" hidden="true"/>'),
        excel(before='<col min="1" max="1" width="0"/>'),
    ],
    ids=range(5),
)
def test_hidden_rows_and_columns_are_told_and_have_a_fault(file):
    [grid] = read_tables(*file, bool)
    assert grid.hidden_rows == {1} or 0 in grid.hidden_columns
    assert "hidden row or column" in grid.rows[1][0].fault


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_left_out_with_a_note(state):
    old, new = read_tables(*excel(book=f'<sheet name="Old" state="{state}" r:id="a"/>'), bool)
    assert (old.rows, old.notes, len(new.rows)) == ({}, ["Left out, being hidden: Old"], 1)


@pytest.mark.parametrize(
    ("number", "code", "text", "cause"),
    [
        (None, ";;;", "ne", "hidden"),
        (7, ";;;", "7", "hidden"),
        (None, '0;0;0;"da"', "ne", "shows something other"),
        (None, "[White]@", "ne", "colour"),
        (0.5, "0%", "0.5", "shows something other"),
        (None, '@" več"', "ne več", ""),
        (None, "_-* #,##0_-;-0;0;_-@_-", "ne", ""),
        (None, "0.00", "ne", ""),
        (7, '"F-"000', "F-007", ""),
        (1.1, "0.00", "1.10", ""),
        (2103, "#,##0", "2103", ""),
        (1.2000000000000002, "General", "1.2", ""),
    ],
)
def test_a_number_format_decides_what_is_read(number, code, text, cause):
    cell = first_cell(excel(code=code, number=number))
    assert (cell.text, bool(cell.fault)) == (text, bool(cause))
    assert cause in cell.fault


def calc(cell="", content="<text:p>ne</text:p>", row="", before="", after="", styles="", table=""):
    body = (
        f'<table:table table:name="A" {table}>{before}<table:table-row {row}>'
        f"<table:table-cell {cell}>{content}</table:table-cell>"
        f"</table:table-row>{after}</table:table>"
    )
    return odf("ods", body, styles)


@pytest.mark.parametrize(
    ("file", "moment"),
    [
        (excel(code="d.m.yyyy", number=46054), datetime.fromisoformat("2026-02-01")),
        (
            excel(code="d.m.yyyy", number=44592, book='<workbookPr date1904="1"/>'),
            datetime.fromisoformat("2026-02-01"),
        ),
        (excel(code="h:mm", number=0.75), time(18)),
        (excel(code="[h]:mm", number=1.25), timedelta(hours=30)),
        (excel("<strike/>", code="h:mm", number=0.75), None),
        (
            calc('office:value-type="date" office:date-value="2026-02-01"'),
            datetime.fromisoformat("2026-02-01"),
        ),
        (calc('office:value-type="time" office:time-value="PT18H00M00S"'), time(18)),
        (calc('office:value-type="time" office:time-value="PT30H00M00S"'), timedelta(hours=30)),
    ],
    ids=range(8),
)
def test_a_date_or_time_is_given_as_one_and_not_trusted_as_text(file, moment):
    cell = first_cell(file)
    assert (cell.moment, bool(cell.fault)) == (moment, True)


def test_a_spreadsheet_with_tracked_changes_is_refused():
    shared = {
        "xl/_rels/workbook.xml.rels": relations(("worksheet", "a"), ("revisionHeaders", "h")),
        "xl/_rels/h.xml.rels": relations(("revisionLog", "log")),
        "xl/log.xml": '<revisions><rcc><nc r="B3"/></rcc></revisions>',
    }
    changes = (
        "<table:tracked-changes><table:cell-content-change>"
        '<table:cell-address table:column="1" table:row="2"/>'
        "</table:cell-content-change></table:tracked-changes>"
    )
    for file in (excel(**shared), odf("ods", changes)):
        with pytest.raises(BadFile, match="B3: The file has tracked changes"):
            read_tables(*file, bool)


def style(family, properties, name="S", kind="text", more=""):
    return (
        f'<style:style style:family="{family}" style:name="{name}" {more}>'
        f"<style:{kind}-properties {properties}/></style:style>"
    )


def writer(cell="ne", styles="", named="", around="{}"):
    return odf("odt", around.format(odf_table([[cell]])), styles, named)


# As LibreOffice writes ordinary text.
PLAIN = 'style:text-line-through-style="none" style:use-window-font-color="true" loext:opacity="0%"'
ODF_WAYS = {
    "span": lambda look: writer(
        '<text:p>a <text:span text:style-name="S"><text:span>ne</text:span></text:span></text:p>',
        style("text", look),
    ),
    "inherited paragraph style": lambda look: writer(
        '<text:p text:style-name="S">ne</text:p>',
        style("paragraph", "", more='style:parent-style-name="T"'),
        style("paragraph", look, "T"),
    ),
    "defaults": lambda look: writer(
        named=f'<style:default-style style:family="paragraph"><style:text-properties {look}/>'
        f"</style:default-style>"
    ),
    "cell": lambda look: calc('table:style-name="S"', styles=style("table-cell", look)),
    "row": lambda look: calc(
        row='table:default-cell-style-name="S"', styles=style("table-cell", look)
    ),
    "column": lambda look: calc(
        before='<table:table-column table:default-cell-style-name="S"/>',
        styles=style("table-cell", look),
    ),
    "condition": lambda look: calc(
        'table:style-name="T"',
        styles=style("table-cell", look) + '<style:style style:family="table-cell" style:name="T">'
        '<style:map style:apply-style-name="S"/></style:style>',
    ),
    "newer condition": lambda look: calc(
        after="<c:conditional-format c:target-range-address=\"'a b'.A1:'a b'.B9\">"
        '<c:condition c:apply-style-name="S"/></c:conditional-format>',
        styles=style("table-cell", look),
    ),
}


@pytest.mark.parametrize("way", ODF_WAYS)
def test_unseen_text_in_opendocument_is_a_fault_however_it_is_marked(way):
    assert first_cell(ODF_WAYS[way](PLAIN)).fault == ""
    for look in (
        'style:text-line-through-style="solid"',
        'text:display="none"',
        'fo:color="#ffffff"',
        'fo:font-size="1pt"',
    ):
        assert first_cell(ODF_WAYS[way](look)).fault, look


ODF_FAULTS = {
    "tracked": [
        writer("<text:p><text:change/></text:p>"),
        writer(around='<text:p><text:change-start text:change-id="1"/></text:p>{}'),
    ],
    "hidden": [
        writer(around='<text:section text:display="none">{}</text:section>'),
        writer("<text:p>a<text:hidden-paragraph/></text:p>"),
        calc(row='table:visibility="filter"'),
        calc(before='<table:table-column table:visibility="collapse"/>'),
        calc(
            before='<table:table-column-group table:display="false"><table:table-column/>'
            "</table:table-column-group>"
        ),
        calc(
            row='table:style-name="S"',
            styles=style("table-row", 'style:row-height="0.01cm"', kind="table-row"),
        ),
        calc('office:value-type="float" office:value="7"', "<text:p/>"),
        calc(
            'table:style-name="S"',
            styles='<number:text-style style:name="N"><number:text/></number:text-style>'
            + style("table-cell", "", more='style:data-style-name="N"'),
        ),
    ],
    "text box": [writer("<text:p><draw:frame/></text:p>"), writer(odf_table([["a"]]))],
    "formula": [calc('table:formula="=A2"', ""), calc('calcext:value-type="error"')],
}


@pytest.mark.parametrize("cause", ODF_FAULTS)
def test_what_cannot_be_trusted_in_opendocument_is_a_fault(cause):
    assert [cause in first_cell(each).fault for each in ODF_FAULTS[cause]] == [True] * len(
        ODF_FAULTS[cause]
    )


def test_a_hidden_sheet_of_opendocument_is_left_out_with_a_note():
    hidden = style("table", 'table:display="false"', kind="table")
    [grid] = read_tables(*calc(table='table:style-name="S"', styles=hidden), bool)
    assert (grid.rows, grid.notes) == ({}, ["Left out, being hidden: A"])


def test_comments_and_footnotes_are_not_text():
    notes = "<office:annotation><text:p>ne</text:p></office:annotation><text:note>ne</text:note>"
    cell = first_cell(writer(f'<text:p>a{notes}<text:s text:c="999999999"/>b\u2011c</text:p>'))
    assert (cell.text, cell.fault, cell.has_footnote) == ("a b-c", "", True)


def test_repeated_cells_are_read_and_a_million_empty_ones_cost_nothing():
    empty = (
        '<table:table-row table:number-rows-repeated="1048570">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    file = calc(
        'table:number-columns-repeated="2"', row='table:number-rows-repeated="2"', before=empty
    )
    [grid] = read_tables(*file, bool)
    texts = {number: [cell.text for cell in cells] for number, cells in grid.rows.items()}
    assert texts == {1048571: ["ne", "ne"], 1048572: ["ne", "ne"]}


def test_automatic_numbers_of_opendocument_continue_from_cell_to_cell():
    levels = (
        '<text:list-style style:name="L">'
        '<text:list-level-style-number text:level="1" style:num-format="1" text:start-value="21"/>'
        '<text:list-level-style-number text:level="2" style:num-format="a" text:display-levels="2" '
        'style:num-suffix=")"/></text:list-style>'
    )

    def item(attributes, content="<text:p/>", start=""):
        inner = f"<text:list-item {start}>{content}</text:list-item>"
        return f'<text:list text:style-name="L" {attributes}>{inner}</text:list>'

    further = 'text:continue-numbering="true"'
    cells = [item('xml:id="a"'), item(further), item(further, item("")), item("")]
    cells += [item('text:continue-list="a"'), item(further, start='text:start-value="70"')]
    [grid] = read_tables(*odf("odt", odf_table([cells]), levels), bool)
    assert [cell.label for cell in grid.rows[1]] == ["21", "22", "22.a)", "21", "23", "70"]


def test_a_cell_that_is_crossed_out_or_squeezed_has_a_fault():
    def bordered(attribute):
        border = f'<border {attribute}><diagonal style="thin"/></border>'
        styles = f'<borders><border/>{border}</borders><cellXfs><xf borderId="1"/></cellXfs>'
        return xlsx('<row><c t="s"><v>0</v></c></row>', styles, "<si><t>ne</t></si>")

    assert first_cell(bordered("")).fault == ""
    assert "struck" in first_cell(bordered('diagonalUp="1"')).fault
    assert "struck" in first_cell(ODF_WAYS["cell"]('style:diagonal-tl-br="1pt solid #000"')).fault
    assert "hidden" in first_cell(ODF_WAYS["span"]('style:text-scale="5%"')).fault


def test_raised_digits_stay_raised():
    runs = '<r><t>101</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>'
    assert first_cell(excel(text=runs)).text == "101¹"
    spans = '<text:p>101<text:span text:style-name="S">1</text:span></text:p>'
    for position, text in (("super 58%", "101¹"), ("33% 58%", "101¹"), ("0% 100%", "1011")):
        file = writer(spans, style("text", f'style:text-position="{position}"'))
        assert first_cell(file).text == text
