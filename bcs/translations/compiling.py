"""Compile .po files to .mo. The wheel's build hook runs this with nothing but Babel installed."""

from datetime import UTC, datetime
from pathlib import Path
from uuid import uuid4

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po


def compile_catalogues(locale_dir: Path) -> list[Path]:
    """Write each .mo that is missing or older than its .po, and return those written."""
    written = []
    for source in sorted(locale_dir.glob("*/LC_MESSAGES/*.po")):
        target = source.with_suffix(".mo")
        if not target.exists() or target.stat().st_mtime_ns < source.stat().st_mtime_ns:
            _compile(source, target)
            written.append(target)
    return written


def _compile(source: Path, target: Path) -> None:
    with source.open("rb") as file:
        catalogue = read_po(file, abort_invalid=True)
    # Babel would stamp the present time, and no two builds would be equal.
    catalogue.creation_date = datetime.fromtimestamp(0, UTC)
    # Several workers may start at once, and none of them may read half a file.
    partial = target.with_name(f".{uuid4().hex}.mo")
    try:
        with partial.open("wb") as file:
            write_mo(file, catalogue)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
