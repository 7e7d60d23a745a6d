"""The data folder's default place, and the secret key kept in it."""

import os
import secrets
from pathlib import Path


def default_data_dir(name: str = "bcs") -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / name


def read_secret_key(data_dir: Path) -> str:
    """The installation's key, or a new one for `bcs init` to keep."""
    try:
        return (data_dir / "secret_key").read_text().strip()
    except (FileNotFoundError, NotADirectoryError):
        return secrets.token_urlsafe(50)


def create_data_dir(data_dir: Path, secret_key: str) -> None:
    data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    file = data_dir / "secret_key"
    if not file.exists():
        file.touch(mode=0o600)
        file.write_text(secret_key + "\n")
