"""Telling a group's heading from a message."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from bcs.catalogue.exchange._parts import Part, cell_at
from bcs.catalogue.exchange._texts import is_number, is_sentence, is_title
from bcs.catalogue.exchange.headers import LANGUAGE, TEXT
from bcs.core._tables.cells import EMPTY, Cell


def headings_in(part: Part, languages: Collection[str]) -> set[int]:
    """Their row numbers."""
    found = {number for number, cells in part.rows.items() if _stands_alone(part, cells, languages)}
    if part.is_export:
        return found
    worded = [index for index, name in enumerate(part.columns) if name in (*languages, TEXT)]
    rows = {number: cells for number, cells in part.rows.items() if number not in found}
    texts = {number: [cell_at(cells, i).text for i in worded] for number, cells in rows.items()}
    sentences = [number for number in rows if any(map(is_sentence, texts[number]))]
    numbers = {number: _number(part, cells) for number, cells in rows.items()}
    messages = sentences if 3 * len(sentences) >= len(rows) else list(rows)
    usual = [numbers[each].shown for each in messages if is_number(numbers[each])]
    shapes = Counter(map(_shape, usual))
    shortest = min(map(len, usual), default=0)
    by_number: set[int] = set()  # the headings that only their number tells from a message
    is_cut_off = False  # the row above ends in the middle of a sentence
    for number, cells in rows.items():
        own = numbers[number].shown
        has_language = LANGUAGE in part.columns and _is_own(
            cell_at(cells, part.columns.index(LANGUAGE))
        )
        is_titled = any(texts[number]) and all(map(is_title, texts[number])) and not has_language
        is_merged = len(worded) > 1 and all(cell_at(cells, i).is_spanned for i in worded[1:])
        is_other_number = not shapes[_shape(own)] or len(own) < shortest - 1  # 2. or 21 for 2101
        is_unlike = bool(usual) and (is_other_number if own else not is_cut_off)
        is_sound = not any(
            cell.fault for cell, name in zip(cells, part.columns, strict=False) if name
        )
        is_whole = not numbers[number].is_continued
        if (
            is_sound
            and is_whole
            and ((is_titled and (is_unlike or is_merged)) or _counts_columns(cells))
        ):
            found.add(number)
            if is_number(numbers[number]) and not (is_merged or _counts_columns(cells)):
                by_number.add(number)
        else:
            is_cut_off = bool(sentences) and not any(
                each.rstrip()[-1:] in '.!?«»”“")…' for each in texts[number] if each
            )
    return found - set(_short_messages(by_number, {n: numbers[n].shown for n in rows}))


def _short_messages(titles: Collection[int], numbers: Mapping[int, str]) -> Iterator[int]:
    """The titles that head nothing, come in a series, or are numbered under the message above."""
    order = list(numbers)
    for above, row, below in zip([0, *order], order, [*order[1:], 0], strict=False):
        if row not in titles:
            continue
        shapes = {_shape(numbers[each]) for each in (above, below) if each in titles}
        parent = "" if above in titles else numbers.get(above, "").rstrip(".")
        is_sub = parent and re.match(rf"{re.escape(parent)}\W+\w", numbers[row])
        if not below or _shape(numbers[row]) in shapes or is_sub:
            yield row


def _number(part: Part, cells: Sequence[Cell]) -> Cell:
    if "number" in part.columns:
        return cell_at(cells, part.columns.index("number"))
    return next((Cell(cell.label) for cell in cells if cell.label), EMPTY)


def _shape(number: str) -> str:
    """14a is like 14, but 14. and 1.4 are not."""
    return re.sub("[0-9]+[a-zA-Z]?", "9", number)


def _is_own(cell: Cell) -> bool:
    return bool(cell.shown) and not cell.is_spanned


def _counts_columns(cells: Sequence[Cell]) -> bool:
    """Official tables number their columns below the header."""
    texts = [cell.shown.strip(".()") for cell in cells if _is_own(cell)]
    return len(texts) > 1 and texts == [str(each) for each in range(1, len(texts) + 1)]


def _stands_alone(part: Part, cells: Sequence[Cell], languages: Collection[str]) -> bool:
    """Whether the only filled cell is in the first or the number column, and is no number."""
    filled = [index for index, cell in enumerate(cells) if _is_own(cell)]
    if len(filled) != 1 or any(cell.fault for cell in cells):
        return False
    cell, name = cells[filled[0]], "".join(part.columns[filled[0] :][:1])
    is_merged = any(each.is_spanned for each in cells)
    is_first = filled[0] == 0 and (is_merged or name not in languages)
    is_worded = bool(cell.text) and not is_number(Cell(cell.text))
    return (is_first or name == "number") and is_worded and name not in ("key", "field")
