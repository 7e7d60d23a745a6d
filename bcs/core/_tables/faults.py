"""Why a cell may not hold what its author sees. Every format uses the same reasons."""

import re
from functools import lru_cache

from django.utils.translation import gettext as _

from bcs.core._tables.cells import BadFile

WHITE, BLACK = "FFFFFF", "000000"
BLANK = "……"  # stands for a line to write on that is drawn, not typed
_SMALLEST_POINTS, _USUAL_POINTS = 3, 10
_LEAST_CONTRAST = 1.25  # as WCAG measures it; yellow on white has 1.07
_SYMBOL_FONT = re.compile(r"'?(symbol|wingdings.*|webdings|(itc )?zapf ?dingbats)'?", re.IGNORECASE)


def of_appearance(
    text: str,
    *,
    is_hidden: bool = False,
    is_struck: bool = False,
    colour: str = "",
    background: str = "",
    points: float | None = None,
    scale: str = "",
    font: str = "",
) -> str:
    """Colours are RRGGBB. Without one, the text adapts to its background, which is white.

    `scale` is the letters' width in per cent.
    """
    if re.fullmatch("[0-9]{1,2}%?", scale):
        points = (points or _USUAL_POINTS) * int(scale.rstrip("%")) / 100
    if not text.strip():
        return hidden() if is_hidden and text else ""  # a hidden space joins two words
    if is_hidden or (points is not None and points < _SMALLEST_POINTS):
        return hidden()
    if is_struck:
        return struck()
    if colour and _contrast(colour, background or WHITE) < _LEAST_CONTRAST:
        return _("This cell has words in the colour of their background. Delete or recolour them.")
    if _SYMBOL_FONT.fullmatch(font) and re.search(r"[^\s0-9.,:;!?()+=/%_]", text):
        return symbol()
    return ""


def rgb(value: str | None) -> str:
    """RRGGBB from #rrggbb or AARRGGBB. Empty for `auto`, `transparent` and the like."""
    found = re.fullmatch(r"#?(?:[0-9A-F]{2})?([0-9A-F]{6})", (value or "").upper())
    return found[1] if found else ""


@lru_cache(maxsize=256)
def _contrast(one: str, other: str) -> float:
    darker, lighter = sorted(_luminance(each) + 0.05 for each in (one, other))
    return lighter / darker


def _luminance(colour: str) -> float:
    red, green, blue = (float((each / 255) ** 2.2) for each in bytes.fromhex(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def hidden() -> str:
    return _("This cell has hidden text. Delete it, or make it visible.")


def struck() -> str:
    return _("This cell has words struck out. Delete or restore them first.")


def in_hidden_line() -> str:
    return _("This cell is in a hidden row or column. Delete that, or make it visible.")


def tracked() -> str:
    return _("This cell has tracked changes. Accept or reject them first.")


def tracked_file(where: str) -> BadFile:
    detail = _("The file has tracked changes. Accept or reject them, and switch tracking off.")
    return BadFile(f"{where}: {detail}" if where else detail)


def conditional() -> str:
    return _("Conditional formatting or a table style may strike out or hide this cell. Remove it.")


def reformatted() -> str:
    return _("This cell's format shows something other than it holds. Format it as text.")


def no_result() -> str:
    return _("This is a formula without a result. Type the text.")


def computed() -> str:
    return _(
        "This cell has a form control or an automatic text that cannot be read. Type the text."
    )


def embedded() -> str:
    return _("This cell holds a table, text box, picture or equation. Type its text in the cell.")


def symbol() -> str:
    return _("This cell has a character from a symbol font. Type it in an ordinary font.")


def unknown_number() -> str:
    return _("This cell's automatic number cannot be worked out. Type the number.")


def left_out(name: str) -> str:
    return _("Left out, being hidden: %(name)s") % {"name": name}


def outside(text: str) -> str:
    return _("Left out, being outside the tables: “%(text)s”") % {"text": text}


def drawings(sheet: str) -> str:
    return _("Text boxes and pictures are not read: %(name)s") % {"name": sheet}
