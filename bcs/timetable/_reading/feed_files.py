"""The files of a GTFS feed, in a zip or a folder, read row by row."""

import csv
import io
import zipfile
import zlib
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from django.utils.translation import gettext as _

from bcs.core._precedence import give_way
from bcs.core._tables.cells import BadFile, refuse, row_place
from bcs.core._tables.decoding import encoding_of
from bcs.timetable._reading.result import BadValue, listed, quoted
from bcs.timetable._reading.table import too_many_values

MAX_FEED_BYTES = 500 * 2**20  # as a zip
MAX_UNPACKED_BYTES = 4000 * 2**20  # the largest national feeds have about 3000 MB
_MAX_RATIO = 100  # feeds shrink to between a fifth and a thirtieth
_SMALL_BYTES = 10 * 2**20  # harmless at any ratio
_MAX_LISTING_BYTES = 2**20
_MAX_KEPT = 1000  # characters of one row
_BLOCK = 2**16
_REQUIRED = ("agency.txt", "stops.txt", "routes.txt", "trips.txt", "stop_times.txt")
CALENDARS = ("calendar.txt", "calendar_dates.txt")
_READ = (*_REQUIRED, *CALENDARS, "frequencies.txt")


class _Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


def problem(file: str, row: int, cause: object) -> str:
    return f"{row_place(file, row)}: {cause}"


def invalid(column: str, text: str) -> BadValue:
    cause = _("“%(text)s” is not a valid value of %(column)s.")
    return BadValue(cause % {"text": quoted(text), "column": column})


def given_twice(column: str, text: str) -> str:
    cause = _("An earlier row has the same %(column)s, “%(text)s”, with other values.")
    return cause % {"text": quoted(text), "column": column}


def unknown(column: str, text: str, file: str) -> str:
    cause = _("%(column)s “%(text)s” is not in %(name)s.")
    return cause % {"column": column, "text": quoted(text), "name": file}


def too_large(file: str) -> BadFile:
    return BadFile(_("%(name)s has more rows than can be imported.") % {"name": file})


class FeedFiles:
    def __init__(self, members: dict[str, _Member], progress: Callable[[float], None]) -> None:
        self._members, self._progress = members, progress
        self._read = dict.fromkeys(members, 0)
        self._total = sum(member.size for member in members.values())
        self._percent = -1
        self.empty: list[str] = []  # optional files that lack even their headings

    def rows(
        self,
        name: str,
        required: Sequence[str],
        optional: Sequence[str] = (),
        *,
        only: Container[str] | None = None,
        skip: Container[str] = frozenset(),
    ) -> Iterator[tuple[int, list[str]]]:
        """Each row's number and these columns. `only` and `skip` choose by the first of them."""
        if name not in self._members:
            return
        lines = chain.from_iterable(self._blocks(name))
        before, heading = next(((n, line) for n, line in enumerate(lines) if line.strip()), (0, ""))
        if not heading and name not in _REQUIRED:
            self.empty.append(name)
            return
        delimiter = max(",;\t", key=heading.count)  # a spreadsheet may have saved it
        reader = csv.reader(
            chain([heading], lines), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        number = before
        try:
            header = [each.strip().lower() for each in next(reader, [])]
            _require_columns(header, required, optional, row_place(name, before + 1))
            width = len(header)
            indexes = [header.index(n) if n in header else width for n in (*required, *optional)]
            key, padding = indexes[0], [""] * (width + 1)
            for number, row in enumerate(reader, before + 2):
                # A million rows pass here, and nearly all go no further.
                try:
                    if row[key] in skip or (only is not None and row[key].strip() not in only):
                        continue
                except IndexError:
                    pass
                if len(row) > width and "".join(row[width:]).strip():
                    raise BadFile(problem(name, number, too_many_values()))
                row += padding
                values = [row[index].strip() for index in indexes]
                if (length := len("".join(values))) > _MAX_KEPT:
                    raise _too_long(name)
                if length or "".join(row).strip():
                    yield number, values
        except csv.Error:
            cause = _("A quotation mark is not closed, or stands in the middle of a quoted cell.")
            raise BadFile(problem(name, max(number, before + 1) + 1, cause)) from None

    def _blocks(self, name: str) -> Iterator[io.StringIO]:
        """Whole lines, so that neither a file nor one endless line can fill the memory."""
        with _reading_zip(), self._members[name].open() as stream:
            start = stream.read(_BLOCK)
            stream.seek(0)
            encoding = encoding_of(start.rpartition(b"\n")[0] or start)
            text = io.TextIOWrapper(stream, encoding, errors="replace", newline="")
            while block := text.read(_BLOCK):
                if len(rest := text.readline(_BLOCK)) == _BLOCK:
                    raise _too_long(name)
                yield io.StringIO(block + rest, newline="")
                self._advance(name, stream.tell())

    def _advance(self, name: str, position: int) -> None:
        give_way()
        self._read[name] = max(self._read[name], position)
        percent = min(100 * sum(self._read.values()) // max(self._total, 1), 99)
        if percent > self._percent:
            self._percent = percent
            self._progress(percent / 100)


def _too_long(name: str) -> BadFile:
    return BadFile(_("%(name)s has a row that is too long.") % {"name": name})


def _require_columns(
    header: Sequence[str], required: Sequence[str], optional: Sequence[str], place: str
) -> None:
    if missing := [column for column in required if column not in header]:
        cause = _("These columns are missing: %(list)s") % {"list": listed(missing)}
        raise BadFile(f"{place}: {cause}")
    cause = _("The columns “%(first)s” and “%(second)s” mean the same. Remove one.")
    twice = (column for column in (*required, *optional) if header.count(column) > 1)
    refuse(f"{place}: {cause % {'first': column, 'second': column}}" for column in twice)


@contextmanager
def opened(path: Path, progress: Callable[[float], None]) -> Iterator[FeedFiles]:
    with ExitStack() as stack:
        found = _in_folder(path) if path.is_dir() else _in_zip(path, stack)
        found = [each for each in found if each[0].name.lower() in _READ]
        members = {name.name.lower(): member for name, member in found}
        if len(members) < len(found) or len({name.parent for name, _member in found}) > 1:
            raise BadFile(_("There is more than one feed here. Import one at a time."))
        missing = [name for name in _REQUIRED if name not in members]
        missing += [" / ".join(CALENDARS)] * members.keys().isdisjoint(CALENDARS)
        if missing:
            raise BadFile(_("The feed lacks these files: %(list)s") % {"list": listed(missing)})
        _require_unpacked_size(sum(member.size for member in members.values()))
        yield FeedFiles(members, progress)


def _in_folder(folder: Path) -> list[tuple[PurePosixPath, _Member]]:
    files = [each for each in folder.iterdir() if each.name.lower() in _READ]
    return [
        (PurePosixPath(each.as_posix()), _Member(each.stat().st_size, partial(_open, each)))
        for each in files or folder.glob("*/*.txt")
        if each.is_file()
    ]


def _open(file: Path) -> IO[bytes]:
    return file.open("rb")


class _ZipStream(io.BufferedReader):
    def read(self, size: int | None = -1, /) -> bytes:
        """`zipfile` takes the list of files in one piece, and keeps an object for each."""
        if size and size > _MAX_LISTING_BYTES:
            raise zipfile.BadZipFile
        return super().read(size)


def _in_zip(path: Path, stack: ExitStack) -> list[tuple[PurePosixPath, _Member]]:
    """Judged by the declared sizes, past which `zipfile` never inflates."""
    if (size := path.stat().st_size) > MAX_FEED_BYTES:
        cause = _("The file is larger than %(megabytes)s MB.")
        raise BadFile(cause % {"megabytes": MAX_FEED_BYTES // 2**20})
    stream = stack.enter_context(_ZipStream(io.FileIO(path)))
    with _reading_zip():
        archive = stack.enter_context(zipfile.ZipFile(stream))
    parts = archive.infolist()
    sizes = [(part.file_size, part.compress_size) for part in parts]
    sizes.append((sum(part.file_size for part in parts), size))
    if any(unpacked > max(_SMALL_BYTES, _MAX_RATIO * packed) for unpacked, packed in sizes):
        cause = _("The file unpacks to more than %(times)s times its size, which no feed does.")
        raise BadFile(cause % {"times": _MAX_RATIO})
    # `zipfile` unpacks other methods without a bound.
    methods = {part.compress_type for part in parts} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}
    if methods or any(part.flag_bits & 1 for part in parts):
        raise BadFile(_("Pack the feed as an ordinary zip file, without a password."))
    return [
        (
            PurePosixPath(part.filename.replace("\\", "/")),
            _Member(part.file_size, partial(archive.open, part)),
        )
        for part in parts
    ]


def _require_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        cause = _("The file unpacks to more than %(megabytes)s MB.")
        raise BadFile(cause % {"megabytes": MAX_UNPACKED_BYTES // 2**20})


@contextmanager
def _reading_zip() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        cause = _("The file is damaged, or is not what its name says. Open it and save it again.")
        raise BadFile(cause) from error
