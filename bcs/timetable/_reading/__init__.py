"""Reading a timetable from a table or a GTFS feed. Nothing is stored here.

`days` and `values` read one train's values, as a table's cells hold them.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core._tables.cells import MAX_FILE_BYTES, BadFile
from bcs.core._tables.files import FORMATS, format_of, require_readable
from bcs.network.models import Link
from bcs.timetable._reading.doubts import doubts
from bcs.timetable._reading.feed import read_feed
from bcs.timetable._reading.feed_files import MAX_FEED_BYTES
from bcs.timetable._reading.result import BadValue, Reading, Stop, StopsNeeded, quoted
from bcs.timetable._reading.table import read_table

__all__ = ["MAX_FEED_BYTES", "BadValue", "Reading", "Stop", "StopsNeeded", "read_timetable"]


def read_timetable(
    link: Link,
    file: Path,
    name: str,
    stops: Mapping[str, Sequence[str]],
    progress: Callable[[float], None] | None = None,
) -> Reading:
    """The link's trains in a file or folder, whose `name` tells its format. Raises BadFile.

    `stops` are a feed's stop ids by station. `progress` is told the share of a feed that is read.
    """
    try:
        if file.is_dir() or format_of(name) == "zip":
            reading = read_feed(link, file, stops, progress or (lambda _share: None))
        else:
            reading = read_table(link, name, _table_in(file, name))
    except OSError as error:
        cause = _("%(name)s cannot be opened: %(cause)s")
        raise BadFile(cause % {"name": quoted(name), "cause": error.strerror}) from error
    today = timezone.localdate(timezone=link.tzinfo)
    return replace(reading, notes=[*doubts(link, reading.schedules, today), *reading.notes])


def _table_in(file: Path, name: str) -> bytes:
    with file.open("rb") as stream:
        data = stream.read(MAX_FILE_BYTES + 1)
    require_readable(name, data)
    if format_of(name) not in FORMATS:
        raise BadFile(
            _("A timetable is a table (.csv, .xlsx, .ods, .docx, .odt) or a GTFS feed (.zip).")
        )
    return data
