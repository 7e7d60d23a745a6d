"""The backup file: gzipped JSON, one value a line. A stored format; docs/records.md describes it.

A manifest comes first. Then each file is an object, and each table is an object followed by its
rows as arrays. The last line says that nothing is missing; gzip's checksum covers it all.
The whole may be encrypted: see _encryption.py.
"""

import base64
import gzip
import json
import zlib
from collections.abc import Generator, Sequence
from contextlib import AbstractContextManager
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path, PurePosixPath
from typing import IO, Any, Literal
from uuid import UUID

from django.core.management import CommandError
from django.utils.duration import duration_iso_string
from pydantic import BaseModel, field_validator

FORMAT = 4  # of the stored data as a whole; the file itself is laid out as in format 1
FOLDERS = ("keys", "checkpoints")  # of the data folder, besides the secret key
END = {"end": True}

_LONGEST_LINE = 256 * 1024 * 1024
_AGE = b"age-encryption.org/v1\n"


class Manifest(BaseModel):
    product: Literal["bcs"]
    format: int
    release: str
    made_at: str
    migrations: list[tuple[str, str]]


class File(BaseModel):
    file: str
    base64: str

    @field_validator("file")
    @classmethod
    def _stays_in_its_folder(cls, name: str) -> str:
        parts = PurePosixPath(name).parts
        is_inside = len(parts) > 1 and parts[0] in FOLDERS and ".." not in parts
        if "\0" in name or not (is_inside or name == "secret_key"):
            raise ValueError("not a file of an installation")
        return name

    @property
    def content(self) -> bytes:
        return base64.b64decode(self.base64, validate=True)


class Table(BaseModel):
    table: str
    columns: list[str]


def _plain(value: object) -> str:
    """Text that the field's `to_python` reads back. Django's encoder would drop microseconds."""
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case UUID() | Decimal():
            return str(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
    raise TypeError(f"a backup cannot hold a {type(value).__name__}")


_encoder = json.JSONEncoder(default=_plain, separators=(",", ":"))


def line(value: object) -> bytes:
    return _encoder.encode(value).encode() + b"\n"


def damaged(path: Path) -> CommandError:
    return CommandError(f"{path} is damaged or is not a BCS backup. Nothing was restored.")


def is_plain(path: Path) -> bool:
    """Whether it begins as a backup that is not encrypted."""
    try:
        with gzip.open(path) as file:
            return file.read(16) == b'{"product":"bcs"'
    except (OSError, EOFError, zlib.error):
        return False


def is_encrypted(path: Path) -> bool:
    """To public keys. A file under a passphrase is no backup, and may well be the private key."""
    with path.open("rb") as file:
        start = file.read(100)
    return start.startswith(_AGE) and not start.startswith(_AGE + b"-> scrypt ")


def _opened(path: Path, private_keys: Sequence[object]) -> AbstractContextManager[IO[bytes]]:
    if not is_encrypted(path):
        return path.open("rb")
    if not private_keys:
        raise CommandError(f"{path} is encrypted. Name the private key's file with --key.")
    from bcs.records._encryption import decrypting

    return decrypting(path, private_keys)


def read_manifest(path: Path, private_keys: Sequence[object] = ()) -> Manifest:
    """The manifest, once the whole file has proved to be complete and undamaged."""
    with _opened(path, private_keys) as raw, gzip.open(raw) as file:
        try:
            manifest = Manifest.model_validate_json(file.readline(1024 * 1024))
            tail = b""
            while block := file.read(1024 * 1024):
                tail = (tail + block)[-100:]
        except (ValueError, EOFError, zlib.error, gzip.BadGzipFile):
            raise damaged(path) from None
    if not 1 <= manifest.format <= FORMAT:
        raise CommandError(f"{path} is from a later release of BCS. Install {manifest.release}.")
    if not tail.endswith(b"\n" + line(END)):
        raise damaged(path)
    return manifest


def read_contents(
    path: Path, private_keys: Sequence[object] = ()
) -> Generator[File | Table | list[Any], None, None]:
    with _opened(path, private_keys) as raw, gzip.open(raw) as file:
        file.readline()
        while (value := json.loads(file.readline(_LONGEST_LINE))) != END:
            if isinstance(value, list):
                yield value
            else:
                yield (File if "file" in value else Table).model_validate(value)
