"""An uploaded file waits on this host's disk while its sender chooses a feed's stops."""

import shutil
import time
from contextlib import suppress
from pathlib import Path
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files import File

from bcs.core.files import private_file

_KEPT_SECONDS = 3600


def keep(file: "File[bytes]") -> UUID:
    token = uuid4()
    folder = path_of(token).parent
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for earlier in folder.iterdir():
        with suppress(FileNotFoundError):  # another worker was first
            if earlier.stat().st_mtime < time.time() - _KEPT_SECONDS:
                earlier.unlink()
    with private_file(path_of(token)) as copy:
        shutil.copyfileobj(file, copy)
    return token


def path_of(token: UUID) -> Path:
    return Path(settings.BCS_DATA_DIR) / "uploads" / token.hex
