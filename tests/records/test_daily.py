import gzip
import re
import shlex
from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import CommandError
from pyrage import x25519

from bcs.records import archive, checkpoints
from bcs.records._daily import DailyFolder
from tests.support.server import ROOT

NOW = datetime(2026, 12, 1, 2, 30, tzinfo=UTC)
BACKUP = gzip.compress(b'{"product":"bcs"}')


def add(folder, days_ago, ending=".gz", content=BACKUP):
    file = folder / (DailyFolder(folder, NOW - timedelta(days_ago)).new_name() + ending)
    file.write_bytes(content)
    return file


def test_the_command_of_the_unit_and_the_manual_works_day_after_day(installation, tmp_path):
    unit = (ROOT / "deploy/bcs-daily.service").read_text()
    command = re.search("^ExecStart=/opt/bcs/bin/(.*)", unit, re.MULTILINE)[1]
    assert f"\n{command}\n" in (ROOT / "docs/deploying.md").read_text()
    place = re.search("^ReadWritePaths=(.*)", unit, re.MULTILINE)[1]
    folder, key = tmp_path / "backups", x25519.Identity.generate()
    arguments = [str(folder) if each == place else each for each in shlex.split(command)[1:]]
    assert str(folder) in arguments
    installation.env["BCS_BACKUP_KEYS"] = str(key.to_public())

    installation.run(*arguments)
    (first,) = folder.glob("*.gz.age")
    earlier = [
        first.with_name(re.sub(r"\d{4}-\d\d-\d\dT", f"2020-01-{day}T", first.name))
        for day in range(10, 30)
    ]
    for file in earlier:
        file.write_bytes(first.read_bytes())

    failed = installation.run(*arguments, env={"BCS_BACKUP_KEYS": "age1typo"}, check=False)
    assert (failed.returncode, "not a public key" in failed.stderr) == (1, True)
    forged = installation.folder / "checkpoints/forged.json"
    forged.write_text("{}")
    assert "no older backup was deleted" in installation.run(*arguments, check=False).stderr
    assert all(file.exists() for file in earlier)

    forged.unlink()
    installation.run(*arguments)
    new = set(folder.glob("*.gz.age")) - set(earlier)
    assert [archive.read_manifest(file, [key]).product for file in new] == ["bcs"] * 3
    days = len({file.name.partition("T")[0] for file in new})  # two, around midnight
    assert [file for file in earlier if file.exists()] == earlier[days - 14 :]
    assert len([checkpoints.read_signed(file) for file in folder.glob("*.json")]) == 4


def test_days_without_a_backup_do_not_count_and_a_days_many_count_once(tmp_path):
    oldest = add(tmp_path, 400)
    kept = [add(tmp_path, days_ago) for days_ago in (300, 0, 0, 0, -5, -6)]  # the clock was ahead
    assert len(set(kept)) == 6
    assert DailyFolder(tmp_path, NOW).outdated(2) == [oldest]


def test_only_this_installations_own_backups_are_outdated(tmp_path, settings):
    today, own = add(tmp_path, 0), add(tmp_path, 9)
    add(tmp_path, 2, ".checkpoint.json")
    add(tmp_path, 3, ".gz.keep")
    add(tmp_path, 4, content=b"notes")
    for days_ago, make in (
        (5, lambda path: path.symlink_to(today)),
        (6, lambda path: path.mkdir()),
    ):
        file = add(tmp_path, days_ago)
        file.unlink()
        make(file)
    (tmp_path / "before-upgrade.gz").write_bytes(BACKUP)
    folder = DailyFolder(tmp_path, NOW)
    settings.SECRET_KEY = "another installation's"
    add(tmp_path, 7)
    assert folder.outdated(1) == [own]


def test_one_run_at_a_time_clears_away_its_own_drafts(tmp_path):
    folder = DailyFolder(tmp_path, NOW)
    own, other = tmp_path / f".{folder.new_name()}.gz.x1.part", tmp_path / ".copy.part"
    own.touch()
    other.touch()
    with folder.held(), pytest.raises(CommandError, match="Another"), folder.held():
        pass
    assert (own.exists(), other.exists()) == (False, True)
