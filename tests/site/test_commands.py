import io
import os
import socket
import sys

import pytest
from django.conf import settings

from bcs.journal.models import Entry
from bcs.network.models import Operator, Station
from bcs.network.tokens import owner_of
from bcs.site import cli
from tests.support.processes import free_port
from tests.support.server import Installation


@pytest.fixture
def bcs(db, capsys, monkeypatch):
    """Run the command in this process. Gives what it printed, or its one line of error."""
    monkeypatch.setattr(os, "environ", os.environ.copy())

    def run(*arguments, fails=False):
        monkeypatch.setattr(sys, "argv", ["bcs", *map(str, arguments)])
        capsys.readouterr()
        if not fails:
            cli.main()
            return capsys.readouterr().out
        with pytest.raises(SystemExit) as ended:
            cli.main()
        assert ended.value.code
        return one_line(capsys.readouterr().err)

    return run


def one_line(errors):
    (line,) = errors.splitlines()
    assert line.startswith("Error: ")
    return line


@pytest.mark.parametrize(
    ("encoding", "printed"), [("ascii", "Vlak št.".encode()), ("latin-1", rb"Vlak \u0161t.")]
)
def test_a_locale_without_the_letters_stops_no_command(bcs, monkeypatch, encoding, printed):
    output = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(output, encoding))
    bcs("render", "2201", "train=246", "--lang", "sl")
    assert printed in output.getvalue()


def test_help_puts_the_products_commands_first(bcs):
    names = [line.split()[0] for line in bcs("--help").splitlines() if line.startswith("  ")]
    assert names[:3] == ["demo", "init", "serve"]
    assert {"token", "render", "verify", "backup", "restore", "checkpoint"} < set(names)
    assert "migrate" not in names


def test_render_prints_every_language_and_stores_nothing(bcs):
    lines = bcs("render", "2201", "train=5302").splitlines()
    assert lines[:2] == ["sl: Vlak št. 5302 sprejmem.", "hu: Az 5302 sz. vonatot fogadom."]
    assert [line[:3] for line in lines[2:]] == ["de:", "en:"]
    assert not Entry.objects.exists()


def test_render_takes_values_on_either_side_of_an_option(bcs):
    expected = "Fogadják a 42020 sz. vonatot?\n"
    assert bcs("render", "2101", "train=42020", "--lang", "hu") == expected
    assert bcs("render", "2101", "--lang", "hu", "train=42020") == expected


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("sevre", "Did you mean `serve`?"),
        ("render", "NUMBER"),
        ("render 0000", "0000"),
        ("render 2101", "a value is needed"),
        ("render 2101 train=abc", "cannot be read"),
        ("render 2101 train", "field=value"),
        ("render 2101 train=1 --lang xx", "--lang must be"),
        ("render 2101 train=1 --link none", "no such link"),
        ("render 2101 train=1 --from none", "--from must be"),
        ("token nobody", "no user"),
        ("token \udcff", "not valid UTF-8"),
        ("token hodos --revoke 00000000", "no such token"),
        ("serve --port 70000", "from 1 to 65535"),
        ("serve --workers 0", "at least 1"),
        ("serve --workers 2", "Set REDIS_URL"),
        ("serve --colour", "unrecognized"),
        ("verify --checkpoint /no/such/file", "/no/such/file: No such file"),
        ("checkpoint /no/such/file", "No such file"),
        ("backup /no/such/file", "There is no folder"),
        ("restore /no/such/file", "No such file"),
        ("restore /", "Is a directory"),
    ],
    ids=ascii,
)
def test_an_error_is_one_line(bcs, arguments, words):
    assert words in bcs(*arguments.split(), fails=True)


def test_a_port_in_use_is_named(bcs):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Cannot listen on 127.0.0.1:{port}" in bcs("serve", "--port", port, fails=True)


def test_a_backup_is_never_written_over_another_kind_of_file(bcs):
    assert "is not a backup" in bcs("backup", settings.BCS_DATA_DIR / "secret_key", fails=True)


def test_a_token_is_printed_alone_then_listed_and_revoked(bcs):
    first, second = (bcs("token", "hodos").removesuffix("\n") for _ in range(2))
    assert owner_of(first).username == "hodos"
    listed = bcs("token", "hodos", "--list").splitlines()
    assert len(listed) == 2
    assert first not in listed[0]
    bcs("token", "hodos", "--revoke", listed[0].split()[0])
    assert (bool(owner_of(first)), bool(owner_of(second))) == (False, True)
    bcs("token", "hodos", "--revoke", "all")
    assert owner_of(second) is None


def test_init_can_be_repeated_and_keeps_an_admins_edits(bcs):
    Station.objects.filter(slug="hodos").update(name="Edited")
    key = (settings.BCS_DATA_DIR / "keys/checkpoints.pem").read_bytes()
    bcs("init", "--demo")
    assert Station.objects.get(slug="hodos").name == "Edited"
    assert (settings.BCS_DATA_DIR / "keys/checkpoints.pem").read_bytes() == key


def test_demo_accounts_are_not_added_to_a_real_installation(bcs):
    Operator.objects.update(is_demo=False)
    assert "real installation" in bcs("init", "--demo", fails=True)


def test_a_host_with_another_secret_key_is_told_what_to_copy(bcs, settings):
    settings.SECRET_KEY = "another host's key"
    assert "Copy secret_key and keys/" in bcs("init", fails=True)
    assert "(bcs.E002)" in bcs("serve", "--port", free_port(), fails=True)


def test_the_data_folder_is_private(demo_template):
    paths = [demo_template.folder, *demo_template.folder.rglob("*")]
    assert len(paths) > 5
    assert [path.name for path in paths if path.stat().st_mode & 0o077] == []


def test_a_bad_setting_is_one_line_without_its_secret(tmp_path):
    url = "postgres://bcs:hunter22@127.0.0.1:port/bcs"
    done = Installation(tmp_path).run("verify", env={"DATABASE_URL": url}, check=False)
    assert "DATABASE_URL cannot be read" in one_line(done.stderr)
    assert "hunter22" not in done.stderr


def test_a_database_that_is_away_is_one_line(installation):
    url = f"postgres://bcs:hunter22@127.0.0.1:{free_port()}/bcs"
    done = installation.run("serve", env={"DATABASE_URL": url}, check=False)
    assert "Connection refused" in one_line(done.stderr)


def test_a_folder_without_an_installation_is_left_alone(bcs, settings, tmp_path):
    settings.BCS_DATA_DIR = tmp_path / "none"
    assert "Run `bcs init`" in bcs("token", "hodos", fails=True)
    assert not (tmp_path / "none").exists()
