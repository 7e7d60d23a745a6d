"""Reading and writing a catalogue in the format that a file's name calls for."""

from dataclasses import replace

from django.utils.translation import gettext as _

from bcs.catalogue._shapes import Document
from bcs.catalogue.documents import in_language_order, languages_of
from bcs.catalogue.exchange import delimited, fixture
from bcs.catalogue.exchange._layout import Choices
from bcs.catalogue.exchange.contents import BadFile, Contents
from bcs.catalogue.exchange.from_tables import scan
from bcs.catalogue.exchange.headers import Headers
from bcs.catalogue.exchange.to_tables import TITLES, one_table, two_tables
from bcs.core._tables import faults
from bcs.core._tables.files import DOCUMENTS, FORMATS, format_of, read_tables, require_readable
from bcs.network.models import Language


def installed_headers() -> Headers:
    return Headers(dict(Language.objects.values_list("code", "name")))


def read_file(name: str, data: bytes, choices: Choices | None = None) -> Contents:
    """Raises BadFile, or its subclass Unclear if the editor must choose the columns."""
    require_readable(name, data)
    kind = format_of(name)
    if kind == "yaml":
        if choices and choices.columns:
            raise BadFile(_("The file has no table %(number)s.") % {"number": min(choices.columns)})
        contents = fixture.read(data)
    elif kind in FORMATS:
        headers = installed_headers()
        grids = read_tables(name, data, headers.read)
        contents = scan(grids, headers, continued=kind in DOCUMENTS, choices=choices)
        ours = [faults.outside(title) for title in TITLES]  # an export's headings
        contents = replace(contents, notes=[each for each in contents.notes if each not in ours])
    else:
        raise BadFile(_("The file's name must end in .docx, .xlsx, .odt, .ods, .csv or .yaml."))
    if not contents.records:
        raise BadFile(_("The file holds no messages."), *contents.notes)
    return contents


def write_file(name: str, document: Document) -> bytes:
    from bcs.catalogue.exchange import word, workbook  # 13 MB that most workers never need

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
    raise BadFile(_("The file's name must end in .docx, .xlsx, .csv or .yaml."))
