"""Files in the data folder that only their owner reads, and that are never seen half written."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def private_draft(file: Path, content: bytes) -> Iterator[Path]:
    """The content on disk beside `file`, ready to take its name."""
    file.parent.mkdir(mode=0o700, exist_ok=True)
    descriptor, name = tempfile.mkstemp(dir=file.parent, prefix=".draft-")
    try:
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(descriptor)
        yield Path(name)
    finally:
        Path(name).unlink(missing_ok=True)


def write_privately(file: Path, content: bytes) -> None:
    with private_draft(file, content) as draft:
        draft.replace(file)
