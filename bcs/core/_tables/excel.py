"""The sheets of an Excel workbook."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601
from openpyxl.utils.escape import unescape

from bcs.core._tables import faults
from bcs.core._tables.archive import Archive, is_true, unpacking, value
from bcs.core._tables.building import Allowance, Area, GridBuilder, as_sheets
from bcs.core._tables.cells import (
    EMPTY,
    MAX_CELLS,
    MAX_COLUMNS,
    Cell,
    Grid,
    column_index,
    too_many_cells,
    turned_into_date,
)
from bcs.core._tables.excel_styles import Font, Overlay, Style, Styles, shown
from bcs.core._tables.numerals import raised

_MAX_TEXTS = 2 * MAX_CELLS  # some may be those of hidden sheets
_LOWEST_ROW = 3  # points
_NARROWEST_COLUMN = 0.5  # digits
_IN_SHEET = {"sheetFormatPr", "col", "row", "mergeCell", "conditionalFormatting", "drawing"}


class _Text(NamedTuple):
    text: str
    fonts: Sequence[Font | None] = (None,)  # of its runs; None for the cell's own


def read(data: bytes, scale: int = 1) -> list[Grid]:
    with unpacking(data):
        archive = Archive(data)
        part = archive.related("", "officeDocument")
        pieces = archive.pieces(part, {"workbookPr", "sheet"}, "workbook")
        book, allowance, grids = _Book(archive, part), Allowance(scale=scale), []
        parts = {each.id: each.part for each in archive.relations(part)}
        for element, _ancestors in pieces:
            if element.tag == "workbookPr":
                book.epoch = MAC_EPOCH if is_true(element.get("date1904")) else book.epoch
                continue
            grids.append(grid := GridBuilder(allowance, element.get("name", "")[:60]))
            if element.get("state", "visible") == "visible":
                _Sheet(book, grid).read(parts[element.get("id", "")])
            else:
                grid.notes.append(faults.left_out(grid.name))
        return as_sheets(grids)


class _Book:
    def __init__(self, archive: Archive, part: str) -> None:
        self.archive = archive
        self.epoch: datetime = WINDOWS_EPOCH
        self.styles = Styles(archive, part)
        self.texts: list[_Text] = []
        self._fonts: dict[Font, Font] = {}
        if strings := archive.related(part, "sharedStrings"):
            for element, _ancestors in archive.pieces(strings, {"si"}):
                self.texts.append(self.text(element))
                if len(self.texts) > _MAX_TEXTS:
                    raise too_many_cells()
        if revisions := archive.related(part, "revisionHeaders"):
            for log in archive.relations(revisions):
                for change, _ancestors in archive.pieces(log.part, {"rcc", "rrc", "rm"}):
                    raise faults.tracked_file(value(change, "nc", "r") or change.get("ref", ""))

    def text(self, element: Element) -> _Text:
        runs = [
            (each.findtext("t", ""), each.find("rPr")) for each in (element, *element.findall("r"))
        ]
        text = "".join(
            raised(unescape(words))
            if value(each, "vertAlign") == "superscript"
            else unescape(words)
            for words, each in runs
        )
        if len(runs) == 1:
            return _Text(text)
        fonts = (self._font(each) for words, each in runs if words.strip())
        return _Text(text, tuple(dict.fromkeys(fonts)))

    def _font(self, properties: Element | None) -> Font | None:
        font = None if properties is None else self.styles.font(properties)
        if len(self._fonts) > _MAX_TEXTS // 10:
            raise too_many_cells()
        return font and self._fonts.setdefault(font, font)


class _Sheet:
    def __init__(self, book: _Book, grid: GridBuilder) -> None:
        self._book, self._grid, self._styles = book, grid, book.styles
        self._column_styles: dict[int, int] = {}
        self._used: dict[int, dict[int, Style]] = {}  # by row and column
        self._headers: list[Area] = []  # of tables, whose style gives them a background
        self._usual_height = "15"
        self._number = 0

    def read(self, part: str) -> None:
        archive = self._book.archive
        overlaid = []
        for relation in archive.relations(part):
            if relation.kind == "table":
                table = archive.whole(relation.part)
                area = Area.named(table.get("ref", ""))
                name = value(table, "tableStyleInfo", "name")
                if name and table.get("headerRowCount") != "0":
                    self._headers.append(Area(area.rows[:1], area.columns))
                overlays = (self._styles.overlays[each] for each in self._styles.of_tables[name])
                overlaid += [area] * any(each.hides for each in overlays)
        for element, _ancestors in archive.pieces(part, _IN_SHEET):
            self._take(element)
        for area in overlaid:
            self._grid.object(area, faults.conditional())

    def _take(self, element: Element) -> None:
        match element.tag:
            case "sheetFormatPr":
                self._usual_height = element.get("defaultRowHeight", self._usual_height)
                if float(element.get("defaultColWidth", "9")) < _NARROWEST_COLUMN:
                    self._grid.hidden_columns.update(range(MAX_COLUMNS))
            case "col":
                self._columns(element)
            case "row":
                self._row(element)
            case "mergeCell":
                self._grid.merge(Area.named(element.get("ref", "")))
            case "conditionalFormatting":
                self._conditions(element)
            case "drawing":
                self._grid.notes[:] = [faults.drawings(self._grid.name)]

    def _columns(self, element: Element) -> None:
        last = min(int(element.get("max", "")), MAX_COLUMNS)
        indexes = range(max(int(element.get("min", "")) - 1, 0), last)
        self._column_styles.update(dict.fromkeys(indexes, int(element.get("style", "0"))))
        if is_true(element.get("hidden")) or float(element.get("width", "9")) < _NARROWEST_COLUMN:
            self._grid.hidden_columns.update(indexes)
        elif "width" in element.attrib:
            self._grid.hidden_columns.difference_update(indexes)

    def _row(self, row: Element) -> None:
        self._number, index = int(row.get("r", self._number + 1)), -1
        is_low = float(row.get("ht", self._usual_height)) < _LOWEST_ROW
        for element in row.findall("c"):
            letters = re.match("[A-Z]{1,3}", element.get("r", ""))
            index = column_index(letters[0]) if letters else index + 1
            if not len(element):
                continue
            # Programs differ on whether a cell without a style shows its row's and its column's.
            own = int(element.get("s", "0"))
            inherited = (int(row.get("s", "0")), self._column_styles.get(index, 0))
            numbers = [own] if own else [each for each in inherited if each] or [0]
            cells = [self._cell(element, index, self._styles.cells[each]) for each in numbers]
            self._grid.put(self._number, index, max(cells, key=lambda cell: bool(cell.fault)))
            if (is_low or is_true(row.get("hidden"))) and not cells[0].is_empty:
                self._grid.hidden_rows.add(self._number)

    def _cell(self, element: Element, index: int, style: Style) -> Cell:
        kind, stored = element.get("t", "n"), element.findtext("v")
        formula = element.findtext("f")
        if kind == "e" or (formula is not None and not stored and kind != "str"):
            return Cell(f"={formula}" if formula else stored or "=", fault=faults.no_result())
        if kind == "inlineStr" and (inline := element.find("is")) is not None:
            content = self._book.text(inline)
        elif not stored:
            return EMPTY
        elif kind == "s":
            content = self._book.texts[int(stored)]
        else:
            content = _Text(str(is_true(stored)).upper() if kind == "b" else unescape(stored))
        if not content.text.strip():
            return EMPTY
        self._used.setdefault(self._number, {})[index] = style
        is_moment = kind == "d" or (kind == "n" and is_date_format(style.format))
        text, colour = shown(float(content.text) if kind == "n" else content.text, style.format)
        fault = self._fault(content, index, style, colour)
        if is_moment:
            return self._moment(content.text, kind, style, fault)
        if text is None:
            is_blank = not re.sub(r'[;" ]', "", style.format)
            return Cell(content.text, fault=faults.hidden() if is_blank else faults.reformatted())
        return Cell(text, fault=fault)

    def _fault(self, content: _Text, index: int, style: Style, colour: str) -> str:
        if style.is_crossed:
            return faults.struck()
        is_header = any(
            self._number in rows and index in columns for rows, columns in self._headers
        )
        fill = style.fill or ("808080" if is_header else "")
        found = ((font or style.font).fault(content.text, fill, colour) for font in content.fonts)
        return next(filter(None, found), "")

    def _moment(self, stored: str, kind: str, style: Style, fault: str) -> Cell:
        try:
            if kind == "d":
                moment = from_ISO8601(stored)
            else:
                is_span = is_timedelta_format(style.format)
                moment = from_excel(float(stored), self._book.epoch, timedelta=is_span)
        except (OverflowError, ValueError):
            return Cell(stored, fault=turned_into_date())
        return Cell(
            str(moment), fault=fault or turned_into_date(), moment=None if fault else moment
        )

    def _conditions(self, element: Element) -> None:
        """A condition is a formula, which is not worked out: any that could conceal is a fault."""
        overlays = [self._styles.overlay(each) for each in element.iter("dxf")]
        numbers = (rule.get("dxfId") for rule in element.findall("cfRule"))
        overlays += [self._styles.overlays[int(each)] for each in numbers if each]
        overlays = list(set(overlays) - {Overlay()})

        @cache
        def conceals(style: Style) -> bool:
            return any(each.conceals(style) for each in overlays)

        def applies(number: int, index: int) -> bool:
            return conceals(self._used.get(number, {}).get(index, self._styles.cells[0]))

        references = element.get("sqref") or element.findtext("sqref", "")
        for reference in references.split() if overlays else ():
            self._grid.object(Area.named(reference), faults.conditional(), applies)
