"""How a cell of an Excel workbook looks, and what its number format shows."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element

from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.styles.numbers import BUILTIN_FORMATS

from bcs.core._tables import faults
from bcs.core._tables.archive import Archive, is_on, is_true, value
from bcs.core._tables.cells import too_complex

_THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
_MAX_RECORDS = 150_000  # Excel's own limit is 65,490 cell formats
_LONGEST_FORMAT = 255
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|.', re.IGNORECASE)
_FORMAT_COLOURS = {"[white]": "FFFFFF", "[color2]": "FFFFFF", "[black]": "000000"}


@dataclass(frozen=True, slots=True)
class Font:
    is_struck: bool = False
    colour: str = faults.BLACK
    points: float | None = None
    name: str = ""

    def fault(self, text: str, background: str, colour: str = "") -> str:
        return faults.of_appearance(
            text,
            is_struck=self.is_struck,
            colour=colour or self.colour,
            background=background,
            points=self.points,
            font=self.name,
        )


@dataclass(frozen=True, slots=True)
class Style:
    font: Font
    fill: str = ""
    format: str = "General"
    is_crossed: bool = False  # by a diagonal border


@dataclass(frozen=True, slots=True)
class Overlay:
    """What a conditional format or a table style lays over a cell's own style."""

    hides: bool = False
    colour: str = ""
    fill: str = ""

    def conceals(self, style: Style) -> bool:
        colour, fill = self.colour or style.font.colour, self.fill or style.fill
        return self.hides or bool(faults.of_appearance("?", colour=colour, background=fill))


class Styles:
    def __init__(self, archive: Archive, workbook: str) -> None:
        theme = archive.whole(archive.related(workbook, "theme"))
        self._theme = [
            value(each, "srgbClr") or value(each, "sysClr", "lastClr")
            for each in (theme.find(f".//clrScheme/{name}") for name in _THEME)
        ]
        self._theme[:2] = self._theme[0] or faults.WHITE, self._theme[1] or faults.BLACK
        self._palette = list(COLOR_INDEX)
        self._formats = dict(BUILTIN_FORMATS)
        self._fonts: list[Font] = []
        self._fills: list[str] = []
        self._crossed: list[bool] = []  # for each border
        self._named: list[tuple[int, ...]] = []
        self.cells: list[Style] = []
        self.overlays: list[Overlay] = []
        self.of_tables: dict[str, list[int]] = defaultdict(list)  # the overlays of each style
        if part := archive.related(workbook, "styles"):
            for palette, _ancestors in archive.pieces(part, {"indexedColors"}):  # it comes last
                self._palette = [each.get("rgb", "") for each in palette]
            tags = {"numFmt", "font", "fill", "border", "xf", "dxf", "tableStyleElement"}
            for count, (element, ancestors) in enumerate(archive.pieces(part, tags)):
                if count > _MAX_RECORDS:
                    raise too_complex()
                self._take(element, ancestors[-1])
        self.cells = self.cells or [Style(Font())]

    def _take(self, element: Element, parent: Element) -> None:
        match parent.tag:
            case "numFmts":
                self._formats[int(element.get("numFmtId", ""))] = element.get("formatCode", "")
            case "fonts":
                self._fonts.append(self.font(element))
            case "fills":
                pattern = value(element, "patternFill", "patternType")
                shade = element.find("patternFill/fgColor" if pattern == "solid" else ".//color")
                is_plain = pattern == "solid" and element.find("patternFill/*") is None
                self._fills.append(faults.BLACK if is_plain else self._colour(shade))
            case "borders":
                has_line = value(element, "diagonal", "style") not in ("", "none")
                ways = (element.get(each) for each in ("diagonalUp", "diagonalDown"))
                self._crossed.append(has_line and any(map(is_true, ways)))
            case "cellStyleXfs":
                self._named.append(_parts_of(element))
            case "cellXfs":
                self.cells.append(self._style(element))
            case "dxfs" if element.tag == "dxf":
                self.overlays.append(self.overlay(element))
            case "tableStyle" if "dxfId" in element.attrib:
                self.of_tables[parent.get("name", "")].append(int(element.get("dxfId", "")))

    def _style(self, element: Element) -> Style:
        """What a cell format does not set itself comes from its named style."""
        named = self._named[int(element.get("xfId", "0")) :][:1] or [(0, 0, 0, 0)]
        applied = (
            is_true(element.get(f"apply{each}"))
            for each in ("Font", "Fill", "NumberFormat", "Border")
        )
        font, fill, code, border = (
            own if own or is_applied else inherited
            for own, inherited, is_applied in zip(
                _parts_of(element), named[0], applied, strict=True
            )
        )
        return Style(
            self._fonts[font] if self._fonts else Font(),
            self._fills[fill] if self._fills else "",
            self._formats.get(code, "General")[:_LONGEST_FORMAT],
            any(self._crossed[border:][:1]),
        )

    def font(self, element: Element) -> Font:
        """From a font, or from a run's properties."""
        size = value(element, "sz")
        return Font(
            is_on(element.find("strike")),
            self._colour(element.find("color")) or faults.BLACK,
            float(size) if size else None,
            value(element, "name") or value(element, "rFont"),
        )

    def overlay(self, element: Element) -> Overlay:
        code = value(element, "numFmt", "formatCode")[:_LONGEST_FORMAT]
        is_replaced = bool(code) and any(shown(each, code)[0] is None for each in ("a", 1.0))
        return Overlay(
            is_on(element.find("font/strike")) or is_replaced,
            self._colour(element.find("font/color")),
            self._colour(element.find("fill//bgColor"))
            or self._colour(element.find("fill//fgColor")),
        )

    def _colour(self, element: Element | None) -> str:
        if element is None:
            return ""
        colour = element.get("rgb")
        for attribute, colours in (("indexed", self._palette), ("theme", self._theme)):
            if attribute in element.attrib:
                colour = "".join(colours[int(element.get(attribute, "")) :][:1])
        tint = min(max(float(element.get("tint", "0")), -1), 1)
        towards = 255 if tint > 0 else 0
        channels = bytes.fromhex(faults.rgb(colour))
        return bytes(round(each + (towards - each) * abs(tint)) for each in channels).hex().upper()


def _parts_of(element: Element) -> tuple[int, ...]:
    return tuple(
        int(element.get(each, "0")) for each in ("fontId", "fillId", "numFmtId", "borderId")
    )


def shown(content: str | float, code: str) -> tuple[str | None, str]:
    """What a number format makes of a value, and in which colour. None if that is not known."""
    sections = _sections(code or "General")
    if isinstance(content, str):
        if len(sections) < 4 and "@" not in sections[-1]:
            return content, ""
        tokens = sections[-1]
    elif any(re.match(r"\[[<>=]", each) for section in sections for each in section):
        return None, ""
    else:
        index = 1 if content < 0 else 2 if content == 0 else 0
        has_own = index < len(sections) and "@" not in sections[index]
        tokens, content = (sections[index], abs(content)) if has_own else (sections[0], content)
    colour = next(filter(None, (_FORMAT_COLOURS.get(each.lower()) for each in tokens)), "")
    tokens = tuple(each for each in tokens if each[0] not in "[_*")
    places = [n for n, each in enumerate(tokens) if each.lower() in ("0", "#", "?", "@", "general")]
    if not places:
        return None, colour
    before, pattern, after = (
        "".join(each.strip('"') if each[0] == '"' else each.removeprefix("\\") for each in part)
        for part in (
            tokens[: places[0]],
            tokens[places[0] : places[-1] + 1],
            tokens[places[-1] + 1 :],
        )
    )
    text = content if isinstance(content, str) else _number(content, pattern)
    if text is None or "%" in after or (isinstance(content, str) and pattern != "@"):
        return (text if pattern.lower() == "general" and "%" not in after else None), colour
    return f"{before.lstrip()}{text}{after.rstrip()}", colour


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[str, ...]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [tuple(each) for each in sections]


def _number(number: float, pattern: str) -> str | None:
    """007 and 1.10, as the sheet shows them."""
    if pattern.lower() in ("general", "@"):
        return f"{number:.15g}"
    if not (found := re.fullmatch(r"[#?, ]*(0*)(?:\.(0*)([#?]*))?", pattern)):
        return None
    least, optional = len(found[2] or ""), len(found[3] or "")
    whole, _point, decimals = f"{number:.{least + optional}f}".partition(".")
    decimals = decimals.rstrip("0").ljust(least, "0")
    return whole.zfill(len(found[1])) + (decimals and f".{decimals}")
