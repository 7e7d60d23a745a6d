"""How a text of an OpenDocument file looks, and the numbers of its lists."""

import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from bcs.core._tables import faults
from bcs.core._tables.archive import is_true
from bcs.core._tables.numerals import numeral

_MAX_INHERITANCE = 50
_POINTS = {"pt": 1, "pc": 12, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "px": 0.75}
_SMALLEST_LINE = 3  # points

Look = dict[str, str]  # the properties of a style, with those that it inherits


def points(length: str) -> float | None:
    found = re.fullmatch(r"([0-9]*\.?[0-9]+)([a-z]{2})", length)
    return float(found[1]) * _POINTS[found[2]] if found and found[2] in _POINTS else None


class Styles:
    def __init__(self) -> None:
        self.lists: dict[str, Element] = {}
        self._styles: dict[tuple[str, str], Element] = {}
        self._formats: dict[str, Element] = {}
        self._looks: dict[tuple[str, str], Look] = {}

    def learn(self, collection: Element) -> None:
        for each in collection:
            name, family = each.get("name", ""), each.get("family", "")
            if each.tag in ("style", "default-style"):
                self._styles[family, name] = each
                self._styles.setdefault((family, each.get("display-name", name)), each)
            elif each.tag == "list-style":
                self.lists[name] = each
            elif each.tag == "outline-style":
                self.lists[""] = each
            elif each.tag in ("text-style", "number-style"):
                self._formats[name] = each

    def _chain(self, family: str, name: str) -> list[Element]:
        chain: list[Element] = []
        while name and len(chain) < _MAX_INHERITANCE and (family, name) in self._styles:
            chain.append(self._styles[family, name])
            name = chain[-1].get("parent-style-name", "")
        return chain

    def look(self, family: str, name: str | None) -> Look:
        """Without a name, the family's defaults."""
        key = (family, name or "")
        if key not in self._styles:
            return {}
        if key not in self._looks:
            look = self._looks[key] = {}
            for style in reversed(self._chain(*key) or [self._styles[key]]):
                for properties in (style, *style):
                    look |= {each: text for each, text in _settings(properties) if each in _READ}
        return self._looks[key]

    def is_collapsed(self, family: str, name: str | None) -> bool:
        look = self.look(family, name)
        size = points(look.get("row-height") or look.get("column-width", ""))
        is_fixed = not is_true(look.get("use-optimal-row-height"))
        return size is not None and size < _SMALLEST_LINE and is_fixed

    def may_conceal(self, family: str, name: str, looks: Sequence[Look]) -> bool:
        """Whether a style that a condition applies would strike out or hide a text."""
        look = self.look(family, name)
        return bool(fault("?", [*looks, look]) or self.format_fault(look))

    def has_concealing_condition(self, family: str, name: str, looks: Sequence[Look]) -> bool:
        maps = (each for style in self._chain(family, name) for each in style.findall("map"))
        return any(
            self.may_conceal(family, each.get("apply-style-name", ""), looks) for each in maps
        )

    def format_fault(self, look: Look) -> str:
        """A text is stored as it was typed, whatever its number format makes of it."""
        style = self._formats.get(look.get("data-style-name", ""))
        if style is None or style.tag != "text-style":
            return ""
        if style.find("text-content") is None:
            return faults.hidden()
        if any((each.text or "").strip() for each in style.findall("text")):
            return faults.reformatted()
        own = {
            name: text
            for each in style.findall("text-properties")
            for name, text in _settings(each)
        }
        return fault("?", [look, own]) if own else ""


_STRIKING = (
    *("text-line-through-style", "text-line-through-type"),
    *("diagonal-tl-br", "diagonal-bl-tr"),
)
_READ = {
    *("display", "color", "background-color", "font-size", "font-name", "font-family"),
    *(*_STRIKING, "text-scale", "text-position", "text-underline-style", "leader"),
    *("cell-protect", "data-style-name", "list-style-name"),
    *("row-height", "column-width", "use-optimal-row-height"),
}


def _settings(properties: Element) -> Iterator[tuple[str, str]]:
    for name, text in properties.items():
        if (
            name != "background-color"
            or faults.rgb(text)
            or properties.tag == "table-cell-properties"
        ):
            yield name, text
    if is_true(properties.get("use-window-font-color")):
        yield "color", ""  # LibreOffice gives this automatic colour an opacity of 0%
    elif properties.get("opacity") == "0%" and "color" in properties.attrib:
        yield "display", "none"
    if properties.get("text-line-through-style") == "none":
        yield "text-line-through-type", "none"
    if (stops := properties.find("tab-stops")) is not None:
        yield "leader", "".join(each.get("leader-text", "").strip() for each in stops)


def fault(text: str, looks: Sequence[Look]) -> str:
    """`looks` run from the outermost, such as the cell's, to the innermost."""
    look = {name: setting for each in looks for name, setting in each.items()}
    shades = (faults.rgb(each.get("background-color")) for each in reversed(looks))
    lines = (look.get(each, "none") for each in _STRIKING)
    return faults.of_appearance(
        text,
        is_hidden=look.get("display") in ("none", "condition")
        or look.get("cell-protect") == "hidden-and-protected",
        is_struck=any(each != "none" for each in lines),
        colour=faults.rgb(look.get("color")),
        background=next(filter(None, shades), ""),
        points=points(look.get("font-size", "")),
        scale=look.get("text-scale", ""),
        font=look.get("font-family") or look.get("font-name", ""),
    )


class Counter:
    """One automatic list, which may run through many cells."""

    def __init__(self) -> None:
        self._counts: list[int] = []

    def count(self, style: Element | None, depth: int, restart: str | None) -> str | None:
        """The next number at this depth, from 1: empty if none is shown, None if it is unknown."""
        if style is None or not 1 <= depth <= 10:
            return None
        levels = [style.find(f"*[@level='{each}']") for each in range(1, depth + 1)]
        starts = [1 if each is None else int(each.get("start-value", "1")) for each in levels]
        is_running = len(self._counts) >= depth
        counts = self._counts = [*self._counts, *starts[len(self._counts) :]][:depth]
        counts[-1] = int(restart) if restart else counts[-1] + is_running
        if (level := levels[-1]) is None or not level.get("num-format"):
            return ""
        numerals = [
            numeral(count, "" if each is None else each.get("num-format", "").partition(",")[0])
            for count, each in zip(counts, levels, strict=True)
        ]
        if pattern := level.get("num-list-format"):
            parts = re.split("%([0-9]+)%", pattern[:100])
        else:
            shown = range(1, depth + 1)[-int(level.get("display-levels", "1")) :]
            parts = [part for each in shown for part in (".", str(each))]
            parts = [level.get("num-prefix", "")[:50], *parts[1:], level.get("num-suffix", "")[:50]]
        for position in range(1, len(parts), 2):
            if not (text := next(iter(numerals[int(parts[position]) - 1 :]), None)):
                return None
            parts[position] = text
        return "".join(parts).strip()
