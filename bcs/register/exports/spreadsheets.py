"""CSV and XLSX, a few rows at a time.

openpyxl can only hand over a workbook once it is complete, so the XML is written here.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import chain, islice
from typing import Any
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile
from zoneinfo import ZoneInfo

from bcs.core._formulas import guard_formulas
from bcs.core._precedence import give_way
from bcs.register.exports.tables import Cell, Table
from bcs.register.periods import has_seconds, is_repeated

SHEET_ROWS = 1_000_000  # Excel holds 1,048,576; the rest go on further sheets
_CHUNK_BYTES = 16 * 1024
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_EPOCH = datetime.fromisoformat("1899-12-30")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"

_PLAIN, _TEXT, _SECONDS, _MINUTES, _HEADING = 0, 1, 2, 3, 8
_RED = 4  # is added to the first four
_LOOKS = [*((font, number) for font in (0, 1) for number in (0, 49, 164, 165)), (2, 49)]
_FONT = '<font>{}<sz val="11"/><name val="Calibri"/></font>'
_STYLES = (
    f"<styleSheet {_MAIN}>"
    '<numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss"/>'
    '<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm"/></numFmts><fonts>'
    + "".join(_FONT.format(look) for look in ("", '<b/><color rgb="FFAD1A1A"/>', "<b/>"))
    + '</fonts><fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>'
    "<cellStyleXfs><xf/></cellStyleXfs><cellXfs>"
    + "".join(
        f'<xf numFmtId="{number}" fontId="{font}" xfId="0" applyNumberFormat="1" applyFont="1"/>'
        for font, number in _LOOKS
    )
    + '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


def write_csv(table: Table) -> Iterator[bytes]:
    """With the BOM and the semicolons that Excel expects in these countries."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=";")
    buffer.write("\ufeff")
    writer.writerow(_csv_cell(heading, table.zone) for heading, _width in table.columns)
    for cells, _is_red in _politely(table):
        writer.writerow(_csv_cell(cell, table.zone) for cell in cells)
        if buffer.tell() > _CHUNK_BYTES:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def _csv_cell(cell: Cell, zone: ZoneInfo) -> Cell:
    if isinstance(cell, datetime):
        return _with_offset(_local(cell, zone))
    return guard_formulas(cell) if cell and isinstance(cell, str) else cell


def _local(moment: datetime, zone: ZoneInfo) -> datetime:
    return moment if isinstance(moment.tzinfo, ZoneInfo) else moment.astimezone(zone)


def _with_offset(local: datetime) -> str:
    return local.isoformat(" ", "seconds" if has_seconds(local) else "minutes")


def _politely(table: Table) -> Iterator[tuple[Sequence[Cell], bool]]:
    for row in table.rows:
        give_way()
        yield row


class _Outlet(io.RawIOBase):
    """A file that cannot seek, which makes ZipFile write strictly forward."""

    def __init__(self) -> None:
        self.waiting = bytearray()

    def write(self, data: Any) -> int:
        self.waiting += data
        return len(data)

    def drain(self) -> bytes:
        written, self.waiting = bytes(self.waiting), bytearray()
        return written


def write_xlsx(table: Table) -> Iterator[bytes]:
    outlet, rows, sheets = _Outlet(), _politely(table), 0
    with ZipFile(outlet, "w", ZIP_DEFLATED) as book:
        while (first := list(islice(rows, 1))) or not sheets:
            sheets += 1
            with book.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                for xml in _sheet(table, chain(first, islice(rows, SHEET_ROWS - 1))):
                    sheet.write(xml.encode())
                    if outlet.waiting:
                        yield outlet.drain()
        for name, xml in _package(table.title, range(1, sheets + 1)).items():
            book.writestr(name, xml)
    yield outlet.drain()


def _sheet(table: Table, rows: Iterable[tuple[Sequence[Cell], bool]]) -> Iterator[str]:
    widths = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, (_heading, width) in enumerate(table.columns, 1)
    )
    headings = "".join(_text(heading, _HEADING) for heading, _width in table.columns)
    yield (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{widths}</cols><sheetData><row>{headings}</row>"
    )
    for cells, is_red in rows:
        yield f"<row>{''.join(_cell(cell, table.zone, _RED * is_red) for cell in cells)}</row>"
    yield "</sheetData></worksheet>"


def _cell(cell: Cell, zone: ZoneInfo, colour: int) -> str:
    if isinstance(cell, datetime):
        local = _local(cell, zone)
        if is_repeated(local):  # a spreadsheet's times have no zone
            return _text(_with_offset(local), _TEXT + colour)
        serial = (local.replace(tzinfo=None, microsecond=0) - _EPOCH) / timedelta(days=1)
        style = _SECONDS if has_seconds(local) else _MINUTES
        return f'<c s="{style + colour}"><v>{serial}</v></c>'
    if isinstance(cell, int):
        return f'<c s="{_PLAIN + colour}"><v>{cell}</v></c>'
    return _text(cell, _TEXT + colour) if cell else "<c/>"


def _text(text: str, style: int) -> str:
    """An inline string in the text format is no formula, even after it has been edited."""
    content = escape(_NOT_XML.sub("\ufffd", text))
    return f'<c s="{style}" t="inlineStr"><is><t xml:space="preserve">{content}</t></is></c>'


def _package(title: str, sheets: range) -> dict[str, str]:
    parts = {f"worksheets/sheet{n}.xml": "worksheet" for n in sheets} | {"styles.xml": "styles"}
    types = {**parts, "workbook.xml": "sheet.main"}
    names = [title[:25] if n == 1 else f"{title[:25]} {n}" for n in sheets]
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        + "".join(
            f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>'
            for name, kind in types.items()
        )
        + "</Types>",
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _relationships(parts),
        "xl/styles.xml": _STYLES,
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}">'
        "<bookViews><workbookView/></bookViews><sheets>"
        + "".join(
            f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="rId{n}"/>'
            for n, name in enumerate(names, 1)
        )
        + "</sheets></workbook>",
    }


def _relationships(parts: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATION}/{kind}" Target="{name}"/>'
        for n, (name, kind) in enumerate(parts.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
