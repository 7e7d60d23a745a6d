"""The tables of a Word document."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain, groupby, pairwise
from xml.etree.ElementTree import Element

from bcs.core._tables import faults
from bcs.core._tables.archive import Archive, Piece, is_on, is_true, unpacking, value, within
from bcs.core._tables.building import Allowance, GridBuilder, Outside, Words, as_tables
from bcs.core._tables.cells import MAX_COLUMNS, Cell, Grid, too_many_cells
from bcs.core._tables.numerals import raised
from bcs.core._tables.word_numbering import Numbering
from bcs.core._tables.word_styles import Styles, Surroundings, first

_TRACKED = {"ins", "del", "moveFrom", "moveTo", "cellIns", "cellDel", "cellMerge", "delText"}
_TRACKED |= {"conflictIns", "conflictDel", "numberingChange"}
_UNSEEN = {"vanish", "webHidden", "strike", "dstrike"}
_EMBEDDED = {"drawing", "pict", "object", "oMath", "altChunk", "ruby", "subDoc", "contentPart"}
_CHARACTERS = {"br": "\n", "cr": "\n", "tab": " ", "ptab": " ", "noBreakHyphen": "-"}
# Fields that mark a place and show nothing.
_SILENT_FIELDS = {"XE", "TC", "TA", "RD", "SET", "ADVANCE", "PRIVATE"}
_IN_SYMBOL_FONT = {ord(each): each for each in " !#%&()+,./0123456789:;<=>?[]_"}
_IN_SYMBOL_FONT |= {0x2D: "-", 0xA3: "≤", 0xAE: "→", 0xB0: "°", 0xB1: "±", 0xB3: "≥", 0xB4: "×"}
_IN_SYMBOL_FONT |= {0xBC: "…"}
_LOWEST_ROW = 60  # in twentieths of a point, as is the width
_NARROWEST_CELL = 60


def read(data: bytes) -> list[Grid]:
    with unpacking(data):
        archive = Archive(data)
        part = archive.related("", "officeDocument")
        styles = Styles(archive.whole(archive.related(part, "styles")))
        reader = _Reader(
            styles, Numbering(archive.whole(archive.related(part, "numbering")), styles)
        )
        outside = Outside()
        pieces = archive.pieces(part, {"background", "p", "tblPr", "tr", "Fallback"}, "document")
        for table, group in groupby(pieces, _table_of):
            if table is not None:
                reader.table(group, "")
                continue
            for element, _ancestors in group:
                if element.tag == "background":
                    styles.page_colour = faults.rgb(element.get("color"))
                elif element.tag == "p":  # its number, fields and text boxes bear on the tables
                    reader.paragraph(element, words := Words(), Surroundings())
                    outside.add(words)
        return as_tables(reader.tables, outside)


def _table_of(piece: Piece) -> Element | None:
    return next((each for each in piece.ancestors if each.tag == "tbl"), None)


@dataclass
class _Field:
    """Word keeps a field's instruction, and then the result that it last showed."""

    instruction: str = ""
    has_result: bool = False

    @property
    def kind(self) -> str:
        return "".join(self.instruction.split()[:1]).upper()


class _Reader:
    def __init__(self, styles: Styles, numbering: Numbering) -> None:
        self.tables: list[GridBuilder] = []
        self._styles, self._numbering = styles, numbering
        self._allowance = Allowance()
        self._fields: list[_Field] = []

    def table(self, pieces: Iterable[Piece], fault: str) -> None:
        """`fault` is that of whatever holds the table."""
        grid = GridBuilder(self._allowance)
        self.tables.append(grid)
        properties, number = Element("tblPr"), 0
        for piece, following in pairwise(chain(pieces, [None])):
            if piece and piece.element.tag == "tblPr":
                properties = piece.element
            elif piece and piece.element.tag == "tr":
                number += 1
                row_fault = fault or _fault_of_row(piece)
                self._row(grid, number, piece.element, properties, row_fault, following is None)

    def _row(
        self,
        grid: GridBuilder,
        number: int,
        row: Element,
        table: Element,
        fault: str,
        is_last: bool,
    ) -> None:
        index = max(int(value(row.find("trPr"), "gridBefore") or 0), 0)
        cells = list(within(row, {"tc"}))
        for piece in cells:
            element, properties = piece.element, piece.element.find("tcPr")
            span = max(int(value(properties, "gridSpan") or 1), 1)
            if index + span > MAX_COLUMNS:
                raise too_many_cells()
            own_fault = fault or _fault_of_cell(piece)
            if _continues(element, "vMerge") and number > 1:
                cell = replace(grid.get(number - 1, index), is_continued=True)
            elif _continues(element, "hMerge") and index:
                cell = replace(grid.get(number, index - 1), is_spanned=True)
            else:
                ends = {"lastRow"} if is_last else set()
                ends |= {"lastCol"} if piece is cells[-1] else set()
                around = self._styles.of_cell(table, row, element, (number - 1, index), ends)
                cell = self._cell(element, around, own_fault)
            if own_fault and (not cell.is_empty or own_fault == faults.tracked()):
                cell = replace(cell, fault=own_fault)
            grid.put(number, index, cell)
            for spanned in range(index + 1, index + span):
                grid.put(number, spanned, replace(cell, is_spanned=True))
            index += span
        grid.width = max(grid.width, index)

    def _cell(self, element: Element, around: Surroundings, fault: str) -> Cell:
        words = Words(fault=fault)
        for child, _wrappers in within(element, {"p", "tbl", *_EMBEDDED}):
            if child.tag == "p":
                self.paragraph(child, words, around)
                continue
            words.object(faults.embedded())
            if child.tag == "tbl":
                self.table(within(child, {"tblPr", "tr"}), fault)
        if not all(each.has_result for each in self._fields):
            words.object(faults.computed())
        cell = words.cell()
        return replace(cell, fault="") if cell.fault == fault and not cell.shown else cell

    def paragraph(self, paragraph: Element, words: Words, around: Surroundings) -> None:
        """Runs are joined, since Word splits them anywhere, even inside a placeholder."""
        self._number(paragraph, words, around)
        for element, wrappers in within(paragraph, {"r", "fldSimple", *_EMBEDDED}):
            fault = faults.tracked() if any(each.tag in _TRACKED for each in wrappers) else ""
            if element.tag == "r":
                self._run(element, paragraph, words, around, fault)
            elif element.tag == "fldSimple":
                field = _Field(element.get("instr", ""), element.find(".//t") is not None)
                self._fields.append(field)
                for run, _wrappers in within(element, {"r"}):
                    self._run(run, paragraph, words, around, fault)
                self._end_field(words)
            else:
                words.object(faults.embedded())
        words.parts.append("\n")

    def _number(self, paragraph: Element, words: Words, around: Surroundings) -> None:
        mark = paragraph.find("pPr")  # the number looks like the paragraph's mark
        is_tracked = mark is not None and any(each.tag in _TRACKED for each in mark.iter())
        is_hidden = is_on(first([] if mark is None else [mark], "rPr/vanish"))
        label = self._numbering.count(paragraph, is_doubtful=is_tracked or is_hidden)
        if label is None:
            words.object(faults.unknown_number())
        elif label:
            holder = Element("pPr") if mark is None else mark
            words.object(self._styles.fault(label, holder, paragraph, around))
            words.number(label)

    def _run(
        self, run: Element, paragraph: Element, words: Words, around: Surroundings, fault: str
    ) -> None:
        for child, _wrappers in within(run, _IN_RUN):
            if child.tag in ("fldChar", "instrText"):
                self._field(child, words)
            elif child.tag in ("footnoteReference", "endnoteReference"):
                words.has_footnote = True
            elif child.tag in _EMBEDDED:
                words.object(faults.embedded())
                own_fault = fault or self._styles.fault("?", run, paragraph, around)
                self._text_boxes(child, words, own_fault)
            elif all(each.has_result for each in self._fields):
                text = self._text(child, run, paragraph)
                words.object(self._styles.fault(text, run, paragraph, around))
                words.parts.append(text)

    def _text(self, child: Element, run: Element, paragraph: Element) -> str:
        if child.tag == "sym":
            code = int(child.get("char", "0"), 16)
            if child.get("font") == "Symbol" and code & 0xFF in _IN_SYMBOL_FONT:
                return _IN_SYMBOL_FONT[code & 0xFF]
            return chr(0xF000 | code & 0xFF)  # for private use, which is a fault
        text = _CHARACTERS.get(child.tag, child.text or "")
        if text.strip():
            return raised(text) if self._styles.is_raised(run) else text
        is_tab = child.tag in ("tab", "ptab")
        holders = [paragraph, *self._styles.of_paragraph(paragraph)] if is_tab else []
        stops = [child, *(stop for each in holders for stop in each.findall("pPr/tabs/tab"))]
        is_led = any(stop.get("leader", "none") != "none" for stop in stops)
        is_ruled = value(run, "rPr/u") not in ("", "none") and (is_tab or len(text) > 2)
        is_to_fill = "\u2002" in text and any(each.kind == "FORMTEXT" for each in self._fields)
        return faults.BLANK if is_led or is_ruled or is_to_fill else text

    def _field(self, child: Element, words: Words) -> None:
        step = child.get("fldCharType")
        if step == "begin":
            self._fields.append(_Field())
            self._allowance.spend(steps=len(self._fields))
        elif self._fields and step == "separate":
            self._fields[-1].has_result = True
        elif self._fields and step == "end":
            self._end_field(words)
        elif self._fields:
            self._fields[-1].instruction = (self._fields[-1].instruction + (child.text or ""))[:100]

    def _end_field(self, words: Words) -> None:
        field = self._fields.pop() if self._fields else _Field()
        is_shown = (
            all(each.has_result for each in self._fields) and field.kind not in _SILENT_FIELDS
        )
        is_drawn = re.fullmatch("FORM(CHECKBOX|DROPDOWN)|AUTONUM.*|LISTNUM|SYMBOL|EQ", field.kind)
        if is_shown and (is_drawn or not field.has_result):
            words.object(faults.computed())

    def _text_boxes(self, drawing: Element, words: Words, fault: str) -> None:
        if any(
            is_true(each.get("hidden")) or re.search("visibility: ?hidden", each.get("style", ""))
            for each in drawing.iter()
        ):
            fault = faults.hidden()
        for child, _wrappers in within(drawing, {"tbl", "p"}):
            if child.tag == "tbl":
                self.table(within(child, {"tblPr", "tr"}), fault)
            else:
                words.parts += ["\n", *(each.text or "" for each in child.iter("t")), "\n"]


_IN_RUN = {"t", "delText", "sym", "fldChar", "instrText", "footnoteReference", "endnoteReference"}
_IN_RUN |= {*_CHARACTERS, *_EMBEDDED}


def _continues(cell: Element, merge: str) -> bool:
    mark = first([cell], f"tcPr/{merge}")
    return mark is not None and mark.get("val") != "restart"


def _fault_of_row(row: Piece) -> str:
    marks = row.element.findall("trPr/*")
    if any(each.tag in _TRACKED for each in (*marks, *row.ancestors)):
        return faults.tracked()
    for mark in marks:
        is_exact = mark.tag == "trHeight" and mark.get("hRule") == "exact"
        if (mark.tag == "hidden" and is_on(mark)) or (
            is_exact and _is_below(mark.get("val"), _LOWEST_ROW)
        ):
            return faults.in_hidden_line()
    return ""


def _fault_of_cell(cell: Piece) -> str:
    """A nested table's cells answer for themselves."""
    marks = [each for child in cell.element if child.tag != "tbl" for each in child.iter()]
    for each in (*cell.ancestors, *marks):
        was_unseen = each.tag == "rPrChange" and any(old.tag in _UNSEEN for old in each.iter())
        if each.tag in _TRACKED or was_unseen:
            return faults.tracked()
    controls = (each for each in (*cell.ancestors, *marks) if each.tag == "sdt")
    if any(is_on(each.find("sdtPr/showingPlcHdr")) for each in controls):
        return faults.computed()  # "Click here to enter text"
    width = first([cell.element], "tcPr/tcW")
    is_fixed = width is not None and width.get("type") == "dxa" and width.get("w") != "0"
    if width is not None and is_fixed and _is_below(width.get("w"), _NARROWEST_CELL):
        return faults.in_hidden_line()
    return ""


def _is_below(measure: str | None, least: int) -> bool:
    return measure is not None and measure.isdigit() and int(measure) < least
