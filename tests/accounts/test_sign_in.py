import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from bcs.network.models import Operator, Railway
from bcs.site import rates
from tests.accounts.signing_in import give_password, guess, sign_in


@pytest.fixture(autouse=True)
def passwords(db):
    give_password("hodos", "admin")


@pytest.mark.parametrize(("path", "username"), [("/sign-in", "hodos"), ("/admin/login/", "admin")])
def test_ten_wrong_passwords_lock_that_name_at_that_address(path, username):
    how = {"path": path, "username": username}
    assert guess(**how) == [200] * 9 + [429]
    locked = sign_in(**how)
    assert locked.status_code == 429
    assert "Too many wrong passwords" in locked.text
    assert sign_in(**how, at="192.0.2.2").status_code == 302


def test_the_lockout_page_is_in_the_chosen_language():
    guess()
    assert "Preveč napačnih gesel" in sign_in(path="/sign-in?language=sl").text


def test_the_lock_lifts_after_five_minutes_however_often_it_is_tried():
    guess()
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=4))
    assert guess(2) == [429, 429]
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(seconds=61))
    assert sign_in().status_code == 302


def test_guesses_from_the_same_address_never_lock_the_desks_own_browser():
    desk = Client()
    sign_in(desk)
    assert guess()[-1] == guess(username="hodos (own browser) ")[-1] == 429
    assert desk.get("/api/v1/links", REMOTE_ADDR="192.0.2.1").status_code == 200
    desk.post("/sign-out")
    assert sign_in(desk).status_code == 302


def test_a_browser_known_for_one_user_gains_nothing_against_another():
    insider = Client()
    sign_in(insider)
    guess(username="admin")
    assert sign_in(insider, username="admin").status_code == 429


def test_one_address_cannot_try_name_after_name(settings, monkeypatch):
    monkeypatch.setattr(rates, "time", SimpleNamespace(time=lambda: 0))
    settings.BCS_RATE_LIMIT = 75
    client = Client()
    statuses = [sign_in(client, username=f"user{n}").status_code for n in range(4)]
    assert statuses == [200, 200, 200, 429]


@pytest.mark.parametrize("username", ["a\0b", "x" * 5000, ""])
def test_an_impossible_name_or_address_is_just_a_failed_sign_in(username):
    assert sign_in(username=username).status_code == 200
    assert sign_in(password="wrong", at="not an address").status_code == 200


def test_sign_in_never_leads_to_another_site():
    assert sign_in(path="/sign-in?next=https://other.example.org/").url == "/"


def test_one_click_sign_in_exists_only_in_the_demo_and_never_through_a_proxy(client, settings):
    assert client.get("/demo/hodos").status_code == 404
    settings.BCS_DEMO = True
    assert client.get("/demo/hodos", headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 404
    Operator.objects.filter(username="sopron").update(is_demo=False)
    assert client.get("/demo/sopron").status_code == 404
    assert client.get("/demo/hodos").status_code == 302


def test_pages_forbid_inline_script_and_framing(client):
    policy = client.get("/sign-in")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


@pytest.mark.parametrize("path", ["/sign-in", "/admin/login/"])
def test_the_page_is_in_the_browsers_language_until_it_is_switched(path):
    client = Client(headers={"Accept-Language": "fr, hu-HU;q=0.8, en;q=0.5"})
    assert '<html lang="hu"' in client.get(path).text
    assert '<html lang="hu"' in client.get(path, {"language": "xx"}).text
    assert "Hibás a felhasználónév" in sign_in(client, "wrong", path=path).text
    assert '<html lang="de"' in client.get(path, {"language": "de"}).text
    assert '<html lang="de"' in client.get(path).text
    sign_in(client, path=path)
    assert '<html lang="sl"' in client.get("/profile").text
    assert '<html lang="en"' in client.get(path, {"language": "en"}).text


def test_the_page_says_whom_to_call_and_not_whether_an_account_exists(client, settings):
    settings.AXES_FAILURE_LIMIT = 2
    assert "Call your railway" in client.get("/sign-in").text
    Railway.objects.filter(pk="sz").update(help_contact="<b>Hotline</b> 000")

    def pages(username):
        answers = [sign_in(client, "wrong", username=username) for _ in range(2)]
        return [(each.status_code, re.sub(r'value="[^"]*"', "", each.text)) for each in answers]

    wrong, locked = pages("hodos")
    assert [wrong, locked] == pages("nobody")
    assert locked[0] == 429
    assert "Call your railway" in locked[1]  # for the railways that have named no one
    assert "<dt>SŽ</dt><dd>&lt;b&gt;Hotline&lt;/b&gt; 000</dd>" in locked[1]


def test_a_weak_password_from_before_still_signs_in():
    give_password("hodos", password="hodos123")
    assert sign_in(password="hodos123").url == "/"
