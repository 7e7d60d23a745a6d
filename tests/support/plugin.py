"""The suite's shared fixtures, and the --database option."""

import fcntl
import gc
import json
import os
import shutil
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace

import pytest
from django.db import connection
from playwright.sync_api import expect

from tests.support.browser import Chromium
from tests.support.processes import MissingProgram
from tests.support.server import BCS, ONE_CLICK, SERVICE_VARIABLES, Installation, Server
from tests.support.services import Mailbox, Postgres, Redis

DATABASE_FIXTURES = ("db", "transactional_db")
WAITING_FIXTURES = {"chromium", "cluster", "demo_template", "postgres", "redis_server"}
DEMO_OPERATORS = ("hodos", "oriszentpeter", "sopron", "baumgarten")


def pytest_addoption(parser):
    parser.addoption(
        "--database",
        choices=["sqlite", "postgresql"],
        default="sqlite",
        help="postgresql: run only the tests that use Django's database, on a throwaway server",
    )


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    """Choose the database before pytest-django reads the settings. xdist's workers inherit it."""
    if "PYTEST_XDIST_WORKER" in os.environ:
        return
    for name in SERVICE_VARIABLES:
        os.environ.pop(name, None)
    if early_config.known_args_namespace.database == "postgresql":
        cleanup = ExitStack()
        early_config.add_cleanup(cleanup.close)
        try:
            os.environ["DATABASE_URL"] = cleanup.enter_context(Postgres(durable=False)).url
        except MissingProgram as error:
            raise pytest.UsageError(error) from None


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    # Files whose tests wait for servers come first, so that no core is idle at the end.
    waiting = {item.path for item in items if WAITING_FIXTURES.intersection(item.fixturenames)}
    items.sort(key=lambda item: (item.path not in waiting, item.path))
    if config.getoption("database") != "postgresql":
        return
    if connection.vendor != "postgresql":
        raise pytest.UsageError("The test settings ignore DATABASE_URL.")
    config.hook.pytest_deselected(items=[item for item in items if not _uses_database(item)])
    items[:] = filter(_uses_database, items)


def pytest_sessionstart():
    gc.set_threshold(50_000)  # At Python's usual 700, collecting takes a tenth of the time.


def pytest_collection_finish():
    gc.freeze()


def _uses_database(item):
    if item.get_closest_marker("any_database"):
        return False
    return item.get_closest_marker("django_db") or set(DATABASE_FIXTURES) & set(item.fixturenames)


@contextmanager
def skip_if_missing():
    """A developer may lack a program; CI may not."""
    try:
        yield
    except MissingProgram as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def demo_template(tmp_path_factory):
    """`bcs init --demo`, run once for all of xdist's workers. Copy it; never change it."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    template, tokens = Installation(shared / "demo-template"), shared / "demo-tokens.json"
    with (shared / "demo-template.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not tokens.exists():
            shutil.rmtree(template.folder, ignore_errors=True)
            replace(template, program=BCS).run("init", "--demo")
            tokens.write_text(json.dumps({user: template.token(user) for user in DEMO_OPERATORS}))
    template.tokens = json.loads(tokens.read_text())
    return template


@pytest.fixture
def installation(demo_template, tmp_path):
    """A fresh demo installation on SQLite."""
    return demo_template.copy(tmp_path / "data")


@pytest.fixture
def server(installation):
    """`bcs serve` on the `installation`."""
    yield from _serve(Server(installation))


@pytest.fixture
def demo_server(installation):
    """The same, with the demo's one-click sign-in."""
    yield from _serve(Server(installation, env=ONE_CLICK))


def _serve(server):
    with server:
        yield server
    print(server.log)  # pytest shows it only if the test failed.


@pytest.fixture(scope="session")
def chromium():
    with skip_if_missing():
        process = Chromium()
    expect.set_options(timeout=15_000)  # A busy machine is no failure.
    with closing(process):
        yield process


@pytest.fixture
def browser(request, chromium):
    """Opens pages, and fails the test if one of them throws or breaches the CSP."""
    for name in DATABASE_FIXTURES:  # These cannot start or end under Playwright's event loop.
        if name in request.fixturenames:
            request.getfixturevalue(name)
    with chromium.visit() as visitor:
        yield visitor


@pytest.fixture
def postgres():
    """A PostgreSQL server of the test's own, which it may stop and kill."""
    with skip_if_missing():
        service = Postgres()
    with service:
        yield service


@pytest.fixture
def redis_server():
    """A Redis server of the test's own, which it may stop and kill."""
    with skip_if_missing():
        service = Redis()
    with service:
        yield service


@pytest.fixture
def mailbox():
    """An SMTP server; its `url` is a value for EMAIL_URL."""
    with Mailbox() as service:
        yield service
