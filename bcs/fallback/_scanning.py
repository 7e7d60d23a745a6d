"""Accounting for every page of an upload. Runs in a worker process, without Django."""

import io
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

from PIL import Image

from bcs.fallback._attachments import MAX_DEPTH, Document, unpacked
from bcs.fallback._pages import Page, embedded_in, pages_of
from bcs.fallback.qr_reader import is_pdf, read_codes
from bcs.fallback.scan_limits import MAX_PAGES, Flaw, ScannedPage, Seal, Undecodable
from bcs.fallback.signatures import seal_of

_PICTURE_SIDE = 1400  # enough to read a form's smallest print


def scan_files(files: Iterable[tuple[str, bytes]], seconds: float) -> list[ScannedPage]:
    """No page is begun after `seconds`, so that a slow one does not cost those before it."""
    deadline = time.monotonic() + seconds
    scanned: list[ScannedPage] = []
    left_out = 0
    for document in (each for file in files for each in _documents_in(Document(*file))):
        seal: Seal | None = None
        for page in pages_of(document.content):
            if len(scanned) == MAX_PAGES or (scanned and time.monotonic() > deadline):
                left_out += 1
                continue
            read = _scan(page, ScannedPage(document.name, document.mail_text))
            if read.payloads and is_pdf(document.content):
                seal = seal or seal_of(document.content)
                read = replace(read, seal=seal)
            scanned.append(read)
    if left_out:
        flaw: Flaw = "too_many_pages" if len(scanned) == MAX_PAGES else "too_slow"
        scanned.append(ScannedPage("", flaw=flaw, count=left_out))
    return scanned


def _documents_in(file: Document, depth: int = 0) -> Iterator[Document]:
    for document in unpacked(file):
        yield document
        for name, content in embedded_in(document.content):
            inner = Document(f"{document.name} › {name}", content if depth < MAX_DEPTH else b"")
            yield from _documents_in(inner, depth + 1)


def _scan(page: Page, blank: ScannedPage) -> ScannedPage:
    try:
        picture = page()
        codes, holds_more = read_codes(picture)
    except Undecodable as error:
        return replace(blank, flaw=error.args[0])
    except Exception:  # each decoder has its own ways to fail on a damaged page
        return replace(blank, flaw="not_a_form")
    payloads = tuple(code.payload for code in codes if code.payload)
    return replace(blank, payloads=payloads, holds_more=holds_more, jpeg=_jpeg_of(picture))


def _jpeg_of(picture: Image.Image) -> bytes:
    picture.thumbnail((_PICTURE_SIDE, _PICTURE_SIDE), Image.Resampling.BILINEAR)
    picture.info.clear()
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=55)
    return file.getvalue()
