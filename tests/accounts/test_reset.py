"""A forgotten password: the lock, the reset, and the password that must then be changed."""

from io import StringIO

import pytest
from django.core.management import call_command
from django.test import Client
from playwright.sync_api import expect

from bcs.network.models import Operator
from tests.accounts.signing_in import PASSWORD, give_password, guess, sign_in, socket_owner
from tests.catalogue.editors import Editor
from tests.desk.driving import wait_until_live
from tests.support.browser import assert_accessible

GIVEN, OWN = "told by telephone", "known to me alone"
USERS = "/admin/network/operator/"


@pytest.fixture
def keeper(desks, settings):
    settings.AXES_FAILURE_LIMIT = 2
    give_password("hodos")
    return Editor("keeper", role="administrator", railway_id="sz")


def reset_in_the_admin(keeper, username="hodos"):
    page = keeper.open(f"{USERS}{Operator.objects.get(username=username).pk}/password/")
    assert page.submit("set-password", password1=GIVEN, password2=GIVEN).errors == []
    return page.text


def reset_by_command(keeper):
    warnings = StringIO()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("getpass.getpass", lambda prompt: GIVEN)
        call_command("changepassword", "hodos", stdout=StringIO(), stderr=warnings)
    return warnings.getvalue()


def lock_everywhere():
    """Returns a browser that the user has signed in with, which is counted apart."""
    own = Client()
    sign_in(own)
    assert [sign_in(own, "wrong").status_code for _ in range(2)] == [200, 429]
    assert guess(2, at="192.0.2.2")[-1] == 429
    return own


def choose(client, password, path="/new-password"):
    return client.post(path, {"new_password1": password, "new_password2": password})


@pytest.mark.parametrize("reset", [reset_in_the_admin, reset_by_command])
def test_a_reset_lifts_every_lock_and_its_password_must_be_changed(keeper, desks, reset):
    open_desk, script = desks.browser("hodos"), desks.api("hodos")
    client = lock_everywhere()
    assert "hodos is on duty at Hodoš" in reset(keeper)
    assert open_desk.get("/api/v1/links").json()["code"] == "not_signed_in"
    assert script.get("/links").status_code == 200

    elsewhere = Client()
    assert sign_in(elsewhere, GIVEN, at="192.0.2.2").status_code == 302
    assert sign_in(client, GIVEN).status_code == 302
    asked = client.get("/help").url
    assert asked == "/new-password?next=/help"
    assert client.get("/api/v1/links").json()["code"] == "password_change_required"
    assert socket_owner(client) is None

    assert "ki ste ga dobili" in choose(client, GIVEN).text
    assert "preveč podobno imenu" in choose(client, "hodos123").text
    assert choose(client, OWN, asked).url == "/help"
    assert socket_owner(client) == "hodos"
    assert elsewhere.get("/api/v1/links").json()["code"] == "not_signed_in"
    assert sign_in(password=OWN).status_code == 302


def test_unlock_lifts_every_lock_of_that_user_and_keeps_the_password(keeper, desks):
    own = lock_everywhere()
    guess(2, username="oriszentpeter")
    assert "oriszentpeter" not in keeper.open(USERS).text
    page = keeper.open(f"{USERS}{desks.user('hodos').pk}/change/")
    assert "hodos is locked" in page.text
    both = [desks.user(name).pk for name in ("hodos", "oriszentpeter")]
    keeper.client.post(USERS, {"action": "unlock", "_selected_action": both})
    assert sign_in(own).url == sign_in(at="192.0.2.2").url == "/"
    assert own.get("/help").status_code == 200
    assert sign_in(username="oriszentpeter").status_code == 429


def test_only_a_password_that_someone_else_chose_must_be_changed(keeper):
    names = {"username": "novak", "first_name": "Demo", "last_name": "Novak", "station": "hodos"}
    page = keeper.open(f"{USERS}add/")
    assert "too like" in page.submit(**names, password1="novak123", password2="novak123").errors[0]
    page.submit(**names, password1=GIVEN, password2=GIVEN)
    reset_in_the_admin(keeper, "keeper")
    assert [each.username for each in Operator.objects.filter(must_change_password=True)] == [
        "novak"
    ]


@pytest.mark.parametrize("weak", ["novak123", "19750312"])
def test_an_install_script_is_warned_of_a_guessable_password(db, monkeypatch, capsys, weak):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", weak)
    call_command("createsuperuser", "--noinput", "--username=novak", "--email=")
    assert "Change this password." in capsys.readouterr().err
    assert Operator.objects.get(username="novak").check_password(weak)


def test_the_page_is_no_way_round_the_old_password_and_leads_to_no_other_site(keeper, desks):
    client = desks.browser("hodos")
    assert choose(client, OWN, "/new-password?next=//other.example.org/").url == "/"
    assert desks.user("hodos").check_password(PASSWORD)


PREPARE = """
from axes.models import AccessAttempt
from bcs.network.models import Operator, Railway
Railway.objects.filter(pk="mav").update(help_contact="Ügyelet 000")
Operator.objects.create(username="keeper", role="administrator", railway_id="mav", is_demo=True)
AccessAttempt.objects.create(  # nine wrong passwords so far; each takes a while to check
    username="oriszentpeter", ip_address="127.0.0.1", failures_since_start=9
)
"""


def test_a_locked_out_operator_calls_for_a_reset_and_is_back_at_the_desk(browser, demo_server):
    demo_server.installation.run("shell", "-c", PREPARE)
    operator, keeper = browser.new_page(locale="hu-HU"), browser.new_page()

    def enter(first, second):
        expect(operator.locator("input:focus")).to_be_visible()
        operator.locator("input:focus").fill(first)
        operator.keyboard.press("Tab")
        operator.keyboard.insert_text(second)
        with operator.expect_navigation():
            operator.keyboard.press("Enter")

    operator.goto(demo_server.url)
    enter("oriszentpeter", "forgotten")
    expect(operator.locator("main")).to_contain_text("Túl sok hibás jelszó")
    expect(operator.locator("main")).to_contain_text("Ügyelet 000")
    assert_accessible(operator)

    keeper.goto(f"{demo_server.url}/demo/keeper")
    keeper.get_by_role("link", name="Users").click()
    expect(keeper.get_by_role("button", name="Unlock")).to_be_visible()
    keeper.get_by_role("link", name="oriszentpeter", exact=True).click()
    keeper.get_by_role("link", name="Set password").click()
    expect(keeper.get_by_text("is on duty at Őriszentpéter")).to_be_visible()
    for name in ("password1", "password2"):
        keeper.locator(f"[name={name}]").fill(GIVEN)
    keeper.keyboard.press("Enter")
    expect(keeper.get_by_text("Password changed successfully.")).to_be_visible()

    enter("oriszentpeter", GIVEN)
    expect(operator.locator("h1")).to_have_text("Válasszon saját jelszót")
    enter(OWN, OWN)
    wait_until_live(operator)
