import errno
import gzip
import io
import os
import subprocess

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.core.management import CommandError
from pyrage import x25519

from bcs.records import archive, backing_up
from bcs.records._encryption import encrypting, read_private_keys, read_public_keys
from bcs.site.cli import error_line
from tests.support.plugin import skip_if_missing
from tests.support.processes import find_program
from tests.support.server import Installation

KEY, OTHER_KEY = x25519.Identity.generate(), x25519.Identity.generate()
PUBLIC = str(KEY.to_public())
MANIFEST = {"product": "bcs", "format": 3, "release": "1.2.0", "made_at": "", "migrations": []}
CHUNK = 64 * 1024 + 16  # of age's stream, with its tag


def written(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def encrypted(content, public_key=PUBLIC):
    file = io.BytesIO()
    with encrypting(file, read_public_keys([public_key])) as plain:
        plain.write(content)
    return file.getvalue()


def a_backup(size):
    lines = (MANIFEST, {"file": "secret_key", "base64": os.urandom(size)}, archive.END)
    return gzip.compress(b"".join(map(archive.line, lines)), 1)


def test_each_key_opens_a_backup_in_bcs_or_in_age(installation, tmp_path):
    with skip_if_missing():
        age = find_program("age")
    keys = written(tmp_path / "keys", f"\ufeff# MÁV\r\n{PUBLIC}\r\n\r\n{OTHER_KEY.to_public()}\r\n")
    file = written(tmp_path / "backup.age", encrypted(b"yesterday's"))
    said = installation.run("backup", file, env={"BCS_BACKUP_KEYS": str(keys)}).stdout
    assert "It is encrypted" in said
    key_file = written(tmp_path / "key", f"{OTHER_KEY}\n")
    opened = subprocess.check_output([age, "--decrypt", "-i", key_file, file])
    assert b'{"file":"secret_key"' in gzip.decompress(opened)
    restored = Installation(tmp_path / "new").run("restore", file, "--key", "-", stdin=str(KEY))
    assert "intact" in restored.stdout


def test_an_ssh_key_serves_too(tmp_path):
    key, kinds = Ed25519PrivateKey.generate(), serialization
    public = key.public_key().public_bytes(kinds.Encoding.OpenSSH, kinds.PublicFormat.OpenSSH)
    private = key.private_bytes(
        kinds.Encoding.PEM, kinds.PrivateFormat.OpenSSH, kinds.NoEncryption()
    )
    file = written(tmp_path / "backup", encrypted(a_backup(9), f"{public.decode()} it@example.org"))
    keys = read_private_keys([written(tmp_path / "key", private)])
    assert archive.read_manifest(file, keys).release == "1.2.0"


@pytest.mark.parametrize(
    ("keys", "error"), [([], "is encrypted. Name the"), ([OTHER_KEY], "not encrypted to this key")]
)
def test_a_missing_or_wrong_key_is_named_as_that(tmp_path, keys, error):
    with pytest.raises(CommandError, match=error):
        archive.read_manifest(written(tmp_path / "backup", encrypted(a_backup(9))), keys)


def test_a_file_cut_or_changed_anywhere_is_refused(tmp_path):
    whole = encrypted(a_backup(200_000))
    assert archive.read_manifest(written(tmp_path / "whole", whole), [KEY])
    body = whole.index(b"\n", whole.index(b"\n--- ") + 1) + 1 + 16
    cuts = (10, 30, body - 20, body - 8, body, body + CHUNK, body + CHUNK + 9, len(whole) - 1)
    flipped = whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:]
    for bad in (*(whole[:end] for end in cuts), flipped, whole + b"x", encrypted(b"x" * 999_999)):
        with pytest.raises(CommandError, match="is damaged"):
            archive.read_manifest(written(tmp_path / "bad", bad), [KEY])


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("# none yet\n", "holds no public key"),
        (f"{PUBLIC}\n{PUBLIC[:-1]}\n", "Line 2 of .* is not a public key"),
        (f"# public key: {PUBLIC}\n{KEY}\n", "Line 2 of .* is a private key"),
        (b"\xff\xfe\0", "is not a public key"),
    ],
    ids=["empty", "mistyped", "private", "binary"],
)
def test_one_bad_public_key_stops_the_backup(tmp_path, content, error):
    with pytest.raises(CommandError, match=error):
        read_public_keys([PUBLIC, str(written(tmp_path / "keys", content))])


@pytest.mark.parametrize("content", ["", PUBLIC, str(KEY)[:-1], b"\xff\0"], ids=range(4))
def test_what_is_no_private_key_is_refused(tmp_path, content):
    with pytest.raises(CommandError, match=r"is not a private key|holds a public key"):
        read_private_keys([written(tmp_path / "key", content)])


def test_a_private_key_in_the_wrong_place_is_not_printed(tmp_path):
    for slip in (
        lambda: read_public_keys([str(KEY)]),
        lambda: read_private_keys([tmp_path / str(KEY)]),
    ):
        with pytest.raises((CommandError, OSError)) as caught:
            slip()
        assert str(KEY) not in error_line(caught.value)


@pytest.mark.parametrize("size", [10, 1_000_000], ids=["at the last write", "midway"])
def test_a_full_disk_fails_the_encryption(size):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left")

    with pytest.raises(OSError, match="No space"), encrypting(Full(), [KEY.to_public()]) as plain:
        plain.write(bytes(size))


@pytest.mark.any_database
def test_a_failing_backup_has_nothing_plain_on_disk_and_leaves_nothing(db, tmp_path, monkeypatch):
    drafts = []

    def fail(models, in_memory):
        drafts.extend(each.read_bytes() for each in (tmp_path / "out").iterdir())
        raise OSError("lost")

    large = written(tmp_path / "secret_key", os.urandom(900_000))  # more than the buffers hold
    monkeypatch.setattr(backing_up.settings, "BCS_DATA_DIR", large.parent)
    monkeypatch.setattr(backing_up, "_snapshot", fail)
    (tmp_path / "out").mkdir()
    with pytest.raises(OSError, match="lost"):
        backing_up.back_up(tmp_path / "out/backup", [PUBLIC])
    assert [draft[:21] for draft in drafts] == [b"age-encryption.org/v1"]
    assert list((tmp_path / "out").iterdir()) == []


def test_a_forgotten_key_gives_no_plain_backup_that_seems_encrypted(tmp_path):
    for file in (tmp_path / "new.age", written(tmp_path / "old", encrypted(b"yesterday's"))):
        with pytest.raises(CommandError, match="encrypted"):
            backing_up.back_up(file)


def test_a_key_under_a_passphrase_is_not_written_over(tmp_path):
    key = written(tmp_path / "key.age", "age-encryption.org/v1\n-> scrypt c2FsdA 18\n")
    with pytest.raises(CommandError, match="is not a backup"):
        backing_up.back_up(key, [PUBLIC])
