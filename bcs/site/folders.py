"""The data folder's default place, and the secret key kept in it."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def default_data_dir(name: str = "bcs") -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / name


def read_secret_key(data_dir: Path) -> str:
    """The installation's key, or a new one for `bcs init` to keep."""
    file = data_dir / "secret_key"
    try:
        key = file.read_text(errors="replace").strip()
    except (FileNotFoundError, NotADirectoryError):
        return secrets.token_urlsafe(50)
    if not key:
        raise ImproperlyConfigured(f"{file} is empty. Put the key back, or delete the file.")
    return key
