"""The typeface of every document."""

from importlib.resources import files
from pathlib import Path

FAMILY = "Source Sans Pro"

_FOLDER = Path(str(files("font_source_sans_pro"))) / "files"
FACES = {
    (400, "normal"): _FOLDER / "SourceSansPro-Regular.ttf",
    (400, "italic"): _FOLDER / "SourceSansPro-It.ttf",
    (600, "normal"): _FOLDER / "SourceSansPro-Semibold.ttf",
    (700, "normal"): _FOLDER / "SourceSansPro-Bold.ttf",
    (700, "italic"): _FOLDER / "SourceSansPro-BoldIt.ttf",
}

STYLESHEET = f'html {{ font-family: "{FAMILY}" }}' + "".join(
    f'@font-face {{ font-family: "{FAMILY}"; font-weight: {weight}; font-style: {style};'
    f' src: url("{path.as_uri()}") }}'
    for (weight, style), path in FACES.items()
)
