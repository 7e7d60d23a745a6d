"""Reading and writing a catalogue in the format that a file's name calls for."""

from pathlib import PurePath

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document
from bcs.catalogue.documents import in_language_order, languages_of
from bcs.catalogue.exchange import delimited, fixture
from bcs.catalogue.exchange.contents import MAX_FILE_BYTES, BadFile, Contents
from bcs.catalogue.exchange.from_tables import scan
from bcs.catalogue.exchange.headers import Headers
from bcs.catalogue.exchange.to_tables import one_table, two_tables
from bcs.network.models import Language

_ALIASES = {"yml": "yaml", "tsv": "csv", "txt": "csv"}
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also a newer file, once it has a password


def format_of(name: str) -> str:
    suffix = PurePath(name).suffix.lower().lstrip(".")
    return _ALIASES.get(suffix, suffix)


def read_file(name: str, data: bytes) -> Contents:
    from bcs.catalogue.exchange import word, workbook  # 13 MB that most workers never need

    require_small(len(data))
    kind = format_of(name)
    if kind in ("doc", "xls", "odt", "ods", "rtf") or data.startswith(_OLD_OFFICE):
        raise BadFile(
            _(
                "This format cannot be read. Open the file, choose File, Save As, and save it "
                "without a password as a Word document (.docx) or an Excel workbook (.xlsx)."
            )
        )
    if kind in ("csv", "yaml") and data.startswith(b"PK\x03\x04"):
        raise BadFile(_("This is a Word or Excel file. Its name must end in .docx or .xlsx."))
    headers = Headers(dict(Language.objects.values_list("code", "name")))
    match kind:
        case "yaml":
            contents = fixture.read(data)
        case "csv":
            contents = scan(delimited.read(data, headers), headers)
        case "xlsx":
            contents = scan(workbook.read(data), headers)
        case "docx":
            contents = scan(word.read(data), headers, continued=True)
        case _:
            raise _unknown_format()
    if not contents.records:
        raise BadFile(_("The file holds no messages."))
    return contents


def write_file(name: str, document: Document) -> bytes:
    from bcs.catalogue.exchange import word, workbook

    kind = format_of(name)
    if kind == "yaml":
        return fixture.write(document)
    # A language without texts yet gets its column too, for the translator to fill.
    installed = Language.objects.values_list("code", flat=True)
    languages = in_language_order([*installed, *languages_of(document)])
    match kind:
        case "csv":
            return delimited.write(one_table(document, languages))
        case "xlsx":
            return workbook.write(two_tables(document, languages))
        case "docx":
            return word.write(two_tables(document, languages, compact=True))
    raise _unknown_format()


def require_small(size: int) -> None:
    if size > MAX_FILE_BYTES:
        detail = _("The file is larger than %(megabytes)s MB.")
        raise BadFile(detail % {"megabytes": MAX_FILE_BYTES // 2**20})


def _unknown_format() -> BadFile:
    return BadFile(_("The file's name must end in .docx, .xlsx, .csv or .yaml."))
