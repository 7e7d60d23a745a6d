import os
import stat

import pytest

from bcs.core.files import private_file, write_private


def test_only_the_owner_can_read_the_file_and_its_new_folders(tmp_path):
    file = tmp_path / "keys/former/hodos.pem"
    write_private(file, b"secret")
    assert file.read_bytes() == b"secret"
    modes = [stat.S_IMODE(each.stat().st_mode) for each in (file, file.parent, file.parent.parent)]
    assert modes == [0o600, 0o700, 0o700]


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    file = tmp_path / "backup"
    write_private(file, b"old")
    with pytest.raises(OSError, match="full"), private_file(file):
        raise OSError("full")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("backup", b"old")]


def test_without_replace_the_first_file_stays(tmp_path):
    write_private(tmp_path / "key", b"first", replace=False)
    write_private(tmp_path / "key", b"second", replace=False)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"first"]


@pytest.mark.parametrize("replace", [True, False])
def test_the_file_and_every_folder_that_gained_a_name_are_synced(tmp_path, monkeypatch, replace):
    synced = set()
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.add(os.fstat(descriptor).st_ino))
    file = tmp_path / "keys/hodos.pem"
    write_private(file, b"secret", replace=replace)
    assert synced == {each.stat().st_ino for each in (file, file.parent, tmp_path)}
