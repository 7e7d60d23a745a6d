"""A Word cell reads as it is seen, or has a fault."""

import pytest

from bcs.core._tables.cells import BadFile
from bcs.core._tables.files import read_tables
from tests.support.office import docx, odf, odf_table, word_table


def run(text="ne", properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(runs=None, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{run() if runs is None else runs}</w:p>"


def table(cell=None, row="", properties=""):
    return (
        f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tr><w:trPr>{row}</w:trPr>"
        f"<w:tc>{cell or paragraph()}</w:tc></w:tr></w:tbl>"
    )


def style(kind, content, name="S", attributes=""):
    return f'<w:style w:type="{kind}" w:styleId="{name}" {attributes}>{content}</w:style>'


def field(instruction, result=None):
    def mark(step):
        return f'<w:r><w:fldChar w:fldCharType="{step}"/></w:r>'

    code = (
        instruction
        if "<" in instruction
        else f"<w:r><w:instrText>{instruction}</w:instrText></w:r>"
    )
    return mark("begin") + code + (mark("separate") + run(result) if result else "") + mark("end")


def grids(*args, **kwargs):
    return read_tables(*docx(*args, **kwargs), bool)


def only_cell(*args, **kwargs):
    return grids(*args, **kwargs)[0].rows[1][0]


STYLED = '<w:tblStyle w:val="S"/>'
WHITE = '<w:color w:val="FFFFFF"/>'
NAVY = '<w:shd w:val="clear" w:fill="000080"/>'
MARKS = {
    "<w:vanish/>": "hidden",
    "<w:webHidden/>": "hidden",
    '<w:sz w:val="2"/>': "hidden",
    '<w:w w:val="5"/>': "hidden",
    "<w14:textFill><w14:noFill/></w14:textFill>": "hidden",
    '<w:strike w:val="true"/>': "struck",
    "<w:dstrike/>": "struck",
    WHITE: "colour",
}
WAYS = {
    "run": lambda mark: (table(paragraph(run("a ") + run("ne", mark))), ""),
    "character style": lambda mark: (
        table(paragraph(run("ne", '<w:rStyle w:val="S"/>'))),
        style("character", f"<w:rPr>{mark}</w:rPr>"),
    ),
    "inherited paragraph style": lambda mark: (
        table(paragraph(properties='<w:pStyle w:val="S"/>')),
        style("paragraph", '<w:basedOn w:val="T"/>')
        + style("paragraph", f'<w:basedOn w:val="S"/><w:rPr>{mark}</w:rPr>', "T"),
    ),
    "default style": lambda mark: (
        table(),
        style("paragraph", f"<w:rPr>{mark}</w:rPr>", attributes='w:default="1"'),
    ),
    "table style": lambda mark: (
        table(properties=STYLED),
        style("table", f"<w:rPr>{mark}</w:rPr>"),
    ),
    "table style's last row": lambda mark: (
        table(properties=f'{STYLED}<w:tblLook w:lastRow="1"/>'),
        style("table", f'<w:tblStylePr w:type="lastRow"><w:rPr>{mark}</w:rPr></w:tblStylePr>'),
    ),
    "defaults": lambda mark: (
        table(),
        f"<w:docDefaults><w:rPrDefault><w:rPr>{mark}</w:rPr></w:rPrDefault></w:docDefaults>",
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_unseen_text_is_a_fault_however_it_is_marked(way):
    assert only_cell(*WAYS[way]("<w:b/>")).fault == ""
    for mark, cause in MARKS.items():
        assert cause in only_cell(*WAYS[way](mark)).fault, mark


PLACEHOLDER = "<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>"
BORDERS = "<w:tcPr><w:tcBorders>{}</w:tcBorders></w:tcPr>"
FAULTS = {
    "tracked": [
        *(table(paragraph(f"<w:{tag}>{run()}</w:{tag}>")) for tag in ("ins", "moveFrom", "moveTo")),
        table(paragraph("<w:del><w:r><w:delText>ne</w:delText></w:r></w:del>")),
        table(paragraph(properties="<w:rPr><w:del/></w:rPr>")),
        table(paragraph(run("ne", "<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>"))),
        table(row="<w:ins/>"),
        table(row="<w:del/>"),
        table("<w:tcPr><w:cellDel/></w:tcPr>" + paragraph()),
    ],
    "hidden": [
        table(row="<w:hidden/>"),
        table(row='<w:trHeight w:val="1" w:hRule="exact"/>'),
        table('<w:tcPr><w:tcW w:w="6" w:type="dxa"/></w:tcPr>' + paragraph()),
        table(paragraph(run("a") + run(" ", "<w:vanish/>") + run("b"))),
    ],
    "struck": [
        table(paragraph(run("n\u0336e\u0336"))),
        table(BORDERS.format('<w:tr2bl w:val="single"/>') + paragraph()),
    ],
    "colour": [
        table(paragraph(run("ne", '<w:highlight w:val="black"/>'))),
        table(f"<w:tcPr>{NAVY}</w:tcPr>" + paragraph(run("ne", '<w:color w:val="000080"/>'))),
    ],
    "form control": [
        table(paragraph(field("FORMCHECKBOX"))),
        table(paragraph(field("REF a"))),
        table(paragraph('<w:fldSimple w:instr="SEQ a"/>')),
        table(paragraph('<w:r><w:fldChar w:fldCharType="begin"/></w:r>' + run())),
        table(paragraph(PLACEHOLDER.format(run("Click here")))),
    ],
    "text box": [
        table(
            paragraph(f"<w:r><w:pict><w:txbxContent>{paragraph()}</w:txbxContent></w:pict></w:r>")
        ),
        table(paragraph("<m:oMath><m:r><m:t>1</m:t></m:r></m:oMath>")),
        table(table()),
    ],
    "symbol": [
        table(paragraph('<w:r><w:sym w:font="Wingdings" w:char="F0FB"/></w:r>')),
        table(paragraph(run("a", '<w:rFonts w:ascii="Symbol"/>'))),
    ],
}


@pytest.mark.parametrize("cause", FAULTS)
def test_what_cannot_be_trusted_is_a_fault(cause):
    assert [each for each in FAULTS[cause] if cause not in only_cell(each).fault] == []


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (paragraph(run("ne", '<w:vanish w:val="0"/><w:strike w:val="off"/>')), "ne"),
        (paragraph(properties="<w:rPr><w:strike/></w:rPr>"), "ne"),
        (f"<w:tcPr>{NAVY}</w:tcPr>" + paragraph(run("ne", WHITE)), "ne"),
        (paragraph(field("SEQ a", "7") + field("XE b")), "7"),
        (paragraph(field(field("REF a", "inner"), "outer")), "outer"),
        (paragraph(f'<w:fldSimple w:instr="SEQ a">{run("7")}</w:fldSimple>'), "7"),
        (f"<w:sdt><w:sdtContent>{paragraph()}</w:sdtContent></w:sdt>", "ne"),
        (paragraph("<w:r><w:t>a</w:t><w:noBreakHyphen/><w:softHyphen/><w:t>b</w:t></w:r>"), "a-b"),
        (paragraph(run("5") + '<w:r><w:sym w:font="Symbol" w:char="F0B0"/></w:r>'), "5°"),
        (paragraph(run("a") + run("    ", '<w:u w:val="single"/>')), "a……"),
        (paragraph(run("a") + field("FORMTEXT", "\u2002" * 5)), "a……"),
        (
            paragraph(run("a") + "<w:r><w:tab/></w:r>", '<w:tabs><w:tab w:leader="dot"/></w:tabs>'),
            "a……",
        ),
    ],
    ids=range(12),
)
def test_what_is_seen_is_read(cell, text):
    read = only_cell(table(cell))
    assert (read.text, read.fault) == (text, "")


def test_a_table_style_applies_only_where_it_is_switched_on():
    header = (
        f'<w:tblStylePr w:type="firstRow"><w:rPr>{WHITE}</w:rPr><w:tcPr>{NAVY}</w:tcPr>'
        f"</w:tblStylePr>"
    )
    total = '<w:tblStylePr w:type="lastRow"><w:rPr><w:strike/></w:rPr></w:tblStylePr>'
    assert only_cell(table(properties=STYLED), style("table", header + total)).fault == ""


def test_merged_cells_repeat_their_first_and_not_what_it_covers():
    wide = '<w:tcPr><w:gridSpan w:val="2"/><w:vMerge{}/></w:tcPr>'
    rows = [
        [wide.format(' w:val="restart"') + paragraph(), "a"],
        [wide.format("") + paragraph(run("old")), "b"],
    ]
    [grid] = grids(word_table(rows))
    read = [(each.text, each.is_spanned, each.is_continued) for each in grid.rows[2]]
    assert read == [("ne", False, True), ("ne", True, True), ("b", False, False)]


def test_a_table_inside_a_cell_or_a_text_box_is_read_once():
    box = f"<w:txbxContent>{word_table([['boxed']])}</w:txbxContent>"
    both = (
        f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice><mc:Fallback>"
        f"<w:pict>{box}</w:pict></mc:Fallback>"
    )
    read = grids(table(word_table([["nested"]])) + paragraph(f"<w:r>{both}</w:r>"))
    assert [each.rows[1][0].text for each in read] == ["", "nested", "boxed"]


def level(depth, form, pattern, start=1):
    return (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{form}"/>'
        f'<w:lvlText w:val="{pattern}"/></w:lvl>'
    )


def item(depth=0, name=1, mark=""):
    return paragraph(
        "", f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{name}"/></w:numPr>{mark}'
    )


LISTS = (
    f'<w:abstractNum w:abstractNumId="0">{level(0, "decimal", "%1.", 21)}'
    f"{level(1, 'decimalZero', '%1%2')}{level(2, 'lowerRoman', '%3)', 4)}"
    f"{level(3, 'bullet', '-')}{level(4, 'ordinalText', '%5')}</w:abstractNum>"
    '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    '<w:num w:numId="2"><w:abstractNumId w:val="0"/>'
    '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="70"/></w:lvlOverride></w:num>'
)


def test_automatic_numbers_are_counted_through_the_whole_document():
    listed = style("paragraph", '<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>')
    items = [item(1), item(1), item(2), paragraph("", '<w:pStyle w:val="S"/>'), item(1)]
    items += [item(0, 2), item(0, 2), item(3), item(0, 0)]
    [grid] = grids(item() + word_table([[each] for each in items]), listed, LISTS)
    labels = [cells[0].label for cells in grid.rows.values()]
    assert labels == ["2101", "2102", "iv)", "22.", "2201", "70.", "71."]


@pytest.mark.parametrize("before", ["", "<w:rPr><w:del/></w:rPr>", "<w:rPr><w:vanish/></w:rPr>"])
def test_a_number_that_programs_would_show_differently_is_a_fault(before):
    body = item(mark=before) + table(item(0 if before else 4))
    assert "automatic number" in only_cell(body, numbering=LISTS).fault


def test_raised_digits_stay_raised():
    runs = run("101") + run("1", '<w:vertAlign w:val="superscript"/>')
    assert only_cell(table(paragraph(runs))).text == "101¹"


def test_ordinary_borders_and_narrow_letters_are_seen():
    borders = BORDERS.format('<w:top w:val="single"/><w:tl2br w:val="nil"/>')
    assert only_cell(table(borders + paragraph(run("ne", '<w:w w:val="80"/>')))).fault == ""


DOCUMENTS = {
    "docx": (
        lambda body: docx(table() + body),
        lambda text: paragraph(run(text)),
        "<w:p><w:r><w:pict><w:txbxContent>{}</w:txbxContent></w:pict></w:r></w:p>",
    ),
    "odt": (
        lambda body: odf("odt", odf_table([["ne"]]) + body),
        "<text:p>{}</text:p>".format,
        "<text:p><draw:frame><draw:text-box>{}</draw:text-box></draw:frame></text:p>",
    ),
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_text_outside_the_tables_is_told_with_the_likely_messages_first(kind):
    document, line, box = DOCUMENTS[kind]
    body = line("") + "".join(line(f"Uvod {n}") for n in range(12))
    body += line("103 Vlak …… tukaj.") + box.format(line("104 Vlak ___ čaka."))
    [grid] = read_tables(*document(body), bool)
    assert grid.notes[:3] == [
        f"Left out, being outside the tables: “{each}”"
        for each in ("103 Vlak …… tukaj.", "104 Vlak ___ čaka.", "Uvod 0")
    ]
    assert grid.notes[10:] == ["Further paragraphs outside the tables: 4."]


def test_a_document_without_a_table_is_refused_for_that():
    with pytest.raises(BadFile, match="has no table"):
        grids(paragraph())
