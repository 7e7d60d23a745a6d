"""Keeping a timetable in the admin."""

import re
import zipfile
from datetime import date, timedelta
from html import unescape
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from bcs.network.models import Operator, Railway
from bcs.site import _capacity
from bcs.site.gate import body_limit
from bcs.timetable._admin.editing import key_of
from bcs.timetable._versions import current, replace
from tests.timetable.trains import clock, planned

PAGE = "/admin/timetables/hodos-oriszentpeter/"
TABLE = b"train,from,departs,arrives,remarks\n246,hodos,10:00,10:07,<b>long</b>\n"
FEED = {
    "agency": "agency_id,agency_name,agency_timezone\nd,Demo,Europe/Budapest",
    "stops": "stop_id,stop_name\nh,Hodoš\nx,Elsewhere\ny,Beyond",
    "routes": "route_id,agency_id,route_type\nr,d,2",
    "trips": "route_id,service_id,trip_id,trip_short_name\nr,s,t,246",
    "calendar_dates": "service_id,date,exception_type\ns,20990311,1",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t,10:00:00,10:00:00,h,1\nt,10:07:00,10:07:00,x,2",
}


@pytest.fixture
def admin(desks, settings, tmp_path):
    Operator.objects.create(username="keeper", role="administrator", railway_id="sz")
    client = desks.browser("keeper")
    settings.BCS_DATA_DIR = tmp_path
    return client


def hidden(page):
    fields = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page.text)
    return {name: unescape(value) for name, value in fields}


def upload(client, name, content):
    return client.post(f"{PAGE}import/", {"file": SimpleUploadedFile(name, content)})


def stored(desks):
    return {source: list(each.trains) for source, each in current(desks.link()).items()}


def test_an_upload_is_stored_only_once_confirmed_as_it_was_shown(admin, desks, tmp_path):
    assert "/admin/timetables/" in admin.get("/admin/").text
    assert "Row 2" in upload(admin, "a.csv", TABLE.replace(b"10:00", b"ten")).text
    preview = upload(admin, "a.csv", TABLE)
    assert "&lt;b&gt;long" in preview.text
    replace(desks.link(), "feed", [planned("1", "9:00")])
    again = admin.post(f"{PAGE}import/confirm/", hidden(preview))
    assert "Someone has changed the timetable" in again.text
    renamed = admin.post(f"{PAGE}import/confirm/", hidden(again) | {"source": "freight"})
    assert list(stored(desks)) == ["feed"]
    assert admin.post(f"{PAGE}import/confirm/", hidden(renamed)).url == PAGE
    assert stored(desks)["freight"] == [planned("246", "10:00", remarks="<b>long</b>")]
    assert not list((tmp_path / "uploads").iterdir())

    removal = f"{PAGE}remove/?source=feed"
    assert "Someone has changed" in admin.post(removal, {"seen": "earlier"}).text
    admin.post(removal, hidden(admin.get(removal)))
    assert list(stored(desks)) == ["freight"]


@pytest.mark.any_database
def test_a_feeds_stops_are_asked_for_without_a_second_upload(admin, desks):
    with zipfile.ZipFile(feed := BytesIO(), "w") as archive:
        for name, content in FEED.items():
            archive.writestr(f"{name}.txt", content)
    question = upload(admin, "feed.zip", feed.getvalue())
    assert "Elsewhere (x)" in question.text
    answer = hidden(question) | {"stops_oriszentpeter": "x"}
    admin.post(f"{PAGE}import/confirm/", hidden(admin.post(f"{PAGE}import/", answer)))
    assert [each.train for each in stored(desks)["feed"]] == ["246"]
    assert "Choose it again" in admin.post(f"{PAGE}import/", answer).text


@pytest.mark.any_database
def test_single_trains_are_added_changed_and_removed(admin, desks):
    old = planned("246", "10:00", feed_zone="Europe/Lisbon", last=date.max)
    replace(desks.link(), "feed", [old])
    address = f"{PAGE}trains/{key_of('feed', old)}/"
    assert address in admin.get(PAGE, {"train": "246", "day": "2030-03-11"}).text
    typed = {"train": "246", "origin": "hodos", "departs": "23:58", "arrives": "0:05"}
    typed |= {"weekdays": range(1, 8), "last": "9999-12-31"}
    assert "cannot arrive" in admin.post(address, typed | {"arrives": "23:50"}).text
    admin.post(address, typed)
    new = planned("246", "23:58", feed_zone="Europe/Lisbon", last=date.max)
    stale = admin.post(address, typed | {"departs": "23:59"})
    assert all(each in stale.text for each in ("not saved", "23:58–24:05", 'value="23:59"'))
    assert stored(desks) == {"feed": [new]}

    added = admin.post(f"{PAGE}trains/add/", typed | {"departs": "0:01", "last": ""}, follow=True)
    assert "also plans these trains" in added.text
    admin.post(f"{PAGE}trains/{key_of('feed', new)}/", {"remove": "1"})
    [[left]] = stored(desks).values()
    assert (left.departs, left.arrives) == (timedelta(minutes=1), clock("0:05"))


@pytest.mark.any_database
def test_an_administrator_keeps_only_their_railways_links(admin):
    Operator.objects.filter(username="keeper").update(railway="gysev")
    assert PAGE not in admin.get("/admin/timetables/").text
    assert (admin.get(PAGE).status_code, upload(admin, "a.csv", TABLE).status_code) == (404, 404)
    Railway.objects.update(requires_second_factor=True)
    assert "second-factor" in admin.get("/admin/timetables/").url


def test_a_large_upload_is_let_in_and_has_its_own_thread():
    assert body_limit(f"{PAGE}import/", "multipart/form-data; boundary=x") > 100 * 2**20
    assert body_limit(PAGE, "multipart/form-data; boundary=x") == 20 * 2**20
    assert _capacity.place_for("POST", f"{PAGE}import/", None).pool is _capacity.IMPORTS
