"""Backups in the age format (age-encryption.org/v1). Their plain form only passes through a pipe.

pyrage copies a whole stream in one call, so it runs in a thread at the pipe's other end.
"""

import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import pyrage
from django.core.management import CommandError

_LARGEST_KEY_FILE = 1024 * 1024
_PUBLIC_KEY = re.compile(r"age1\w+$|ssh-\S+ ")
_PRIVATE_KEY = re.compile("AGE-SECRET-KEY-|PRIVATE KEY", re.IGNORECASE)


def read_public_keys(sources: Sequence[str]) -> list[object]:
    """Each source is a key, or a file with a key on each line."""
    keys = []
    for source in sources:
        if _PUBLIC_KEY.match(source) or _PRIVATE_KEY.search(source):
            keys.append(_public_key(source, "The key to encrypt to"))
            continue
        with Path(source).open("rb") as file:
            lines = _key_lines(file.read(_LARGEST_KEY_FILE))
        if not lines:
            raise CommandError(f"{source} holds no public key.")
        keys += [_public_key(text, f"Line {number} of {source}") for number, text in lines]
    return keys


def _public_key(text: str, where: str) -> object:
    """The text is never quoted, as it may be a secret."""
    if _PRIVATE_KEY.search(text):
        raise CommandError(f"{where} is a private key. Give its public key, from `age-keygen -y`.")
    kind = pyrage.ssh if text.startswith("ssh-") else pyrage.x25519
    try:
        return kind.Recipient.from_str(text)
    except pyrage.RecipientError:
        raise CommandError(
            f"{where} is not a public key of the kind age1…, ssh-ed25519 or ssh-rsa."
        ) from None


def read_private_keys(files: Sequence[Path]) -> list[object]:
    """`-` is the standard input, so that a key need not be stored on the server."""
    keys = []
    for path in files:
        if str(path) == "-":
            keys += _private_keys(sys.stdin.buffer.read(_LARGEST_KEY_FILE), "The standard input")
        else:
            with path.open("rb") as file:
                keys += _private_keys(file.read(_LARGEST_KEY_FILE), str(path))
    return keys


def _private_keys(content: bytes, where: str) -> list[object]:
    lines = [text for _number, text in _key_lines(content)]
    if lines and all(map(_PUBLIC_KEY.match, lines)):
        raise CommandError(f"{where} holds a public key. Restoring needs the private one.")
    with suppress(pyrage.IdentityError):
        if b"PRIVATE KEY-----" in content:
            return [pyrage.ssh.Identity.from_buffer(content)]
        if lines:
            return [pyrage.x25519.Identity.from_str(text) for text in lines]
    raise CommandError(
        f"{where} is not a private key of age or SSH, or has a passphrase. "
        "For an age key with a passphrase: age --decrypt KEY | bcs restore FILE --key -"
    )


def _key_lines(content: bytes) -> list[tuple[int, str]]:
    lines = map(str.strip, content.decode("utf-8-sig", "replace").splitlines())
    return [(number, text) for number, text in enumerate(lines, 1) if text and text[0] != "#"]


class _Watched:
    """pyrage ignores a failure of its last write, which would cut a backup short in silence."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.failure: OSError | None = None

    def write(self, data: bytes) -> int:
        try:
            return self._file.write(data)
        except OSError as error:
            self.failure = error
            raise

    def flush(self) -> None:
        """The file's owner does that."""


@contextmanager
def encrypting(target: IO[bytes], public_keys: Sequence[object]) -> Iterator[IO[bytes]]:
    watched = _Watched(target)
    outlet, inlet = _pipe()

    def encrypt() -> None:
        with outlet:
            pyrage.encrypt_io(outlet, watched, list(public_keys))

    with ThreadPoolExecutor(1) as thread:
        done = thread.submit(encrypt)
        try:
            with inlet:
                yield inlet
        except BrokenPipeError:  # the thread has stopped reading, and knows why
            if not done.exception():
                raise
    if failure := watched.failure or done.exception():
        raise failure


class _Decrypted(io.RawIOBase):
    """Ends in an error, and not as a file does, if the decryption failed."""

    def __init__(self, outlet: io.BufferedReader, done: Future[None]) -> None:
        self._outlet, self._done = outlet, done

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not (size := self._outlet.readinto(buffer)):
            self._done.result()
        return size


@contextmanager
def decrypting(path: Path, private_keys: Sequence[object]) -> Iterator[IO[bytes]]:
    outlet, inlet = _pipe()

    def decrypt() -> None:
        with inlet, path.open("rb") as source:
            try:
                pyrage.decrypt_io(source, inlet, list(private_keys))
            except (pyrage.DecryptError, OSError) as error:
                problem = "is damaged or cut short"
                if "No matching keys" in str(error):
                    problem = "was not encrypted to this key"
                raise CommandError(f"{path} {problem}. Nothing was restored.") from error

    with ThreadPoolExecutor(1) as thread, outlet:
        yield io.BufferedReader(_Decrypted(outlet, thread.submit(decrypt)))


def _pipe() -> tuple[io.BufferedReader, IO[bytes]]:
    reading, writing = os.pipe()
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")
