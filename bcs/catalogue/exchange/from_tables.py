"""Reading rows from tables that people laid out, skipping titles, headings and repeated headers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from bcs.catalogue.documents import DEFAULTS, is_for_finding
from bcs.catalogue.exchange.contents import Contents, ImportedRow
from bcs.catalogue.exchange.headers import DETAILS, FIELD_COLUMNS, TYPE_COLUMNS, Headers, fold
from bcs.catalogue.exchange.values import add_words, clean, set_value
from bcs.core._tables.cells import BadFile, Cell, Grid, column_letter, refuse, row_place


def scan(grids: Sequence[Grid], headers: Headers, *, continued: bool = False) -> Contents:
    """With `continued`, a grid without a header continues the previous one, as in Word."""
    scanner = _Scanner(headers)
    for grid in grids:
        scanner.notes += grid.notes
        widths = {len(cells) for cells in grid.rows.values()}
        if not (continued and len(scanner.columns) in widths):
            scanner.columns = []
        for number, cells in grid.rows.items():
            scanner.take(row_place(grid.name, number), cells)
        if grid.rows and not scanner.columns:
            scanner.notes.append(_("Passed over, having no header: %(name)s") % {"name": grid.name})
    refuse(scanner.problems)
    if not scanner.titles:
        raise BadFile(
            _(
                "No header row was found. Above the messages, one row must name the column of "
                "numbers and each language, such as: Number, Slovenian, Hungarian."
            )
        )
    return Contents(scanner.rows, list(dict.fromkeys(scanner.notes)))


@dataclass
class _Scanner:
    headers: Headers
    columns: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    rows: list[ImportedRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    _fields: dict[str, ImportedRow] = field(default_factory=dict)

    def take(self, place: str, cells: Sequence[Cell]) -> None:
        texts = [cell.text.strip() for cell in cells]
        if columns := self._as_header(texts):
            self._start_table(place, cells, columns)
        elif self.columns and self._is_heading(cells):
            self.notes.append(_("Passed over as a heading: %(name)s") % {"name": place})
        elif self.columns:
            self._read_row(place, cells)

    def _as_header(self, texts: list[str]) -> list[str] | None:
        # Short, or else every sentence would be folded in vain.
        columns = self.headers.read([text if len(text) < 60 else "" for text in texts])
        if columns and self.columns:  # a row of data may happen to hold two such words
            return columns if 2 * sum(map(bool, columns)) >= sum(map(bool, texts)) else None
        return columns

    def _start_table(self, place: str, cells: Sequence[Cell], columns: list[str]) -> None:
        self.columns, self.titles = columns, [" ".join(cell.text.split())[:60] for cell in cells]
        header = ImportedRow("", place, {})
        for index, (cell, title) in enumerate(zip(cells, self.titles, strict=True)):
            column = columns[index]
            if cell.is_spanned or not title:
                continue
            if column and column in columns[:index]:
                cause = _("An earlier column holds the same. Rename or delete one of them.")
                self.problems.append(ImportedRow("", place, {}, {"-": title}).problem("-", cause))
            elif not column and re.fullmatch("[a-z]{2}", title) and title != "id":
                self.problems.append(header.problem(title, unknown_language()))
            elif not column:
                self.notes.append(_("Column not read: %(name)s") % {"name": title})

    def _is_heading(self, cells: Sequence[Cell]) -> bool:
        """Whether the only filled cell is in the first or the number column, and is no number."""
        filled = [i for i, cell in enumerate(cells) if cell.text.strip() and not cell.is_spanned]
        if len(filled) != 1 or cells[filled[0]].fault:
            return False
        is_first = filled[0] == 0 and self.columns[0] not in self.headers.languages
        is_merged = any(cell.is_spanned for cell in cells) and filled[0] == 0
        is_placed = is_first or is_merged or self.columns[filled[0] :][:1] == ["number"]
        return is_placed and not re.fullmatch(r"\w?[0-9.]+\w?", cells[filled[0]].text.strip())

    def _read_row(self, place: str, cells: Sequence[Cell]) -> None:
        titles = dict(zip(self.columns, self.titles, strict=True))
        titles["name"] = titles.get("field", "")
        here = ImportedRow("", place, {}, titles)
        texts = dict.fromkeys(filter(None, self.columns), "")
        for index, cell in enumerate(cells):
            column = self.columns[index] if index < len(self.columns) else ""
            if cause := self._objection(index, cell, texts.get(column, "")):
                self.problems.append(here.problem(column or column_letter(index), cause))
                return
            if column and cell.text.strip():
                texts[column] = cell.text.strip()
        if any(texts.values()):
            self.problems += self._add_row(here, texts)

    def _objection(self, index: int, cell: Cell, earlier: str) -> str:
        text = cell.text.strip()
        if index >= len(self.columns) or not self.titles[index]:
            is_stray = text and not cell.is_spanned and any(self.titles[:index])
            return _("This cell has no header. Has a sentence been split?") if is_stray else ""
        if not self.columns[index] or not (text or cell.fault):
            return ""
        if cell.is_spanned and self.columns[index - 1] not in ("", self.columns[index]):
            return _("This cell is merged with another column's. Split them.")
        if earlier and earlier != text:
            return _("There are two different cells under this header.")
        return cell.fault

    def _add_row(self, here: ImportedRow, texts: dict[str, str]) -> Iterator[str]:
        section = "fields" if texts.get("field") or texts.get("option") else "types"
        row = ImportedRow(section, here.place, {}, here.columns)
        if DETAILS in texts:
            yield from self._unfold_details(row, texts)
        worded = {}
        for column, text in texts.items():
            try:
                if column in self.headers.languages:
                    worded[column] = clean(text)
                elif is_for_finding(column):
                    add_words(row, column, text)
                elif (name := "name" if column == "field" else column) in DEFAULTS[section]:
                    set_value(row, name, text)
            except ValueError as error:
                yield row.problem(column, str(error))
        if section == "fields":
            row.values["label"] = worded
            yield from self._add_field(row, fold(texts.get("option", "")) and texts["option"])
            return
        row.values["text"] = worded
        if not self.rows or self.rows[-1].values != row.values:  # else rows are merged
            self.rows.append(row)

    def _unfold_details(self, row: ImportedRow, texts: dict[str, str]) -> Iterator[str]:
        lines = [line.partition(":") for line in texts.pop(DETAILS).splitlines() if line.strip()]
        names = TYPE_COLUMNS if row.section == "types" else FIELD_COLUMNS
        for name in names if lines else ():
            texts.setdefault(name, "")
        for title, _colon, text in lines:
            if (name := self.headers.column(title)) in names or is_for_finding(name):
                if is_for_finding(name) and texts.get(name, "") not in ("", text.strip()):
                    yield row.problem(name, _("This is given twice."))
                texts[name] = text.strip()
            else:
                cause = _("“%(name)s” is not a detail that a row can have.") % {"name": title[:40]}
                yield row.problem(DETAILS, cause)

    def _add_field(self, row: ImportedRow, option: str) -> Iterator[str]:
        """A field's options are rows of their own, and may come before it in a sorted sheet."""
        name = row.values.get("name", "")
        if name not in self._fields:
            self._fields[name] = ImportedRow("fields", row.place, {"name": name}, row.columns)
            self.rows.append(self._fields[name])
        values = self._fields[name].values
        options = values.setdefault("options", {}) if option else {}
        if option.lower() in options or (not option and "label" in values):
            yield row.problem("field", _("An earlier row describes the same."))
        elif option:
            options[option.lower()] = row.values["label"]
        else:
            values.update(row.values)


def unknown_language() -> str:
    return _("This language is not installed. An administrator must add it first.")
