"""The numbers that Word gives to the paragraphs of a list. The file holds only the rules."""

import re
from xml.etree.ElementTree import Element

from bcs.core._tables.archive import is_on, value
from bcs.core._tables.numerals import numeral
from bcs.core._tables.word_styles import Styles

_SERIES = {"decimal": "1", "decimalZero": "01", "lowerLetter": "a", "upperLetter": "A"}
_SERIES |= {"lowerRoman": "i", "upperRoman": "I", "ordinal": "1", "": "1"}
_LEVELS = 9
_LONGEST_PATTERN = 100


class Numbering:
    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._lists = {each.get("numId"): each for each in root.findall("num")}
        self._kinds = {each.get("abstractNumId"): each for each in root.findall("abstractNum")}
        self._counts: dict[Element, dict[int, int]] = {}  # lists of one kind count together
        self._restarted: set[tuple[Element, int]] = set()
        self._doubtful: set[Element] = set()

    def count(self, paragraph: Element, *, is_doubtful: bool = False) -> str | None:
        """The paragraph's number: empty if it has none, and None if it cannot be known.

        Programs differ on whether a hidden or tracked paragraph counts: it `is_doubtful`.
        """
        styles = self._styles.of_paragraph(paragraph)
        holders = [each.find("pPr") for each in (paragraph, *styles)]
        given = [each.find("numPr") for each in holders if each is not None]
        name = next(filter(None, (value(each, "numId") for each in given)), "0")
        if name == "0":
            return ""
        if (chosen := self._lists.get(name)) is None or (kind := self._kind_of(chosen)) is None:
            return None
        names = {each.get("styleId") for each in styles}
        linked = [
            each.get("ilvl") for each in kind.findall("lvl") if value(each, "pStyle") in names
        ]
        depth = int(next(filter(None, [*(value(each, "ilvl") for each in given), *linked]), "0"))
        if depth not in range(_LEVELS):
            return None
        if is_doubtful:
            self._doubtful.add(kind)
        self._advance(chosen, kind, depth)
        label = self._label(chosen, kind, depth)
        return None if label and kind in self._doubtful else label

    def _kind_of(self, chosen: Element) -> Element | None:
        kind = self._kinds.get(value(chosen, "abstractNumId"))
        if link := value(kind, "numStyleLink"):
            for style in self._styles.chain("numbering", link)[:1]:
                linked = self._lists.get(value(style, "pPr/numPr/numId"))
                return self._kinds.get(value(linked, "abstractNumId"))
        return kind

    def _advance(self, chosen: Element, kind: Element, depth: int) -> None:
        counts = self._counts.setdefault(kind, {})
        for above in range(depth):
            counts.setdefault(above, _start(chosen, kind, above))
        restart = value(chosen, f"lvlOverride[@ilvl='{depth}']/startOverride")
        if depth not in counts or (restart and (chosen, depth) not in self._restarted):
            counts[depth] = _start(chosen, kind, depth)
        else:
            counts[depth] += 1
        self._restarted.add((chosen, depth))
        for below in [each for each in counts if each > depth]:
            if depth < int(value(_level(chosen, kind, below), "lvlRestart") or below):
                del counts[below]

    def _label(self, chosen: Element, kind: Element, depth: int) -> str | None:
        level = _level(chosen, kind, depth)
        if level is None or value(level, "numFmt") == "bullet":
            return ""
        parts = re.split("%([1-9])", value(level, "lvlText")[:_LONGEST_PATTERN])
        for position in range(1, len(parts), 2):
            shown = int(parts[position]) - 1
            form = "" if is_on(level.find("isLgl")) else _form(_level(chosen, kind, shown))
            text = numeral(self._counts[kind].get(shown, -1), _SERIES.get(form, form))
            if text is None and form != "none":
                return None
            parts[position] = (text or "") + "." * (form == "ordinal")
        return "".join(parts).strip()


def _level(chosen: Element, kind: Element, depth: int) -> Element | None:
    own = chosen.find(f"lvlOverride[@ilvl='{depth}']/lvl")
    return kind.find(f"lvl[@ilvl='{depth}']") if own is None else own


def _start(chosen: Element, kind: Element, depth: int) -> int:
    restart = value(chosen, f"lvlOverride[@ilvl='{depth}']/startOverride")
    return int(restart or value(_level(chosen, kind, depth), "start") or 0)


def _form(level: Element | None) -> str:
    """Word's name for a series, or the first number of a custom one: 001, 002, …"""
    return value(level, ".//numFmt", "format").partition(",")[0] or value(level, ".//numFmt")
