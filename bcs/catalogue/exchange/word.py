"""Tables in Word documents."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import docx
from django.utils.translation import gettext as _
from docx.enum.section import WD_ORIENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from bcs.catalogue.exchange.contents import MAX_COLUMNS, MAX_ROWS, Cell, Grid, Table, too_many_cells
from bcs.catalogue.exchange.office import unpacking

_CHARACTERS = {"w:p": "\n", "w:br": "\n", "w:cr": "\n", "w:tab": " ", "w:noBreakHyphen": "-"}
_STANDS_FOR = {qn(tag): text for tag, text in _CHARACTERS.items()}
_TRACKED = [qn(tag) for tag in ("w:ins", "w:del", "w:moveFrom", "w:moveTo")]
_PAGE_MM, _MARGIN_MM, _NARROW_MM = (297, 210), 12, 22


def read(data: bytes) -> list[Grid]:
    with unpacking(data):
        tables = docx.Document(io.BytesIO(data)).element.body.xpath(".//w:tbl")
        if sum(len(table) for table in tables) > MAX_ROWS + 2 * len(tables):
            raise too_many_cells()
        name = _("table %(number)s") if len(tables) > 1 else ""
        return [
            Grid(name % {"number": number}, dict(enumerate(_rows(table), 1)))
            for number, table in enumerate(tables, 1)
        ]


def write(tables: Mapping[str, Table]) -> bytes:
    document = docx.Document()
    document.core_properties.author = "BCS"
    document.core_properties.comments = ""
    document.styles["Normal"].font.size = Pt(9)
    page = document.sections[0]
    page.orientation = WD_ORIENT.LANDSCAPE
    page.page_width, page.page_height = map(Mm, _PAGE_MM)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
    for title, (header, *rows) in tables.items():
        document.add_heading(title, level=1)
        table = document.add_table(rows=0, cols=len(header), style="Table Grid")
        table.autofit = False
        narrow = 2 if header[0] == "field" else 1
        shares = [1] * (len(header) - narrow - 1) + [2 if narrow == 1 else 1]  # a type's details
        share = (_PAGE_MM[0] - 2 * _MARGIN_MM - narrow * _NARROW_MM) / sum(shares)
        for index, column in enumerate(table.columns):
            column.width = Mm(_NARROW_MM if index < narrow else share * shares[index - narrow])
        for texts in (header, *rows):
            row = table.add_row()
            mark = "w:tblHeader" if texts is header else "w:cantSplit"
            row._tr.get_or_add_trPr().append(OxmlElement(mark))
            for cell, text in zip(row.cells, texts, strict=True):
                cell.paragraphs[0].add_run(text).bold = texts is header or None
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def _rows(table: Any) -> Iterator[list[Cell]]:
    """Read from the XML: python-docx passes over text in content controls and tracked changes."""
    above: list[Cell] = []
    for row in table.xpath("./w:tr | ./w:sdt/w:sdtContent/w:tr"):
        cells = [Cell()] * min(row.grid_before, MAX_COLUMNS)
        for element in row.xpath("./w:tc | ./w:sdt/w:sdtContent/w:tc"):
            is_continued = element.vMerge == "continue" and len(cells) < len(above)
            cell = above[len(cells)] if is_continued else _cell(element)
            if len(cells) + element.grid_span > MAX_COLUMNS:
                raise too_many_cells()
            cells += [cell] + [replace(cell, is_spanned=True)] * (element.grid_span - 1)
        yield cells
        above = cells


def _cell(element: Any) -> Cell:
    """Runs are joined, since Word splits them anywhere, even inside a placeholder."""
    text = "".join(
        node.text or "" if node.tag == qn("w:t") else _STANDS_FOR[node.tag]
        for node in element.iter(qn("w:t"), *_STANDS_FOR)
    )
    if next(element.iter(*_TRACKED), None) is not None:
        return Cell(text, fault=_("This cell has tracked changes. Accept or reject them first."))
    if element.xpath(".//w:r[w:rPr/w:strike[not(@w:val='0' or @w:val='false')]]/w:t"):
        return Cell(text, fault=_("This cell has words struck out. Delete or restore them first."))
    if not text.strip() and element.xpath(".//w:numPr"):
        return Cell("#", fault=_("Word numbers this cell by itself. Type the number."))
    return Cell(text.strip())
