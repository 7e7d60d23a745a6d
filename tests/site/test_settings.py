import runpy

import psycopg
import pytest
from django.core import checks
from django.core.exceptions import ImproperlyConfigured

from tests.records.tampering import drop_triggers
from tests.support.server import ROOT


@pytest.fixture
def read_settings(monkeypatch):
    def read(**environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(ROOT / "bcs/site/settings.py")

    return read


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://host/bcs"),
        ("DATABASE_URL", "nonsense"),
        ("DATABASE_URL", "postgres://one:port,two:5432/bcs"),
        ("REDIS_URL", "host:6379"),
        ("REDIS_URL", "redis://[broken"),
        ("EMAIL_URL", "http://host"),
        ("BCS_PUBLIC_URL", "bcs.example.org"),
        ("BCS_PUBLIC_URL", "https://example.org/bcs"),
        ("BCS_TIME_ZONE", "Mars/Olympus"),
        ("BCS_TIME_ZONE", "../etc"),
        ("BCS_RATE_LIMIT", "-1"),
        ("BCS_EMAIL_TIMEOUT", "soon"),
        ("BCS_EMAIL_CA_FILE", __file__),
        ("BCS_LOG_LEVEL", "loud"),
        ("BCS_TRUSTED_PROXIES", "*"),
    ],
)
def test_a_bad_setting_is_named(read_settings, name, value):
    with pytest.raises(ImproperlyConfigured, match=name):
        read_settings(**{name: value})


@pytest.mark.parametrize(
    ("url", "host", "origin"),
    [
        ("https://BCS.example.org:443/", "bcs.example.org", "https://bcs.example.org"),
        ("https://[2001:db8::1]:8443", "[2001:db8::1]", "https://[2001:db8::1]:8443"),
    ],
)
def test_the_public_url_gives_the_host_and_the_origin(read_settings, url, host, origin):
    found = read_settings(BCS_PUBLIC_URL=url)
    assert (found["ALLOWED_HOSTS"][-1], found["CSRF_TRUSTED_ORIGINS"]) == (host, [origin])


def test_an_installations_own_postgresql_options_join_those_of_bcs_and_win(read_settings, postgres):
    own = "options=-c%20lock_timeout%3D1min%20-c%20search_path%3Drail"
    database = read_settings(DATABASE_URL=f"{postgres.url}?{own}")["DATABASES"]["default"]
    with psycopg.connect(postgres.url, options=database["OPTIONS"]["options"]) as connection:
        names = ("lock_timeout", "search_path", "tcp_user_timeout")
        shown = [connection.execute(f"SHOW {name}").fetchone()[0] for name in names]
    assert shown == ["1min", "rail", "5000"]


@pytest.mark.parametrize(
    ("listed", "hosts", "ports"),
    [
        ("one:5432,two:5433", "one,two", "5432,5433"),
        ("one,two:5433", "one,two", ",5433"),
        ("one:5433,[2001:db8::2],three", "one,2001:db8::2,three", "5433,,"),
    ],
)
def test_of_several_database_hosts_the_writable_one_is_asked_for(
    read_settings, listed, hosts, ports
):
    url = f"postgres://bcs:a,b%40c@{listed}/rail?sslmode=require"
    database = read_settings(DATABASE_URL=url)["DATABASES"]["default"]
    found = [database[key] for key in ("HOST", "PORT", "PASSWORD", "NAME")]
    assert found == [hosts, ports, "a,b@c", "rail"]
    wanted = {"target_session_attrs": "read-write", "sslmode": "require"}
    assert database["OPTIONS"].items() >= wanted.items()


def test_no_setting_turns_demo_sign_in_on(read_settings):
    assert read_settings(BCS_DEMO="1")["BCS_DEMO"] is False


def test_the_deployment_check_is_clean_with_a_public_url(demo_template):
    env = {"BCS_PUBLIC_URL": "https://bcs.example.org"}
    done = demo_template.run("check", "--deploy", "--fail-level", "WARNING", env=env)
    assert "no issues (0 silenced)" in done.stdout


def found_ids(**options):
    found = checks.run_checks(databases=["default"], tags=["database", "security"], **options)
    own = [each for each in found if each.id.startswith("bcs.")]
    assert all(each.hint for each in own)
    return {each.id for each in own} - {"bcs.W004"}  # the suite's PostgreSQL has fsync off


def test_a_sound_installation_passes_the_checks(db):
    assert found_ids() == set()


def test_missing_triggers_are_an_error_and_degrade_the_health(db, client):
    drop_triggers()
    assert found_ids() == {"bcs.E001"}
    assert client.get("/healthz").json()["status"] == "degraded"


def test_each_weak_spot_has_its_number(db, settings, tmp_path):
    settings.BCS_DATA_DIR = tmp_path
    (tmp_path / "secret_key").touch()
    (tmp_path / "secret_key").chmod(0o644)
    settings.BCS_METRICS_TOKEN = "short"
    settings.BCS_PUBLIC_URL = "http://bcs.example.org"
    expected = {"bcs.W003", "bcs.W005", "bcs.W006", "bcs.W007", "bcs.W008"}
    assert found_ids(include_deployment_checks=True) == expected
