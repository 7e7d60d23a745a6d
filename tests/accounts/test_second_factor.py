import base64
import io
import time
from datetime import UTC, datetime, timedelta

import pyotp
import pytest
import zxingcpp
from django.core.management import CommandError, call_command
from django.test import Client
from PIL import Image

from bcs.accounts import _codes
from bcs.accounts.models import AuditEntry
from bcs.network.models import Operator, Railway, SecondFactor
from bcs.network.tokens import issue_token

ASK, SET_UP = "/second-factor", "/second-factor/set-up"
PASSWORD = "a long enough phrase"
# RFC 6238, appendix B: its key, and the last six digits of its code for this time.
SECRET = base64.b32encode(b"12345678901234567890").decode()
THEN, CODE_THEN = datetime.fromtimestamp(1111111109, UTC), "081804"
APP = pyotp.TOTP(SECRET)


@pytest.fixture
def editor(db):
    Railway.objects.filter(pk="mav").update(requires_second_factor=True)
    return Operator.objects.create_user("eva", password=PASSWORD, role="editor", railway_id="mav")


@pytest.fixture
def recovery_codes(editor):
    return _codes.enrol(editor, SECRET, CODE_THEN, THEN)[1]


@pytest.fixture
def later(monkeypatch):
    def move(**span):
        now = time.time
        monkeypatch.setattr(time, "time", lambda: now() + timedelta(**span).total_seconds())

    return move


def signed_in(name="eva", page="/sign-in", password=PASSWORD):
    client = Client()
    assert client.post(page, {"username": name, "password": password}).status_code == 302
    return client


def is_let_in(client, page="/admin/"):
    response = client.get(page)
    assert response.status_code == 200 or response["Location"].startswith(f"{ASK}?next=")
    return response.status_code == 200


def scanned(page):
    image = Image.open(io.BytesIO(base64.b64decode(page.context["image"].partition(",")[2])))
    return pyotp.parse_uri(zxingcpp.read_barcode(image.convert("L")).text)


def refusal(user, code, now):
    try:
        _codes.use_code(user, code, now)
    except _codes.CodeRefused as refused:
        return str(refused)
    return ""


def events():
    return list(
        AuditEntry.objects.concerning("mav")
        .filter(subject="eva")
        .values_list("event", flat=True)
        .order_by("pk")
    )


def test_an_editor_enrols_by_qr_code_and_is_asked_at_each_sign_in(editor):
    client = signed_in()
    page = client.get("/admin/catalogue/", follow=True)
    address, app = page.redirect_chain[-1][0], scanned(page)
    assert (app.issuer, app.name) == ("BCS", "eva (testserver)")
    assert "This code is wrong" in client.post(address, {"code": "12345"}).text
    assert not is_let_in(client)
    done = client.post(address, {"code": app.now()})
    assert (len(set(done.context["codes"])), done.context["next"]) == (8, "/admin/catalogue/")
    assert "no-store" in done["Cache-Control"]
    assert is_let_in(client)

    client.post("/sign-in", {"username": "eva", "password": PASSWORD})
    assert not is_let_in(client)
    answer = client.post(f"{ASK}?next=//example.org", {"code": app.at(time.time() + 30)})
    assert answer["Location"] == "/admin/"
    assert is_let_in(client)
    assert events()[-4:] == ["signed_in", "added", "signed_in", "second_factor"]
    stored = repr([*SecondFactor.objects.values(), *AuditEntry.objects.values()])
    assert done.context["codes"][0].replace("-", "") not in stored
    assert stored.count(app.secret) == 1


@pytest.mark.parametrize(
    ("standing", "setting", "is_asked"),
    [
        ({"role": "administrator", "railway_id": "mav"}, "optional", True),
        ({"role": "editor", "station_id": "oriszentpeter"}, "optional", True),
        ({"role": "editor", "railway_id": "sz"}, "required", False),
        ({"role": "editor"}, "required", True),
        ({"is_superuser": True}, "optional", False),
        ({"is_superuser": True, "railway_id": "sz"}, "required", True),
    ],
    ids=str,
)
def test_who_must_have_one(editor, desks, settings, standing, setting, is_asked):
    settings.BCS_SECOND_FACTOR = setting
    Operator.objects.create(username="other", **standing)
    assert is_let_in(desks.browser("other")) != is_asked


def test_an_administrator_can_require_it_but_not_lift_that(desks):
    user = Operator.objects.create(username="it", role="administrator", railway_id="mav")
    _factor, codes = _codes.enrol(user, SECRET, CODE_THEN, THEN)
    client = desks.browser("it")
    assert not is_let_in(client, "/audit")  # whoever has set one up is asked for it
    client.post(ASK, {"code": codes[0]})
    for form in ({"requires_second_factor": "on"}, {}):
        assert client.post("/admin/network/railway/mav/change/", form).status_code == 302
        assert Railway.objects.get(pk="mav").requires_second_factor


def test_a_desk_is_never_asked_even_if_its_operator_has_admin_pages(desks, settings):
    settings.BCS_SECOND_FACTOR = "required"
    Railway.objects.update(requires_second_factor=True)
    Operator.objects.filter(username="hodos").update(is_superuser=True, is_staff=True)
    _codes.enrol(desks.user("hodos"), SECRET, CODE_THEN, THEN)
    client = desks.browser("hodos")
    for _ in range(6):
        client.post(ASK, {"code": "wrong"})
    assert not is_let_in(client)
    assert is_let_in(client, "/desk/hodos-oriszentpeter")
    message = {
        "id": "00000000-0000-4000-8000-000000000001",
        "type": "2101",
        "fields": {"train": "246"},
    }
    sent = client.post("/api/v1/links/hodos-oriszentpeter/messages", message, "application/json")
    assert sent.status_code == 201


def test_the_password_alone_opens_nothing(editor, recovery_codes):
    for page in ("/sign-in", "/admin/login/"):
        client = signed_in(page=page)
        assert not is_let_in(client, "/admin/catalogue/messagetype/")
    refused = client.post("/admin/catalogue/messagetype/add/")
    assert (refused.status_code, "Nothing was saved" in refused.text) == (403, True)
    assert not is_let_in(client, SET_UP)
    assert client.post(SET_UP, {"code": APP.now()})["Location"].startswith(f"{ASK}?")
    by_token = Client(headers={"Authorization": f"Bearer {issue_token(editor)}"})
    assert by_token.get("/admin/")["Location"].startswith("/admin/login/")

    editor.set_password("a password after a reset")
    editor.save()
    Railway.objects.update(requires_second_factor=False)
    assert not is_let_in(signed_in(password="a password after a reset"))


def test_a_proof_holds_for_one_browser_and_one_working_day(recovery_codes, later):
    client, other = signed_in(), signed_in()
    copy = Client(headers={"Cookie": f"sessionid={client.cookies['sessionid'].value}"})
    client.post(ASK, {"code": APP.now()})
    other.cookies["second_factor"] = client.cookies["second_factor"].value
    assert [is_let_in(each) for each in (client, copy, other)] == [True, False, False]
    later(hours=9)
    assert not is_let_in(client)
    assert client.post("/admin/").status_code == 200  # an open form is not lost
    later(hours=4)
    assert client.post("/admin/").status_code == 403


def test_a_session_that_was_left_open_cannot_enrol(editor, later):
    client = signed_in()
    seen = scanned(client.get(SET_UP))
    later(minutes=20)
    assert client.post(SET_UP, {"code": seen.now()})["Location"].startswith("/sign-in")
    client.post("/sign-in", {"username": "eva", "password": PASSWORD})
    assert scanned(client.get(SET_UP)).secret != seen.secret


def test_a_code_works_once_and_only_near_its_time(editor, recovery_codes):
    assert "has been used" in refusal(editor, CODE_THEN, THEN)
    now = THEN + timedelta(hours=1)
    assert "is wrong" in refusal(editor, APP.at(now, counter_offset=-2), now)
    assert "is wrong" in refusal(editor, APP.at(now, counter_offset=2), now)
    code = APP.at(now)
    assert refusal(editor, f" {code[:3]} {code[3:]}", now) == ""
    assert "has been used" in refusal(editor, code, now)
    assert "has been used" in refusal(editor, APP.at(now, counter_offset=-1), now)


def test_guesses_wait_longer_and_longer_but_a_recovery_code_does_not(editor, recovery_codes):
    now = THEN + timedelta(hours=1)
    for guess in ("000000", "ő", "-", "１２３４５６"):
        assert "is wrong" in refusal(editor, guess, now)
    for minutes in (1, 2, 4, 8, 16, 32, 60, 60):
        assert "is wrong" in refusal(editor, "000000", now)
        assert f"in {minutes} min" in refusal(editor, APP.at(now), now)
        now += timedelta(minutes=minutes)
    refusal(editor, "000000", now)
    assert refusal(editor, recovery_codes[0].upper(), now) == ""
    assert "is wrong" in refusal(editor, recovery_codes[0], now)
    assert refusal(editor, APP.at(now), now) == ""
    assert events()[-16:] == [
        *["failed"] * 4,
        *["locked"] * 9,
        "recovery_code",
        "failed",
        "second_factor",
    ]


def test_a_lost_phone_is_replaced_with_a_recovery_code(editor, recovery_codes):
    thief, owner = signed_in(), signed_in()
    thief.post(ASK, {"code": APP.now()})
    assert "left: 7" in owner.post(ASK, {"code": recovery_codes[0]}, follow=True).text
    app = scanned(owner.get(SET_UP))
    owner.post(SET_UP, {"code": "wrong"})
    assert SecondFactor.objects.get().secret == SECRET
    owner.post(SET_UP, {"code": app.now()})
    assert (is_let_in(owner), is_let_in(thief)) == (True, False)
    assert "is wrong" in thief.post(ASK, {"code": recovery_codes[1]}).text


def test_the_command_is_the_last_way_back(recovery_codes):
    call_command("totp", remove="eva")
    assert signed_in().get("/admin/", follow=True).context["is_required"]
    assert "deleted" in events()
    with pytest.raises(CommandError, match="No user 'eva' has"):
        call_command("totp", remove="eva")
