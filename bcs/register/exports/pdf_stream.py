"""Joining PDFs into one as they are made, keeping only a few numbers of each.

PDF libraries hold the whole document until it is saved. `renumber` runs in the printing worker,
so this module imports nothing of Django.
"""

from array import array
from dataclasses import dataclass
from io import BytesIO
from typing import Any

_CATALOG, _PAGES = 1, 2  # the objects that are written last


@dataclass(frozen=True)
class Part:
    body: bytes
    offsets: list[int]  # of its objects in `body`, in the order of their numbers
    pages: list[int]


def renumber(pdf: bytes, first: int) -> Part:
    """The pages of a WeasyPrint PDF and all that they use, as objects numbered from `first`."""
    # Imported here, so that the server need not load it.
    from pyhanko.pdf_utils import generic as half_typed
    from pyhanko.pdf_utils.reader import PdfFileReader

    generic: Any = half_typed
    tree: Any = PdfFileReader(BytesIO(pdf)).root.raw_get("/Pages")
    numbers = {tree.idnum: _PAGES}
    queue: list[Any] = []

    def moved(value: Any) -> Any:
        if isinstance(value, generic.IndirectObject):
            if value.idnum not in numbers:
                numbers[value.idnum] = first + len(queue)
                queue.append(value.get_object())
            return generic.IndirectObject(numbers[value.idnum], 0, None)
        if isinstance(value, generic.ArrayObject):
            return generic.ArrayObject(moved(each) for each in list.__iter__(value))
        if isinstance(value, generic.DictionaryObject):
            entries = {key: moved(value.raw_get(key)) for key in value}
            if isinstance(value, generic.StreamObject):
                return generic.StreamObject(entries, encoded_data=value.encoded_data)
            return generic.DictionaryObject(entries)
        return value

    pages = [page.idnum for page in list.__iter__(moved(tree.get_object().raw_get("/Kids")))]
    body, offsets = BytesIO(), []
    for number, value in enumerate(queue, first):  # the queue grows meanwhile
        offsets.append(body.tell())
        body.write(b"%d 0 obj\n" % number)
        moved(value).write_to_stream(body)
        body.write(b"\nendobj\n")
    return Part(body.getvalue(), offsets, pages)


class Joiner:
    def __init__(self) -> None:
        self._length = 0
        self._offsets = array("Q", [0, 0])
        self._pages = array("Q")

    @property
    def next_number(self) -> int:
        return len(self._offsets) + 1

    def add(self, part: Part) -> bytes:
        header = b"" if self._length else b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"
        self._offsets.extend(self._length + len(header) + offset for offset in part.offsets)
        self._pages.extend(part.pages)
        self._length += len(header) + len(part.body)
        return header + part.body

    def finish(self) -> bytes:
        kids = b" ".join(b"%d 0 R" % page for page in self._pages)
        end = b""
        for number, content in (
            (_CATALOG, b"/Type /Catalog /Pages %d 0 R" % _PAGES),
            (_PAGES, b"/Type /Pages /Count %d /Kids [%b]" % (len(self._pages), kids)),
        ):
            self._offsets[number - 1] = self._length + len(end)
            end += b"%d 0 obj\n<< %b >>\nendobj\n" % (number, content)
        return b"".join(
            [
                end,
                b"xref\n0 %d\n0000000000 65535 f \n" % self.next_number,
                *(b"%010d 00000 n \n" % offset for offset in self._offsets),
                b"trailer\n<< /Size %d /Root %d 0 R >>\n" % (self.next_number, _CATALOG),
                b"startxref\n%d\n%%%%EOF\n" % (self._length + len(end)),
            ]
        )
