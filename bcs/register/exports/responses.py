from collections.abc import Iterator
from threading import BoundedSemaphore

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.network.models import Link
from bcs.register.exports.pdf import write_pdf
from bcs.register.exports.spreadsheets import write_csv, write_xlsx
from bcs.register.exports.tables import Table, table_of
from bcs.register.periods import Days

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
}
AT_ONCE = 4  # they take turns, so each further one slows the rest
_places = BoundedSemaphore(AT_ONCE)


def download(link: Link, days: Days, table: str, extension: str) -> StreamingHttpResponse:
    if extension == "pdf":
        return _as_file(write_pdf(link, days, table), link, days, table, extension)
    return spreadsheet(table_of(link, days, table), link, days, table, extension)


def spreadsheet(
    content: Table, link: Link, days: Days, table: str, extension: str
) -> StreamingHttpResponse:
    chunks = (write_csv if extension == "csv" else write_xlsx)(content)
    return _as_file(chunks, link, days, table, extension)


def _as_file(
    chunks: Iterator[bytes], link: Link, days: Days, table: str, extension: str
) -> StreamingHttpResponse:
    # Any beginning of a CSV file is a valid file. The other two cannot be opened without their end.
    cut_short = _("INCOMPLETE: this export failed here. Export it again.")
    on_failure = f'"{cut_short}"\r\n'.encode() if extension == "csv" else b""
    dates = "_".join(day.isoformat() for day in dict.fromkeys((days.first, days.last)))
    name = f"{link.slug}_{table}_{dates}.{extension}"
    return streamed(chunks, CONTENT_TYPES[extension], name, on_failure)


def streamed(
    chunks: Iterator[bytes], content_type: str, name: str, on_failure: bytes
) -> StreamingHttpResponse:
    stream = _admitted(chunks, on_failure)
    next(stream)  # up to here, a failure can still be answered with a page that explains it
    response = StreamingHttpResponse(stream, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    response["X-Accel-Buffering"] = "no"
    return response


def _admitted(chunks: Iterator[bytes], on_failure: bytes) -> Iterator[bytes]:
    if not _places.acquire(blocking=False):
        detail = _("Several exports are running. Try again when one has finished.")
        raise Rejected(429, "too_many_exports", detail)
    try:
        first = next(chunks)
        yield b""
        yield first
        try:
            yield from chunks
        except Exception:
            yield on_failure
            raise
    finally:
        _places.release()
