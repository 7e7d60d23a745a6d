from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from bcs.network.models import Duty, Operator


def test_an_operator_sees_only_the_links_of_their_station(desks):
    client = desks.browser("hodos")
    page = client.get("/", follow=True)
    assert [link.slug for link, _label in page.context["tabs"]] == [
        "hodos-oriszentpeter",
        "hodos-sopron",
    ]
    assert client.get("/desk/sopron-baumgarten").status_code == 404


def test_a_supervisor_lands_on_todays_register_and_can_still_watch_a_desk(desks):
    client = desks.browser("supervisor")
    page = client.get("/", follow=True)
    assert page.redirect_chain == [("/register/hodos-oriszentpeter", 302)]
    assert '<a href="/desk"' in page.text
    assert client.get("/desk").url == "/desk/hodos-oriszentpeter"


def test_an_editor_lands_in_the_admin(desks):
    assert desks.browser("admin").get("/").url == "/admin/"


def test_an_open_desk_keeps_its_session_from_running_out(desks):
    client = desks.browser("hodos")
    Session.objects.update(expire_date=timezone.now() + timedelta(minutes=20))
    assert client.post("/keep-alive").status_code == 204
    assert Session.objects.get().expire_date > timezone.now() + timedelta(hours=24)


def test_a_desk_is_not_taken_without_confirming_what_was_read(desks):
    Operator.objects.create(username="relief", station_id="baumgarten")
    client = desks.browser("relief")
    page = client.post("/duty", {"seen-sopron-baumgarten": "0"}, follow=True)
    assert "Confirm that you have read" in page.text
    assert Duty.objects.get(station="baumgarten").operator.username == "baumgarten"
    client.post("/duty", {"seen-sopron-baumgarten": "0", "read": "on"})
    assert Duty.objects.get(station="baumgarten").operator.username == "relief"


def test_leaving_a_desk_with_something_open_must_be_confirmed(desks):
    client = desks.browser("hodos")
    assert not client.get("/duty").context["has_something_open"]
    desks.send("oriszentpeter", "7101")
    assert 'name="anyway"' in client.post("/duty", {"change": "leave"}, follow=True).text
    assert Duty.objects.filter(station="hodos").exists()
    client.post("/duty", {"change": "leave", "anyway": "on"})
    assert not Duty.objects.filter(station="hodos").exists()


def test_a_slow_order_for_later_is_handed_over_as_coming(desks):
    slow = {"time": "8:00", "km_from": "68.9", "km_to": "69.1", "speed": "20", "cause": "track"}
    today = timezone.now().date()
    for day in (today - timedelta(days=2), later := today + timedelta(days=2)):
        desks.send("hodos", "4101", date=f"{day:%d.%m.%Y}", **slow)
    entries = desks.browser("hodos").get("/duty").context["states"][0]["entries"]
    assert [entry["begins"] for entry in entries] == ["", f"{later} 08:00"]


def test_the_admin_has_the_alarms_for_whoever_has_a_desk(desks):
    Operator.objects.filter(username="hodos").update(is_staff=True)
    pages = [desks.browser(name).get("/admin/").text for name in ("hodos", "admin")]
    assert ['id="alarms"' in page for page in pages] == [True, False]
