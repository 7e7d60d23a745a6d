"""How a run of a Word document looks, once every style has had its say."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from bcs.core._tables import faults
from bcs.core._tables.archive import is_on, is_true, value

_MAX_INHERITANCE = 50
_LOOKS = {"firstRow": 0x20, "lastRow": 0x40, "firstColumn": 0x80, "lastColumn": 0x100}
_LOOKS |= {"noHBand": 0x200, "noVBand": 0x400}
_USUAL_LOOK = "04A0"
_HIGHLIGHTS = {
    "black": "000000",
    "white": "FFFFFF",
    "red": "FF0000",
    "green": "00FF00",
    "blue": "0000FF",
    "yellow": "FFFF00",
    "cyan": "00FFFF",
    "magenta": "FF00FF",
    "lightGray": "C0C0C0",
    "darkGray": "808080",
    "darkRed": "800000",
    "darkGreen": "008000",
    "darkBlue": "000080",
    "darkYellow": "808000",
    "darkCyan": "008080",
    "darkMagenta": "800080",
}

Layer = Sequence[Element]  # what holds properties, such as a style and those it is based on


@dataclass(frozen=True)
class Surroundings:
    """What a table cell gives to its text."""

    styles: Layer = ()
    background: str = ""
    is_crossed: bool = False  # by a diagonal border


def first(layer: Iterable[Element], path: str) -> Element | None:
    name, _slash, child = path.partition("/")
    for each in layer:  # in two steps, which is many times faster than a path
        if (properties := each.find(name)) is not None and (
            found := properties.find(child)
        ) is not None:
            return found
    return None


def _shade(shading: Element | None) -> str:
    if shading is None or shading.get("val") == "nil":
        return ""
    if shading.get("val") == "solid":
        return faults.rgb(shading.get("color")) or faults.BLACK
    return faults.rgb(shading.get("fill"))


class Styles:
    def __init__(self, root: Element) -> None:
        self.page_colour = ""
        self._by_id = {each.get("styleId", ""): each for each in root.findall("style")}
        self._usual = {
            each.get("type", ""): name
            for name, each in self._by_id.items()
            if is_true(each.get("default"))
        }
        self._defaults = root.findall("docDefaults/*")

    def chain(self, kind: str, name: str) -> list[Element]:
        """A style, then those that it is based on."""
        style = self._by_id.get(name, self._by_id.get(self._usual.get(kind, "-")))
        chain: list[Element] = []
        while style is not None and style not in chain and len(chain) < _MAX_INHERITANCE:
            chain.append(style)
            style = self._by_id.get(value(style, "basedOn"))
        return chain

    def of_paragraph(self, paragraph: Element) -> list[Element]:
        return self.chain("paragraph", value(paragraph.find("pPr"), "pStyle"))

    def of_cell(
        self, table: Element, row: Element, cell: Element, place: tuple[int, int], ends: set[str]
    ) -> Surroundings:
        """`table` is its tblPr, `place` counts from 0, and `ends` may have lastRow and lastCol."""
        chain = self.chain("table", value(table, "tblStyle"))
        parts = [each for style in chain for each in style.findall("tblStylePr")]
        regions = list(_regions(table, chain, place, ends)) if parts else []
        styles = [each for name in regions for each in parts if each.get("type") == name] + chain
        shadings = (
            first([cell], "tcPr/shd"),
            first(styles, "tcPr/shd"),
            first([row], "tblPrEx/shd"),
            table.find("shd"),
            first(styles, "tblPr/shd"),
        )
        borders = first([cell, *styles], "tcPr/tcBorders")
        lines = {value(borders, each) for each in ("tl2br", "tr2bl")} - {"", "nil", "none"}
        return Surroundings(styles, next(filter(None, map(_shade, shadings)), ""), bool(lines))

    def is_raised(self, run: Element) -> bool:
        of_run = self.chain("character", value(run.find("rPr"), "rStyle"))
        found = first([run, *of_run], "rPr/vertAlign")
        return found is not None and found.get("val") == "superscript"

    def fault(self, text: str, run: Element, paragraph: Element, around: Surroundings) -> str:
        """`run` is whatever holds the rPr."""
        of_paragraph = self.of_paragraph(paragraph)
        of_run = self.chain("character", value(run.find("rPr"), "rStyle"))
        layers = (of_run, of_paragraph, around.styles, self._defaults)
        holders = [run, *(each for layer in layers for each in layer)]

        def is_set(*names: str) -> bool:
            # Two styles that both set a switch may cancel out. Programs differ, so it counts.
            return any(
                is_on(own)
                if (own := first([run], f"rPr/{name}")) is not None
                else any(is_on(first(layer, f"rPr/{name}")) for layer in layers)
                for name in names
            )

        def setting(name: str, attribute: str = "val") -> str:
            found = first(holders, f"rPr/{name}")
            return "" if found is None else found.get(attribute, "")

        highlight = _HIGHLIGHTS.get(setting("highlight"), "")
        is_white = setting("color", "themeColor") in ("background1", "light1")
        is_plain_white = is_white and not setting("color", "themeShade")
        colour = faults.WHITE if is_plain_white else faults.rgb(setting("color"))
        size = setting("sz")
        fill = first(holders, "rPr/textFill")
        return faults.of_appearance(
            text,
            is_hidden=is_set("vanish", "webHidden", "specVanish")
            or (fill is not None and fill.find("noFill") is not None),
            is_struck=around.is_crossed or is_set("strike", "dstrike"),
            colour=colour or (highlight and faults.BLACK),
            background=highlight
            or _shade(first(holders, "rPr/shd"))
            or _shade(first([paragraph, *of_paragraph], "pPr/shd"))
            or around.background
            or self.page_colour,
            points=int(size) / 2 if size.isdigit() else None,
            scale=setting("w"),
            font=setting("rFonts", "ascii"),
        )


def _regions(table: Element, chain: Layer, place: tuple[int, int], ends: set[str]) -> Iterator[str]:
    """The parts of a table style that apply to a cell, the strongest first."""
    mask = int(value(table, "tblLook") or _USUAL_LOOK, 16)
    look = {
        name: is_true(given) if (given := value(table, "tblLook", name)) else bool(mask & bit)
        for name, bit in _LOOKS.items()
    }
    row, column = place
    rows = {
        "firstRow": row == 0 and look["firstRow"],
        "lastRow": "lastRow" in ends and look["lastRow"],
    }
    columns = {
        "firstCol": column == 0 and look["firstColumn"],
        "lastCol": "lastCol" in ends and look["lastColumn"],
    }
    for north_south, in_row in zip("ns", rows.values(), strict=True):
        for west_east, in_column in zip("we", columns.values(), strict=True):
            if in_row and in_column:
                yield f"{north_south}{west_east}Cell"
    yield from (name for name, applies in (rows | columns).items() if applies)
    for direction, kind, index, is_off in (
        ("Horz", "Row", row - look["firstRow"], look["noHBand"] or any(rows.values())),
        ("Vert", "Col", column - look["firstColumn"], look["noVBand"] or any(columns.values())),
    ):
        band = first(chain, f"tblPr/tblStyle{kind}BandSize")
        size = 1 if band is None else int(band.get("val", "1")) or 1
        if not is_off:
            yield f"band{index // size % 2 + 1}{direction}"
    yield "wholeTable"
