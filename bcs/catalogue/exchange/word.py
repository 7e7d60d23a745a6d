"""Writing tables as a Word document."""

import io
from collections.abc import Mapping

import docx
from docx.enum.section import WD_ORIENT
from docx.oxml import OxmlElement
from docx.shared import Mm, Pt

from bcs.catalogue.exchange.contents import Table

_PAGE_MM, _MARGIN_MM, _NARROW_MM = (297, 210), 12, 22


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
