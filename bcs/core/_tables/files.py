"""Reading the tables of a file, in the format that its name calls for."""

from pathlib import PurePath

from django.utils.translation import gettext as _

from bcs.core._tables import delimited, opendocument, word
from bcs.core._tables.cells import BadFile, Grid, require_small

FORMATS = ("docx", "xlsx", "odt", "ods", "csv")
DOCUMENTS = ("docx", "odt")  # in which a table may be cut in two by a page or a heading
_ALIASES = {"yml": "yaml", "tsv": "csv", "txt": "csv"}
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also a newer file, once it has a password


def format_of(name: str) -> str:
    suffix = PurePath(name).suffix.lower().lstrip(".")
    return _ALIASES.get(suffix, suffix)


def require_readable(name: str, data: bytes) -> None:
    require_small(len(data))
    kind = format_of(name)
    if kind in ("doc", "xls", "rtf") or data.startswith(_OLD_OFFICE):
        raise BadFile(
            _(
                "This format cannot be read. Open the file, choose File, Save As, and save it "
                "without a password as a Word document (.docx) or an Excel workbook (.xlsx)."
            )
        )
    if kind in ("csv", "yaml") and data.startswith(b"PK\x03\x04"):
        raise BadFile(_("This is an office file. Its name must end in .docx, .xlsx, .odt or .ods."))


def read_tables(
    name: str, data: bytes, is_header: delimited.IsHeader, scale: int = 1
) -> list[Grid]:
    """`is_header` helps to find a CSV file's separator. The name must be of one of the FORMATS.

    A spreadsheet may have `scale` times the usual rows.
    """
    require_readable(name, data)
    match format_of(name):
        case "docx":
            return word.read(data)
        case "odt" | "ods":
            return opendocument.read(data, scale)
        case "xlsx":
            from bcs.core._tables import excel  # openpyxl is large, and most workers never need it

            return excel.read(data, scale)
    return delimited.read(data, is_header, scale)
