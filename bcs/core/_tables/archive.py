"""What all office files have in common: they are zip archives of XML, read here piece by piece."""

import io
import posixpath
import warnings
import zipfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from django.utils.translation import gettext as _

from bcs.core._tables.cells import MAX_UNPACKED_BYTES, BadFile, too_complex

_MAX_PARTS = 2000
_MAX_ELEMENTS = 2_000_000  # in the file
_MAX_HELD = 150_000  # elements and attributes in one piece
_MAX_DEPTH = 100
_MAX_NAMES = 5000
_MAX_TAG_BYTES = 2**20
_CHUNK_BYTES = 2**16


@contextmanager
def unpacking(data: bytes) -> Iterator[None]:
    """Refuse a zip bomb by its declared sizes, past which `zipfile` never inflates."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            detail = _("The file unpacks to more than %(megabytes)s MB.")
            raise BadFile(detail % {"megabytes": MAX_UNPACKED_BYTES // 2**20})
        if {part.compress_type for part in parts} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise ValueError("zipfile unpacks other methods without a bound")
        with warnings.catch_warnings(action="ignore"):
            yield
    except BadFile:
        raise
    except Exception as error:  # anything at all may be wrong in a damaged file
        detail = _("The file is damaged, or is not what its name says. Open it and save it again.")
        raise BadFile(detail) from error


class Piece(NamedTuple):
    element: Element
    ancestors: Sequence[Element]  # from the root down, with their attributes but no children


class Relation(NamedTuple):
    id: str
    kind: str
    part: str


class Archive:
    """Use it inside `unpacking`. Tags and attributes lose their namespace."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._names = {name.lower(): name for name in self._zip.namelist()}
        self._elements = self._bytes = 0

    def has(self, part: str) -> bool:
        return part.lower() in self._names

    def pieces(self, part: str, tags: Collection[str] | None, root: str = "") -> Iterator[Piece]:
        """The outermost elements with these tags, in order. Nothing else is kept in memory."""
        cutter = _Cutter(tags, root)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = cutter.start, cutter.end
        parser.CharacterDataHandler = cutter.text
        parser.StartDoctypeDeclHandler = _refuse_entities
        with self._zip.open(self._names[part.lower()]) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                parser.Parse(chunk)
                self._elements += cutter.elements
                self._bytes += len(chunk)  # again, for a part that is named again
                if (
                    self._elements > _MAX_ELEMENTS
                    or self._bytes > 2 * MAX_UNPACKED_BYTES
                    or stream.tell() - parser.CurrentByteIndex > _MAX_TAG_BYTES
                ):
                    raise too_complex()
                yield from cutter.take()
        parser.Parse(b"", True)
        yield from cutter.take()

    def whole(self, part: str) -> Element:
        """A small part. One that is not named has no children."""
        return next(self.pieces(part, None)).element if part else Element("")

    def relations(self, part: str = "") -> list[Relation]:
        """The parts that a part of a Word or Excel file refers to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return [
            Relation(
                each.get("Id", ""),
                each.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, each.get("Target", "")))[1:],
            )
            for each in self.whole(listing if self.has(listing) else "")
        ]

    def related(self, part: str, kind: str) -> str:
        return next((each.part for each in self.relations(part) if each.kind == kind), "")


def _refuse_entities(*_declaration: object) -> None:
    raise ValueError("A document type could declare entities that fill the memory")


class _LocalNames(dict[str, str]):
    def __missing__(self, name: str) -> str:
        if len(self) > _MAX_NAMES:
            raise too_complex()
        self[name] = "xmlns" if name.startswith("xmlns") else name.rpartition(":")[2]
        return self[name]


class _Cutter:
    def __init__(self, tags: Collection[str] | None, root: str) -> None:
        self.elements = 0
        self._tags, self._root = tags, root
        self._names = _LocalNames()
        self._ancestors: list[Element] = []
        self._builder: TreeBuilder | None = None
        self._depth = self._held = 0
        self._finished: list[Piece] = []

    def start(self, name: str, given: dict[str, str]) -> None:
        names = self._names
        tag = names[name]
        attributes = {names[key]: value for key, value in given.items()} if given else given
        if not self._depth and self._root not in ("", tag):
            raise ValueError(tag)
        self.elements += 1
        self._depth += 1
        if self._builder is None and (self._tags is None or tag in self._tags):
            self._builder, self._held = TreeBuilder(), 0
        if self._builder is None:
            self._ancestors.append(Element(tag, attributes))
        else:
            self._held += 1 + len(attributes)
            self._builder.start(tag, attributes)
        if self._depth > _MAX_DEPTH or self._held > _MAX_HELD:
            raise too_complex()

    def text(self, text: str) -> None:
        if self._builder is not None:
            self._builder.data(text)

    def end(self, name: str) -> None:
        self._depth -= 1
        if self._builder is None:
            self._ancestors.pop()
            return
        element = self._builder.end(self._names[name])
        if self._depth == len(self._ancestors):
            self._finished.append(Piece(element, tuple(self._ancestors)))
            self._builder = None

    def take(self) -> list[Piece]:
        finished, self._finished, self.elements = self._finished, [], 0
        return finished


def value(element: Element | None, path: str, attribute: str = "val") -> str:
    found = None if element is None else element.find(path)
    return "" if found is None else found.get(attribute, "")


def is_true(text: str | None) -> bool:
    return (text or "").lower() in ("1", "true", "on")


def is_on(element: Element | None) -> bool:
    """A switch such as <strike/>, which is on unless its value says otherwise."""
    return element is not None and element.get("val", "").lower() not in ("0", "false", "off")


def within(element: Element, tags: Collection[str], *above: Element) -> Iterator[Piece]:
    """The outermost descendants with these tags, through whatever wraps them."""
    for child in element:
        if child.tag in tags:
            yield Piece(child, above)
        elif child.tag != "Fallback":  # the same again, for older programs
            yield from within(child, tags, *above, child)
