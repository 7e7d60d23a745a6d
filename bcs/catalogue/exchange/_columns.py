"""Checking a part's columns against what they hold, and proposing better ones."""

from collections.abc import Collection, Iterator, Sequence

from django.utils.translation import gettext as _

from bcs.catalogue.documents import is_for_finding
from bcs.catalogue.exchange._parts import Part, cell_at, quoted, title_of
from bcs.catalogue.exchange._texts import is_number, is_phrase, language_of
from bcs.catalogue.exchange.contents import ImportedRow
from bcs.catalogue.exchange.headers import LANGUAGE, TEXT, Headers, is_remark
from bcs.core._tables.cells import row_place

# Without one of these, a row would be taken for another message.
IDENTIFYING = ("number", "key", "book", "field", "option", LANGUAGE)


def unknown_language() -> str:
    return _("This language is not installed. An administrator must add it first.")


def is_most(count: int, total: int) -> bool:
    return 2 * count > total


def problem(part: Part, row: int, index: int, cause: str) -> str:
    here = ImportedRow("", row_place(part.grid.name, row), {}, {"-": part.title(index)})
    return here.problem("-", cause)


def leave_out_hidden(part: Part) -> None:
    """A hidden column that identifies the rows is kept, and so refused for its cells' fault."""
    hidden = part.grid.hidden_columns
    visible = {name for index, name in enumerate(part.columns) if index not in hidden}
    for index, name in enumerate(part.columns):
        if index in hidden and (name in visible or name not in IDENTIFYING):
            part.columns[index] = ""


def question(part: Part, headers: Headers) -> None:
    """Give a part with a header its doubts, and the columns that would settle them."""
    columns = part.columns
    numbers = [] if part.is_export else _number_columns(part)
    if len(numbers) > 1 or (numbers and columns[numbers[0]] != "number"):
        names = ", ".join(quoted(part.title(each)) for each in numbers)
        doubt = _("Which column has the messages' numbers? It could be: %(names)s.")
        part.doubts.append(f"{part.place}: {doubt % {'names': names}}")
        best = min(numbers, key=lambda each: (_is_serial(part, each), columns[each] != "number"))
        for index in numbers:
            columns[index] = "number" if index == best else ""
    part.doubts += _header_doubts(part, headers)
    for index, code in list(other_languages(part, headers.languages)):
        part.doubts.append(swapped(part, index, code, headers))
        columns[index] = code if code in headers.languages else ""
    for index, name in enumerate(columns):
        cell = cell_at(part.header, index)
        is_unread = name == "" or (name == TEXT and LANGUAGE not in columns)
        if is_unread and cell.text and not is_remark(cell.text) and not part.is_export:
            columns[index] = ""
            if (code := _wording_in(part, index, headers)) and code not in columns:
                cause = _("This column seems to have sentences, but its header names no language.")
                part.doubts.append(problem(part, part.header_row, index, cause))
                columns[index] = code
    for index, name in enumerate(columns):
        if name in (TEXT, LANGUAGE) and not {TEXT, LANGUAGE} <= set(columns):
            columns[index] = ""
    if not part.doubts and (cause := unusable(part, columns, headers)):
        part.doubts.append(f"{part.place}: {cause}")


def _header_doubts(part: Part, headers: Headers) -> Iterator[str]:
    for index, cell in enumerate(part.header):
        name, title = part.columns[index], title_of(cell)
        if cell.is_spanned or index in part.grid.hidden_columns:
            continue
        is_shared = name in (TEXT, LANGUAGE) and not {TEXT, LANGUAGE} <= set(part.columns)
        if name and name in part.columns[:index] and not is_shared:
            cause = _("An earlier column holds the same. Rename or delete one of them.")
            yield problem(part, part.header_row, index, cause)
            part.columns[index] = ""
        elif not name and len(title) == 2 and title.isascii() and title.islower() and title != "id":
            yield problem(part, part.header_row, index, unknown_language())


def _number_columns(part: Part) -> list[int]:
    """The columns that could be the number. A mere count of the rows yields to a named one."""
    found = []
    for index in range(part.width):
        name = "".join(part.columns[index : index + 1])
        title = cell_at(part.header, index)
        if title.is_spanned or (index in part.grid.hidden_columns and not name):
            continue
        cells = part.column(index)
        numbers = [cell.shown for cell in cells if is_number(cell)]
        is_stray = not title.text and any(each.text for each in part.header[:index])
        is_numbered = is_most(len(numbers), len(cells)) and 4 * len(set(numbers)) >= len(part.rows)
        if name == "number" or (name in ("", "key") and is_numbered and not is_stray):
            found.append(index)
    named = [each for each in found if part.columns[each] == "number"]
    if len(named) == 1 and not _is_serial(part, named[0]):
        return [each for each in found if each in named or not _is_serial(part, each)]
    return found


def _is_serial(part: Part, index: int) -> bool:
    numbers = [cell.shown.rstrip(".)") for cell in part.column(index) if is_number(cell)]
    return numbers == [str(each) for each in range(1, len(numbers) + 1)]


def _wording_in(part: Part, index: int, headers: Headers) -> str:
    cells = part.column(index)
    is_worded = 3 * sum(map(is_phrase, cells)) > len(part.rows)
    code = language_of(cell.text for cell in cells) if is_worded else ""
    return code if code in headers.languages and index not in part.grid.hidden_columns else ""


def other_languages(part: Part, languages: Collection[str]) -> Iterator[tuple[int, str]]:
    """Each column of wordings that is clearly in another language than it should be."""
    for index, name in enumerate(part.columns):
        if name in languages and (code := language_of((c.text for c in part.column(index)), name)):
            yield index, code


def swapped(part: Part, index: int, code: str, headers: Headers) -> str:
    row = part.header_row or min(part.rows)
    return problem(part, row, index, looks_swapped(code, headers))


def looks_swapped(code: str, headers: Headers) -> str:
    cause = _("The languages look swapped: this seems to be in another one (%(language)s).")
    return cause % {"language": headers.languages.get(code, code)}


def propose(part: Part, headers: Headers) -> None:
    """Columns for a part whose header is missing or not understood."""
    columns = part.columns = [""] * part.width
    if numbers := _number_columns(part):
        columns[min(numbers, key=lambda each: _is_serial(part, each))] = "number"
    for index, name in enumerate(columns):
        cells = part.column(index)
        if name or index in part.grid.hidden_columns:
            continue
        if is_most(sum(headers.column(c.text) in headers.languages for c in cells), len(cells)):
            columns[index] = LANGUAGE
        elif LANGUAGE in columns and TEXT not in columns and any(map(is_phrase, cells)):
            columns[index] = TEXT
        elif LANGUAGE not in columns and (code := _wording_in(part, index, headers)) not in columns:
            columns[index] = code


def has_automatic_numbers(part: Part, columns: Sequence[str]) -> bool:
    labels = (sum(bool(c.label) for c in part.column(i)) for i, name in enumerate(columns) if name)
    return any(3 * each > len(part.rows) for each in labels)


def unusable(part: Part, columns: Sequence[str], headers: Headers) -> str:
    """Why rows cannot be read with these columns. With none, the part is left out."""
    named = [
        name for i, name in enumerate(columns) if name and not cell_at(part.header, i).is_spanned
    ]
    if not named:
        return ""
    if len(named) > len(set(named)):
        return _("Two columns cannot have the same content.")
    if (TEXT in named) != (LANGUAGE in named) or (
        TEXT in named and headers.languages.keys() & named
    ):
        return _(
            "Either each language has a column, or one column has the language and one the text."
        )
    if not {"number", "key", "field"} & set(named) and not has_automatic_numbers(part, columns):
        return _("One column must have the number.")
    has_words = {*headers.languages, TEXT, "key"} & set(named) or any(map(is_for_finding, named))
    return "" if has_words else _("At least one column must have sentences.")
