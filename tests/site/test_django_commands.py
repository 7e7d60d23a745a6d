"""What a Django developer types, in a fresh clone."""

import json
import os
import shlex
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing

import httpx
import pytest
import yaml
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder
from websockets.sync.client import connect

from bcs.network.access import readable_links
from bcs.network.models import Link, Operator, Railway, Station
from bcs.paths import FIXTURES
from bcs.site import cli
from bcs.site.management.commands import test as test_command
from tests.support.processes import wait_until
from tests.support.server import ROOT, Installation, Server

PASSWORD = "a long enough password"
SHIPPED = sorted(str(path.relative_to(FIXTURES)) for path in FIXTURES.rglob("*.yaml"))


class Runserver(Server):
    stop_signal = signal.SIGINT

    def command(self):
        return [*self.installation.program, "runserver", f"127.0.0.1:{self.port}", *self.args]


@pytest.fixture
def manage(capsys, monkeypatch):
    """Run a command in this process. Gives its exit code and all that it printed."""
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr("django.db.connections.close_all", lambda: None)  # the test's transaction
    monkeypatch.setattr("django.setup", lambda: None)  # it would leave the log writing to capsys

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["manage.py", *map(str, arguments)])
        code = 0
        try:
            cli.main()
        except SystemExit as ended:
            code = ended.code
        return code, "".join(capsys.readouterr())

    return run


def sql(installation, statement):
    with closing(sqlite3.connect(installation.folder / "bcs.sqlite3")) as database, database:
        return database.execute(statement).fetchall()


def test_migrate_createsuperuser_and_runserver_give_a_desk_that_outlives_a_reload(tmp_path):
    module = tmp_path / "edited.py"
    module.write_text("")
    (tmp_path / "own_settings.py").write_text("import edited\nfrom bcs.site.settings import *\n")
    site = Installation(tmp_path / "new", {"DJANGO_SUPERUSER_PASSWORD": PASSWORD})
    assert "is ready" in site.run("migrate").stdout
    assert [path for path in site.folder.rglob("*") if path.stat().st_mode & 0o077] == []
    site.run("createsuperuser", "--noinput", "--username=ana", "--email=")

    server = Runserver(site, "--settings=own_settings", f"--pythonpath={tmp_path}")
    with server, httpx.Client(base_url=server.url, follow_redirects=True, trust_env=False) as web:
        assert (
            f"give a user a name and a station at {server.url}/admin/network/operator/"
            in server.log
        )
        form = web.get("/")
        secret = {"password": PASSWORD, "csrfmiddlewaretoken": web.cookies["csrftoken"]}
        assert web.post(form.url, data={"username": "ana", **secret}).url.path == "/admin/"
        assert web.get("/static/admin/css/base.css").status_code == 200
        sql(site, "UPDATE network_operator SET station_id = 'hodos'")

        def has_restarted():
            module.touch()  # again and again, as the reloader may not have seen it yet
            return "changed, reloading" in server.log

        wait_until(has_restarted, "the reloader")
        wait_until(lambda: server.log.count("BCS is at") == 2 and server.is_ready(), "the restart")
        assert web.get("/").url.path.startswith("/desk/hodos-oriszentpeter")
        with connect(
            f"ws://127.0.0.1:{server.port}/ws/v1/links/hodos-oriszentpeter",
            origin=server.url,
            additional_headers={"Cookie": f"sessionid={web.cookies['sessionid']}"},
            proxy=None,
        ) as desk:
            assert json.loads(desk.recv(30))["event"] == "state"
        process = server.process
    assert process.returncode == 0
    assert "Traceback" not in server.log


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("{port}", "Cannot listen on 127.0.0.1:{port} (Address already in use). Give another"),
        ("0:{port}", "Cannot listen on 0.0.0.0:{port}"),
        ("70000", "from 1 to 65535"),
        ("no:such:address", "not a valid port number"),
    ],
)
def test_runserver_says_why_it_cannot_listen(db, manage, address, words):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, said = manage("runserver", address.format(port=port), "--noreload", "--skip-checks")
    assert code == 1
    assert words.format(port=port) in said


@pytest.mark.parametrize(
    ("command", "code", "words"),
    [
        ("runserver", 1, "holds no installation. Run `bcs init`."),
        ("createsuperuser", 1, "holds no installation. Run `bcs init`."),
        ("migrate --plan --check", 1, "journal.0001_initial"),
        ("makemigrations --check", 0, "No changes detected"),
    ],
)
def test_a_new_folder_is_left_alone_until_migrate(tmp_path, command, code, words):
    done = Installation(tmp_path / "new").run(*command.split(), check=False)
    assert done.returncode == code
    assert words in done.stdout + done.stderr
    assert "Warning" not in done.stderr
    assert not (tmp_path / "new").exists()


def test_migrate_goes_backwards_without_coming_forward_again(installation):
    assert "is ready" not in installation.run("migrate", "orders", "zero").stdout
    assert sql(installation, "SELECT name FROM django_migrations WHERE app = 'orders'") == []


def test_migrate_refuses_another_installations_database(db, manage, settings, tmp_path):
    settings.SECRET_KEY, settings.BCS_DATA_DIR = "another host's key", tmp_path
    code, said = manage("migrate", "--skip-checks")
    assert code == 1
    assert "Copy secret_key and keys/" in said
    assert not (tmp_path / "secret_key").exists()


@pytest.mark.parametrize("options", ["", "--check", "journal --prune"])
def test_migrate_refuses_a_later_releases_database(db, manage, options):
    MigrationRecorder.Migration.objects.create(app="journal", name="9999_later")
    code, said = manage("migrate", *options.split())
    assert code == 1
    assert "from a later release" in said


@pytest.mark.parametrize("name", SHIPPED)
def test_loaddata_loads_each_shipped_file_or_names_the_command(db, name):
    def load():
        call_command("loaddata", f"fixtures/{name}", skip_checks=True)

    if name.startswith("catalogue/"):
        with pytest.raises(CommandError) as refusal:
            load()
        command = shlex.split(str(refusal.value).split("`")[-2])
        assert command == ["bcs", "catalogue", "import", str(FIXTURES / name)]
    elif name == "demo.yaml":
        with pytest.raises(CommandError, match="Run `bcs demo`"):
            load()
    else:
        links, is_example = Link.objects.count(), name.startswith("examples/")
        described = yaml.load((FIXTURES / name).read_bytes(), yaml.CSafeLoader)
        load()
        assert Link.objects.count() == links + len(described.get("links", [])) * is_example


def test_the_command_that_loaddata_names_works(db, manage):
    code, said = manage("loaddata", "traction", "2-trains")
    assert code == 1
    assert not Station.objects.filter(pk="szombathely").exists()
    assert manage(*shlex.split(said.split("`")[-2])[1:])[0] == 0


@pytest.mark.parametrize("label", ["network", "network.yaml"])
def test_loaddata_adds_what_is_missing_and_keeps_an_admins_edits(db, label):
    Railway.objects.filter(pk="oebb").delete()
    Station.objects.filter(pk="hodos").update(name="Edited")
    call_command("loaddata", label)
    assert Railway.objects.filter(pk="oebb").exists()
    assert Station.objects.get(pk="hodos").name == "Edited"


def test_a_django_fixture_loads_even_under_a_shipped_name(db, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "demo.yaml").write_text("- {model: network.railway, pk: hz, fields: {name: HZ}}")
    call_command("loaddata", "demo", "examples/traction.yaml")
    assert Railway.objects.get(pk="hz").name == "HZ"
    assert Station.objects.filter(pk="szombathely").exists()


def test_loaddata_of_a_whole_dump_names_backup_and_restore(db, tmp_path):
    call_command("dumpdata", "catalogue.edition", output=tmp_path / "dump.json")
    with pytest.raises(CommandError, match="`bcs backup` and `bcs restore`"):
        call_command("loaddata", tmp_path / "dump.json")


def test_test_runs_pytest_away_from_the_real_data(tmp_path):
    probe = tmp_path / "test_probe.py"
    probe.write_text(
        "def test_settings(settings):\n"
        "    assert settings.BCS_DATA_DIR.name.startswith('bcs-tests-')\n"
        "def test_failing():\n"
        "    assert False\n"
    )
    site = Installation(tmp_path / "real")
    config = ("-c", ROOT / "pyproject.toml", "-p", "no:cacheprovider")
    done = site.run("test", probe, "--", *config, env={"PYTEST_ADDOPTS": ""}, check=False)
    assert done.returncode == 1
    assert "1 failed, 1 passed" in done.stdout
    assert not site.folder.exists()


@pytest.mark.parametrize(
    ("typed", "given"),
    [
        ("", ""),
        ("tests/rules bcs.rules rules bcs/rules/", "{tests}/rules " * 4),
        ("tests.rules.test_obb.test_one", "{tests}/rules/test_obb.py::test_one"),
        ("tests/rules/test_obb.py::test_one[a.b]", "{tests}/rules/test_obb.py::test_one[a.b]"),
        ("-v site --failfast --noinput", "{tests}/site -v --exitfirst"),
        ("-v 0 -k one -k two", "-q -k '(one) or (two)'"),
        ("--parallel", "--numprocesses=auto --dist=worksteal"),
        ("--parallel 2 -- --lf", "--numprocesses=2 --dist=worksteal --lf"),
    ],
)
def test_test_passes_on_labels_and_flags(manage, monkeypatch, typed, given):
    calls = []
    monkeypatch.setattr(test_command, "_become_pytest", calls.append)
    assert manage("test", *typed.split()) == (0, "")
    assert calls == [[word.format(tests=ROOT / "tests") for word in shlex.split(given)]]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("IS_CHECKOUT", False, "not in the wheel"),
        ("find_spec", lambda name: None, "The tests need pytest. Run `make test`"),
        ("IS_CHECKOUT", True, "no tests at 'tests.nothing'"),
    ],
)
def test_test_says_what_is_missing(manage, monkeypatch, name, value, words):
    monkeypatch.setattr(test_command, name, value)
    code, said = manage("test", "tests.nothing")
    assert code == 1
    assert words in said


@pytest.mark.parametrize(
    ("command", "expected", "words"),
    [
        ("flush --noinput", 1, "a new BCS_DATA_DIR"),
        ("makemessages --all", 1, "`make messages`"),
        ("testserver network", 1, "`bcs demo`"),
        ("collectstatic --noinput", 0, "Nothing to collect"),
        ("compilemessages", 0, "are compiled"),
    ],
)
def test_a_command_that_does_not_apply_says_so(manage, command, expected, words):
    code, said = manage(*command.split())
    assert code == expected
    assert words in said


def test_help_lists_none_of_djangos_commands(manage):
    listed = {line.split()[0] for line in manage("--help")[1].splitlines() if line[:2] == "  "}
    assert "serve" in listed
    assert not listed & {"loaddata", "migrate", "runserver", "test"}


def test_manage_py_outside_the_venv_says_how_to_get_in():
    done = subprocess.run(
        [sys.executable, "-S", ROOT / "manage.py"], capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "`. .venv/bin/activate`" in done.stderr


def test_baumgarten_is_gysevs_and_worked_by_obbs_rulebook(db):
    link = Link.objects.get(slug="sopron-baumgarten")
    assert (link.station_b.railway.name, link.rulebook.name) == ("GYSEV", "ÖBB V3")
    assert not readable_links(Operator(role="supervisor", railway_id="oebb"))
