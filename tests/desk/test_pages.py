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
