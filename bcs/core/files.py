"""Writing files that hold secrets or evidence."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


@contextmanager
def private_file(path: Path, *, replace: bool = True) -> Iterator[IO[bytes]]:
    """Readable by its owner alone, and either whole and on the disk or not there at all.

    Without `replace`, a file that is there already is kept: of two processes, the first wins.
    """
    # Named after the file, so that what a killed process leaves can be recognised.
    prefix = f".{path.name[:50]}."
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=prefix, suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        if replace:
            Path(draft).replace(path)
        else:
            with suppress(FileExistsError):
                os.link(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    _sync_folder(path.parent)


def write_private(path: Path, content: bytes, *, replace: bool = True) -> None:
    """Also makes the folders that are missing."""
    for folder in reversed(path.parents):
        if not folder.is_dir():
            folder.mkdir(mode=0o700, exist_ok=True)
            _sync_folder(folder.parent)
    with private_file(path, replace=replace) as file:
        file.write(content)


def _sync_folder(path: Path) -> None:
    """A new name survives a power cut only once its folder is on the disk too."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
