"""A railway downloads a journal, and checks it with no installation."""

import gzip
import hashlib
import json
import os
import re
import subprocess
import sys
from base64 import b64decode
from itertools import pairwise
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from bcs.records import _checker, _journal_file, keys
from tests.conftest import HODOS_LINK
from tests.records.test_releases import RELEASES
from tests.support.server import ROOT

DOC = (ROOT / "docs" / "records.md").read_text("utf-8")


def hash_as_documented(line):
    """From the prose of docs/records.md. It uses neither BCS nor a JSON writer."""
    order = re.findall(r"^\| \d+ \| `(\w+)` \|", DOC, re.MULTILINE)
    return hashlib.sha256(written([line[key] for key in order]).encode("ascii")).hexdigest()


def written(value):
    if isinstance(value, dict):
        return "{" + ",".join(f"{written(k)}:{written(value[k])}" for k in sorted(value)) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(written, value)) + "]"
    if isinstance(value, str):
        return '"' + "".join(map(escaped, value)) + '"'
    return str(value) if type(value) is int else {True: "true", False: "false", None: "null"}[value]


def escaped(character):
    if short := dict(zip('"\\\b\f\n\r\t', '"\\bfnrt', strict=True)).get(character):
        return "\\" + short
    if " " <= character <= "~":
        return character
    return "".join("\\u" + unit for unit in character.encode("utf-16-be").hex(" ", 2).split())


def assert_chained_as_documented(lines):
    assert [line["previous"] for line in lines] == ["", *(line["hash"] for line in lines[:-1])]
    assert [line["hash"] for line in lines] == list(map(hash_as_documented, lines))


class Railway:
    def __init__(self, desks, folder):
        self.browser, self.folder = desks.browser("supervisor"), folder

    def download(self, **query):
        response = self.browser.get(f"/api/v1/links/{HODOS_LINK}/journal.jsonl", query)
        return [json.loads(line) for line in b"".join(response.streaming_content).splitlines()]

    def keep(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def checkpoint(self, name="checkpoint.json"):
        return self.keep(name, self.browser.get("/checkpoint.json").content)

    def file_of(self, lines):
        return self.keep("journal.jsonl", "".join(json.dumps(it) + "\n" for it in lines).encode())

    def check(self, lines, *checkpoints, trust=()):
        said = []
        file = lines if isinstance(lines, Path) else self.file_of(lines)
        _checker.check(file, checkpoints, trust, said.append)
        return "\n".join(said)

    def fault(self, *given, **options):
        with pytest.raises(_checker.Fault) as raised:
            self.check(*given, **options)
        return str(raised.value)


@pytest.fixture
def railway(link, desks, tmp_path):
    return Railway(desks, tmp_path)


def test_the_hash_is_as_documented_and_the_file_comes_page_by_page(railway, desks, monkeypatch):
    monkeypatch.setattr(_journal_file, "_PAGE", 2)
    station = desks.link().station_a
    station.name = 'a "b" \\ / \b\f\n\r\t \x01 \x7f ő \u2028 🚂'
    station.save()
    lines = railway.download()
    assert [line["seq"] for line in lines] == [1, 2, 3, 4, 5, 6, 7]
    assert_chained_as_documented(lines)
    assert railway.download(after=3) == lines[3:]
    assert railway.download(after=7) == railway.download(after=99) == []

    example = json.loads(re.search(r'^\{"previous".*', DOC, re.MULTILINE)[0])
    assert example["hash"] == hash_as_documented(example)
    assert written([example[key] for key in _checker.HASHED]) in DOC


def test_both_programs_work_with_no_installation_and_leave_nothing_behind(railway):
    program = railway.keep("bcs-verify.py", railway.browser.get("/bcs-verify.py").content)
    files = ["--checkpoint", railway.checkpoint(), "--journal", railway.file_of(railway.download())]
    before = sorted(railway.folder.rglob("*"))
    home = {"HOME": str(railway.folder), "BCS_DATA_DIR": str(railway.folder / "data")}
    environment = {"PATH": os.environ["PATH"], "DATABASE_URL": "no database", **home}

    def run(*command):
        options = {"env": environment, "cwd": railway.folder, "capture_output": True, "text": True}
        return subprocess.run([sys.executable, *command, *files], **options)

    alone, installed = run("-I", "-S", program), run(ROOT / "manage.py", "verify")
    assert (alone.returncode, installed.returncode, alone.stdout) == (0, 0, installed.stdout)
    assert f"signed by key {keys.own_fingerprint()}" in alone.stdout
    assert sorted(railway.folder.rglob("*")) == before
    railway.file_of(railway.download()[:5])
    failed = run("-I", "-S", program)
    assert (failed.returncode, "entry 6 is missing" in failed.stderr) == (1, True)


def test_every_change_to_the_file_is_found(railway):
    lines = railway.download()
    for key, value in lines[2].items():
        other = {"at": "2020-01-01T00:00:00.000000+00:00", "seq": 9}.get(key, f"{value}x")
        changed = [*lines[:2], lines[2] | {key: other}, *lines[3:]]
        assert re.search(r"entry [23] ", railway.fault(changed)), key
    assert "entry 3 is missing" in railway.fault(lines[:2] + lines[3:])
    assert "entry 7 is missing" in railway.fault(lines + lines)
    assert "line 1 is not a journal entry" in railway.fault([lines[0] | {"approved": True}])
    assert "no entries" in railway.fault([])

    text = railway.file_of(lines).read_bytes()
    assert "line 6 is cut short" in railway.fault(railway.keep("cut", text[:-9]))
    twice = text.replace(b'{"previous"', b'{"train": "999", "previous"', 1)
    for content in (twice, b"[1]\n", b"\xff\xfe\n", b"[" * 9999 + b"\n"):
        assert "line 1 is not a journal entry" in railway.fault(railway.keep("other", content))
    from_windows = b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n")
    assert "6 entries" in railway.check(railway.keep("resaved", from_windows))


def test_only_a_checkpoint_exposes_a_rewritten_file_and_the_checker_says_so(railway):
    checkpoint, lines = railway.checkpoint(), railway.download()
    lines[2]["operator"] = "Someone Else"
    lines[2]["hash"] = hash_as_documented(lines[2])
    assert "entry 4 does not continue" in railway.fault(lines)
    for earlier, line in pairwise(lines[2:]):
        line["previous"] = earlier["hash"]
        line["hash"] = hash_as_documented(line)
    assert "Not checked: whether entries 1 to 6 were rewritten" in railway.check(lines)
    assert "entry 6 or an earlier one has been rewritten" in railway.fault(lines, checkpoint)


def test_a_part_is_checked_as_far_as_the_checkpoints_reach(railway, desks):
    old = railway.checkpoint("old.json")
    for train in ("250", "252"):
        desks.send("hodos", "1201", train=train, minutes="5")
    said = railway.check(railway.download(after=6), old)
    assert "ends where this file begins" in said
    assert "Not checked: entries 1 to 6" in said
    assert "whether entries 7 to 8 were rewritten" in said
    last = railway.download(after=7)
    assert "No checkpoint says anything about entries 8 to 8" in railway.fault(last, old)
    said = railway.check(last, old, railway.checkpoint())
    assert "before this file begins" in said
    assert "agrees up to entry 8" in said
    assert "rewritten" not in said
    foreign = railway.keep("foreign", desks.api("baumgarten").get("/checkpoint").content)
    assert "No checkpoint says anything" in railway.fault(last, foreign)


def test_a_checkpoints_signature_and_key_are_checked(railway):
    checkpoint, lines = railway.checkpoint(), railway.download()
    assert "Not checked: whose key" in railway.check(lines, checkpoint)
    assert "whose key" not in railway.check(lines, checkpoint, trust=[keys.own_fingerprint()])
    assert "--trust does not name" in railway.fault(lines, checkpoint, trust=["0000"])
    content = json.loads(checkpoint.read_text())
    content["journals"][0] |= {"seq": 5, "hash": lines[4]["hash"]}
    checkpoint.write_text(json.dumps(content))
    assert "changed since it was signed" in railway.fault(lines[:5], checkpoint)
    assert "is not a checkpoint" in railway.fault(lines, railway.keep("other", b"{}"))


def test_signatures_are_judged_as_the_library_makes_them():
    for seed in range(3):
        key = Ed25519PrivateKey.from_private_bytes(bytes([seed]) * 32)
        public, signature = key.public_key().public_bytes_raw(), key.sign(b"text")
        assert _checker.is_signed(b"text", signature, public)
    s = int.from_bytes(signature[32:], "little")
    for wrong in (s + 1, s + _checker._ORDER):
        assert not _checker.is_signed(
            b"text", signature[:32] + wrong.to_bytes(32, "little"), public
        )
    neutral = (1).to_bytes(32, "little")  # as a key, it would fit every text
    assert not _checker.is_signed(b"text", neutral + bytes(32), neutral)
    assert not _checker.is_signed(b"text", signature[:9], public[:9])


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_releases_entries_hash_as_documented_and_agree_with_its_checkpoint(release, tmp_path):
    rows, table = {}, None
    for item in map(json.loads, gzip.decompress((release / "backup.gz").read_bytes()).splitlines()):
        if isinstance(item, list):
            row = dict(zip(table["columns"], item, strict=True))
            rows.setdefault(table["table"], []).append(row)
        elif "table" in item:
            table = item
        elif item.get("file", "").startswith("checkpoints/"):
            (tmp_path / "checkpoint").write_bytes(b64decode(item["base64"]))
    link = next(each["id"] for each in rows["network.link"] if each["slug"] == HODOS_LINK)
    lines = []
    for row in (each for each in rows["journal.entry"] if each["link_id"] == link):
        row |= {"id": row["uuid"], "from": row["sender"], "to": row["receiver"], "link": HODOS_LINK}
        row["previous"] = lines[-1]["hash"] if lines else ""
        lines.append({key: row[key] for key in (*_checker.HASHED, "hash")})
    assert_chained_as_documented(lines)
    (tmp_path / "journal").write_text("\n".join(map(json.dumps, lines)))
    said = []
    _checker.check(tmp_path / "journal", [tmp_path / "checkpoint"], (), said.append)
    assert said[1].endswith(f"agrees up to entry {len(lines)}")


def test_a_second_journal_is_refused_and_not_passed_over(capsys):
    with pytest.raises(SystemExit):
        _checker.main(["--journal", "one.jsonl", "--journal", "other.jsonl"])
    assert "one journal at a time" in capsys.readouterr().err
