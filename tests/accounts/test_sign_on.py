"""Signing in through a real provider, and what happens when it fails."""

import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from django.contrib.auth import get_user
from django.test import Client
from playwright.sync_api import expect

from bcs.accounts import _sign_on
from bcs.accounts.models import AuditEntry
from bcs.network.models import Operator, Provider, ProviderAccount, Railway
from bcs.site import _capacity
from tests.accounts.providers import PASSWORD, SECRET, RealProvider
from tests.support.processes import LOOPBACK, free_port
from tests.support.server import Server

USER = "oriszentpeter"
BEGIN, RETURN = "/sign-on/mav", "/sign-on/mav/return"


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    port = free_port()
    addresses = [f"http://{host}{RETURN}" for host in ("testserver", f"localhost:{port}")]
    with RealProvider(tmp_path_factory.mktemp("provider"), addresses) as running:
        running.port_of_bcs = port
        yield running


@pytest.fixture
def provider(desks, real):
    provider = Provider.objects.create(railway_id="mav", **real.settings)
    ProviderAccount.objects.create(provider=provider, operator=desks.user(USER), name="a.kovacs")
    return provider


@pytest.fixture
def sign_on(real, provider):
    """Returns who is then signed in, and the last page. The changes alter the two addresses."""

    def go(person="anna", *, there=None, back=None, client=None):
        client = client or Client()
        address = client.get(BEGIN, {"next": "/profile"})["Location"]
        address = real.visit(changed(address, there), person)
        page = client.get(changed(address, back), follow=True)
        return get_user(client).get_username(), page

    return go


def changed(address, changes):
    parts = urlsplit(address)
    return parts._replace(query=urlencode(dict(parse_qsl(parts.query)) | (changes or {}))).geturl()


def last_note():
    return AuditEntry.objects.concerning("mav").latest("pk").note


def test_a_person_is_found_once_by_name_and_then_by_issuer_and_subject(sign_on, real):
    Operator.objects.filter(username=USER).update(must_change_password=True)
    user, page = sign_on()
    assert (user, page.redirect_chain) == (USER, [("/profile", 302)])
    signed_in = AuditEntry.objects.latest("pk")
    assert (signed_in.event, signed_in.subject, signed_in.note) == (
        "signed_in",
        USER,
        "OpenID Connect",
    )
    assert ProviderAccount.objects.get().issuer == real.issuer

    user, page = sign_on("namesake")
    assert (user, "“a.kovacs” may not sign in" in page.text) == ("", True)
    ProviderAccount.objects.update(name="since married")
    assert sign_on()[0] == USER
    ProviderAccount.objects.update(name="a.kovacs", issuer="https://former.example.org")
    assert sign_on()[0] == ""


@pytest.mark.parametrize(
    "change",
    [{"is_active": False}, {"is_superuser": True}, {"station": "hodos"}, {"railway": "sz"}],
    ids=str,
)
def test_only_an_active_user_of_the_providers_own_railway_is_signed_in(sign_on, change):
    Operator.objects.filter(username=USER).update(**change)
    assert sign_on()[0] == ""
    assert ProviderAccount.objects.get().subject == ""


def test_nobody_is_signed_in_by_a_user_name_alone_or_by_the_other_railways_row(sign_on, real):
    Operator.objects.create(username="b.nagy", station_id=USER)
    other = Provider.objects.create(railway_id="sz", **real.settings)
    hodos = Operator.objects.get(username="hodos")
    ProviderAccount.objects.create(provider=other, operator=hodos, name="b.nagy")
    assert sign_on("bela")[0] == ""
    assert last_note() == "OpenID Connect, account"


def test_a_session_does_not_follow_its_user_to_superuser(sign_on):
    client = Client()
    sign_on(client=client)
    Operator.objects.filter(username=USER).update(is_superuser=True, is_staff=True)
    assert client.get("/admin/")["Location"] == "/sign-in?next=/admin/"
    assert not get_user(client).is_authenticated


def test_the_provider_is_no_way_round_the_second_factor(sign_on):
    Operator.objects.filter(username=USER).update(role="editor", is_staff=True)
    Railway.objects.update(requires_second_factor=True)
    client = Client()
    assert sign_on(client=client)[0] == USER
    assert client.get("/admin/")["Location"].startswith("/second-factor")


@pytest.mark.parametrize(
    ("claim", "name", "user"), [("staff_number", "001", USER), ("email", "anna@example.org", "")]
)
def test_a_name_may_come_from_userinfo_but_not_from_an_unverified_address(
    sign_on, claim, name, user
):
    Provider.objects.update(name_claim=claim)
    ProviderAccount.objects.update(name=name)
    assert sign_on()[0] == user


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"back": {"state": "another's"}}, "state"),
        ({"back": {"iss": "https://other.example.org"}}, "authorization"),
        ({"there": {"nonce": "another's"}}, "id_token: invalid_claim nonce"),
        ({"there": {"code_challenge": "A" * 43}}, "token: invalid_grant"),
    ],
    ids=["state", "issuer", "nonce", "PKCE"],
)
def test_an_answer_to_another_attempt_is_refused(sign_on, changes, reason):
    assert sign_on(**changes)[0] == ""
    assert last_note() == f"OpenID Connect, {reason}"


def test_an_answer_works_once_and_only_in_its_browser_and_for_its_railway(real, provider, client):
    Provider.objects.create(railway_id="sz", **real.settings)
    address = real.visit(client.get(BEGIN, {"next": "//example.org"})["Location"], "anna")
    attempt = client.cookies["sign_on"].value
    assert Client().get(address)["Location"] == "/sign-in"
    assert client.get(address.replace("/mav/", "/sz/"))["Location"] == "/sign-in"
    assert client.get(address)["Location"] == "/"
    copy = Client(headers={"Cookie": f"sign_on={attempt}"})
    assert copy.get(address)["Location"] == "/sign-in"


def test_a_wrong_secret_is_reported_and_not_repeated(sign_on, caplog):
    Provider.objects.update(client_secret="an outdated secret")
    user, page = sign_on()
    assert (user, last_note()) == ("", "OpenID Connect, token: invalid_client")
    assert "tell your administrator" in page.text
    assert "outdated" not in page.text + repr([vars(each) for each in caplog.records])


@pytest.mark.parametrize(
    ("change", "reason"),
    [(lambda p: {"authorities": ""}, "TLS"), (lambda p: {"issuer": f"{p.issuer}/"}, "issuer")],
    ids=["unknown authority", "other issuer"],
)
def test_no_one_is_sent_to_a_provider_that_is_not_the_one_entered(provider, client, change, reason):
    Provider.objects.update(**change(provider))
    assert client.get(BEGIN)["Location"] == "/sign-in"
    assert last_note() == f"OpenID Connect, discovery: {reason}"


def test_a_provider_that_is_switched_off_is_not_offered_and_signs_no_one_in(real, provider, client):
    assert BEGIN in client.get("/sign-in").text
    address = real.visit(client.get(BEGIN)["Location"], "anna")
    Provider.objects.update(is_enabled=False)
    assert BEGIN not in client.get("/sign-in").text
    assert client.get(address).status_code == 404


@pytest.mark.parametrize("fault", ["refuses", "is silent", "never finishes"])
def test_a_provider_that_is_down_gives_a_message_and_passwords_work(desks, settings, fault):
    settings.BCS_PROVIDER_SECONDS = 0.2
    is_over = threading.Event()

    def trickle():
        with listener.accept()[0] as connection:
            connection.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
            while not is_over.wait(0.02):
                connection.sendall(b" ")

    client = Client(headers={"Accept-Language": "hu"})
    with socket.socket() as listener, ThreadPoolExecutor() as pool:
        listener.bind((LOOPBACK, 0))
        listener.settimeout(2)
        if fault != "refuses":
            listener.listen()
        if fault == "never finishes":
            pool.submit(trickle)
        issuer = f"http://{LOOPBACK}:{listener.getsockname()[1]}"
        Provider.objects.create(railway_id="mav", issuer=issuer)
        try:
            page = client.get(BEGIN, {"next": "/profile"}, follow=True)
        finally:
            is_over.set()
    assert "a szolgáltató nem válaszol" in page.text
    assert page.context["next"] == "/profile"
    user = desks.user(USER)
    user.set_password("a local password")
    user.save()
    client.post("/sign-in", {"username": USER, "password": "a local password"})
    assert get_user(client) == user


def test_a_provider_that_hangs_takes_no_ones_threads(provider, client, settings, monkeypatch):
    pools = {_capacity.place_for("GET", path, b"").pool for path in (BEGIN, RETURN)}
    assert pools == {_capacity.PROVIDERS}
    routes = {route for route, pool in _capacity.WRITING.items() if pool in pools}
    assert routes == {"sign-on", "sign-on-return"}

    monkeypatch.setitem(_sign_on._turns, "sz", threading.Semaphore(0))  # all of its own wait
    Provider.objects.create(railway_id="sz", issuer=provider.issuer)
    assert client.get(BEGIN)["Location"].startswith(provider.issuer)
    settings.BCS_PROVIDER_SECONDS = 0.05
    assert "does not answer" in client.get("/sign-on/sz", follow=True).text


def test_in_a_browser_each_shift_signs_in_at_the_provider(real, installation, browser):
    script = (
        f"p = Provider.objects.create(railway_id='mav', **{real.settings!r});"
        f"p.provideraccount_set.create(operator=Operator.objects.get(username={USER!r}), "
        "name='a.kovacs')"
    )
    installation.run("shell", "-c", script)
    server = Server(installation, env={"BCS_LOG_LEVEL": "debug", "BCS_PROVIDER_SECONDS": "60"})
    server.port = real.port_of_bcs
    page = browser.new_page(ignore_https_errors=True)
    with server:
        page.goto(f"http://localhost:{server.port}/profile")
        page.get_by_role("link", name="Sign in with your MÁV account").click()
        page.get_by_label("Username").fill("anna")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button").click()
        expect(page.locator("h1")).to_contain_text("Őriszentpéter")
        page.locator(".account button").click()
        page.locator(f"a[href^='{BEGIN}']").click()
        expect(page.get_by_role("button", name="Log in")).to_be_visible()
    assert "Signed in" in server.log
    assert SECRET not in server.log
