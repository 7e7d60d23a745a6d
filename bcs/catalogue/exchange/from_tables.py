"""Reading rows from tables that people laid out. Whatever is left out gets a note."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from bcs.catalogue.documents import DEFAULTS, is_for_finding
from bcs.catalogue.exchange._columns import is_most, looks_swapped, problem
from bcs.catalogue.exchange._columns import unknown_language as unknown_language
from bcs.catalogue.exchange._headings import headings_in
from bcs.catalogue.exchange._layout import Choices, Layout, left_out
from bcs.catalogue.exchange._parts import Part, cell_at, rows_place, runs_of, title_of
from bcs.catalogue.exchange._texts import is_date, language_of
from bcs.catalogue.exchange.contents import Contents, ImportedRow
from bcs.catalogue.exchange.headers import (
    DETAILS,
    FIELD_COLUMNS,
    LANGUAGE,
    TEXT,
    TYPE_COLUMNS,
    Headers,
    fold,
)
from bcs.catalogue.exchange.values import add_words, clean, set_value
from bcs.core._tables import faults
from bcs.core._tables.cells import Cell, Grid, refuse, row_place

_Texts = dict[str, str]  # a row's, by column


def scan(
    grids: Sequence[Grid],
    headers: Headers,
    *,
    continued: bool = False,
    choices: Choices | None = None,
) -> Contents:
    """With `continued`, a grid without a header may continue the previous one, as in Word."""
    choices = choices or Choices()
    layout = Layout(grids, headers, choices, continued=continued)
    scanner = _Scanner(headers, choices, notes=layout.notes)
    for part in layout.parts:
        scanner.take_hidden(part)
        if any(part.columns):
            scanner.take(part)
    scanner.finish()
    refuse(scanner.problems)
    return Contents(scanner.rows, list(dict.fromkeys(scanner.notes)))


@dataclass
class _Scanner:
    headers: Headers
    choices: Choices
    notes: list[str]
    rows: list[ImportedRow] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    _fields: dict[str, ImportedRow] = field(default_factory=dict)
    # Where each language has a row: the messages by number, and the number last seen.
    _gathered: dict[str, tuple[ImportedRow, _Texts]] = field(default_factory=dict)
    _number: str = ""

    def take_hidden(self, part: Part) -> None:
        """A hidden row is left out, unless its absence would remove something."""
        options = [index for index, name in enumerate(part.columns) if name == "option"]
        for number, cells in part.hidden_rows.items():
            is_option = any(cell_at(cells, index).text for index in options)
            if is_option or (self.choices.retires_absent and any(part.columns)):
                cause = _(
                    "This row is hidden, so what it holds would be removed. "
                    "Delete it, or make it visible."
                )
                self.problems.append(f"{row_place(part.grid.name, number)}: {cause}")
        for numbers in runs_of(part.hidden_rows):
            name = left_out(rows_place(part.grid.name, numbers), part, numbers[0])
            self.notes.append(faults.left_out(name))

    def take(self, part: Part) -> None:
        if not self._take_header(part):
            return
        headings = headings_in(part, self.headers.languages)
        strays = self._stray_columns(part)
        for number, cells in part.rows.items():
            if number in headings:
                self._note(_("Left out, as a heading: %(name)s"), part, number)
            elif not part.header or [title_of(cell) for cell in cells] != part.titles:
                self._take_row(part, number, cells, strays)

    def finish(self) -> None:
        for here, texts in self._gathered.values():
            self.problems += self._add_row(here, texts)

    def _note(self, note: str, part: Part, number: int) -> None:
        self.notes.append(
            note % {"name": left_out(row_place(part.grid.name, number), part, number)}
        )

    def _take_header(self, part: Part) -> bool:
        """Whether it can be trusted."""
        before = len(self.problems)
        for index in range(part.width):
            cell, is_read = cell_at(part.header, index), any(part.columns[index : index + 1])
            if is_read and cell.fault and part.header_row:
                self.problems.append(problem(part, part.header_row, index, cell.fault))
            elif is_read or cell.is_spanned or not (cell.text.strip() or part.column(index)):
                continue
            elif index in part.grid.hidden_columns:
                name = _("column “%(name)s”") % {"name": part.title(index)}
                self.notes.append(
                    faults.left_out(f"{name} ({part.grid.name})" if part.grid.name else name)
                )
            else:
                self.notes.append(_("Column not read: %(name)s") % {"name": part.title(index)})
        return len(self.problems) == before

    def _stray_columns(self, part: Part) -> set[int]:
        """Those that a separator in a sentence may have made. The editor has seen a full one."""
        first = next(index for index, name in enumerate(part.columns) if name)
        return {
            index
            for index in range(first, part.width)
            if not (
                any(part.columns[index : index + 1]) or cell_at(part.header, index).text.strip()
            )
            and index not in part.grid.hidden_columns
            and not (part.is_chosen and is_most(len(part.column(index)), len(part.rows)))
        }

    def _take_row(self, part: Part, number: int, cells: Sequence[Cell], strays: set[int]) -> None:
        texts = dict.fromkeys(filter(None, part.columns), "")
        before = len(self.problems)
        for index, cell in enumerate(cells):
            name = "".join(part.columns[index : index + 1])
            if index in strays and cell.text.strip() and not cell.is_spanned:
                cause = _("This cell has no header. Has a sentence been split?")
                self.problems.append(problem(part, number, index, cause))
            elif name and (cause := self._objection(part, index, cell, texts[name])):
                self.problems.append(problem(part, number, index, cause))
            elif name and not cell.is_empty:
                texts[name] = cell.shown if name == "number" else cell.text.strip()
                self._take_marks(part, number, index, texts)
        if len(self.problems) > before:
            return
        own = [cell for cell, name in zip(cells, part.columns, strict=False) if name]
        if not any(cell.text.strip() for cell in own):
            self._note(_("Left out, having nothing to read: %(name)s"), part, number)
        elif not all(cell.is_continued or cell.is_empty for cell in own):
            titles = {name: part.title(i) for i, name in enumerate(part.columns) if name}
            titles["name"] = titles.get("field", "")
            here = ImportedRow("", row_place(part.grid.name, number), {}, titles)
            self.problems += (self._gather if LANGUAGE in texts else self._add_row)(here, texts)

    def _objection(self, part: Part, index: int, cell: Cell, earlier: str) -> str:
        name = part.columns[index]
        if cell.is_empty:
            return ""
        if cell.is_spanned and part.columns[index - 1] not in ("", name):
            return _("This cell is merged with another column's. Split them.")
        if earlier and earlier not in (cell.shown, cell.text.strip()):
            return _("There are two different cells under this header.")
        is_wording = name == TEXT or name in self.headers.languages
        if is_wording and not cell.fault and is_date(cell) and not cell.text[:1].isalpha():
            return _("This is a date, not a sentence. Is the row part of another table?")
        return cell.fault

    def _take_marks(self, part: Part, number: int, index: int, texts: _Texts) -> None:
        """What a cell shows beside its text."""
        cell = part.rows[number][index]
        if cell.has_footnote:
            self.notes.append(problem(part, number, index, _("The footnote is not read.")))
        if cell.label and not {"number", "key", "field"} & set(part.columns):
            texts.setdefault("number", cell.label)
        if cell.label and part.columns[index] != "number" and cell.label != texts.get("number"):
            note = _("The automatic number %(number)s is not read.") % {"number": cell.label}
            self.notes.append(problem(part, number, index, note))

    def _gather(self, here: ImportedRow, texts: _Texts) -> Iterator[str]:
        """A row with one language of a message. Without a number, it belongs to the row above."""
        named, text = texts.pop(LANGUAGE), texts.pop(TEXT)
        self._number = texts.get("key") or texts.get("number") or self._number
        if (code := self.headers.column(named)) not in self.headers.languages:
            yield here.problem(LANGUAGE, _("Name an installed language here, such as sl or hu."))
        elif not self._number:
            yield here.problem("number", _("The number is missing."))
        else:
            first, gathered = self._gathered.setdefault(self._number, (here, {}))
            for name, given in (texts | {code: text}).items():
                if gathered.get(name) and given and (name == code or gathered[name] != given):
                    cause = _("This is given twice. See also: %(place)s") % {"place": first.place}
                    yield here.problem(LANGUAGE if name == code else name, cause)
                gathered[name] = gathered.get(name) or given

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
        self._add_type(row)

    def _add_type(self, row: ImportedRow) -> None:
        if self.rows and self.rows[-1].values == row.values:
            self.notes.append(
                _("Left out, as it repeats the row above: %(name)s") % {"name": row.place}
            )
            return
        self.rows.append(row)
        if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", number := row.values.get("number", "")):
            note = _("%(number)s is read with its point. Remove it if it only separates thousands.")
            self.notes.append(row.problem("number", note % {"number": number}))
        for code, text in row.values["text"].items():
            if other := language_of([text], code):
                self.notes.append(row.problem(code, looks_swapped(other, self.headers)))

    def _unfold_details(self, row: ImportedRow, texts: dict[str, str]) -> Iterator[str]:
        lines = [line.partition(":") for line in texts.pop(DETAILS).splitlines() if line.strip()]
        names = TYPE_COLUMNS if row.section == "types" else FIELD_COLUMNS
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
