"""TAF TSI messages. The schemas have no licence, so elements and their order are compared."""

from datetime import datetime
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest
from django.forms import modelform_factory

from bcs.core.errors import Rejected
from bcs.network.admin_forms import StationForm
from bcs.network.models import Railway, Station
from bcs.timetable._taf import taf_message
from bcs.timetable._versions import replace
from tests.timetable.trains import planned

NAMESPACE = "{http://www.era.europa.eu/schemes/TAFTSI/3.5}"
DAY = "2031-03-11"


def at(time):
    return datetime.fromisoformat(f"{DAY}T{time}").replace(tzinfo=ZoneInfo("Europe/Ljubljana"))


def enter_codes():
    """Made up."""
    for railway, code in (("sz", "AAA1"), ("mav", "BBB2")):
        Railway.objects.filter(pk=railway).update(company_code=code)
    Station.objects.filter(pk="hodos").update(country="SI", location_code=11)
    Station.objects.filter(pk="oriszentpeter").update(country="HU", location_code=22)


@pytest.fixture
def link(desks):
    enter_codes()
    replace(desks.link(), "table", [planned("246", "10:00")], at("00:00"))
    return desks.link()


def granted(desks, train="246", time="09:50"):
    desks.send("hodos", "2101", now=at(time), train=train)
    desks.send("oriszentpeter", "2201", now=at(time), train=train)


def leaves(link, entry):
    root = ElementTree.fromstring(taf_message(link, entry))
    return {
        each.tag.removeprefix(NAMESPACE): each.text.removeprefix(f"{DAY}T").strip()
        for each in root.iter()
        if each is root or not len(each)
    }


def report(link, entry):
    names = ("LocationDateTime", "TrainLocationStatus", "BookedLocationDateTime", "AgainstBooked")
    return [*map(leaves(link, entry).get, names)]


def test_a_late_trains_run(desks, link):
    delay = desks.send("hodos", "1201", now=at("09:45"), train="IC 246", minutes="20")
    granted(desks)
    departure = desks.send("hodos", "2402", now=at("10:24"), train="246", time="10:22")
    stop = desks.send("hodos", "7301", now=at("10:26"), train="246", km="68.9", reason="<a> & b")
    later = desks.send("hodos", "1201", now=at("10:30"), train="246", minutes="40")
    arrival = desks.send("oriszentpeter", "2501", now=at("10:50"), train="246")
    assert [*leaves(link, departure).items()] == [
        ("TrainRunningInformationMessage", ""),
        ("MessageType", "4005"),
        ("MessageTypeVersion", "3.5.0"),
        ("MessageIdentifier", str(departure.uuid)),
        ("MessageDateTime", "10:24:00+01:00"),
        ("Sender", "AAA1"),
        ("Recipient", "BBB2"),
        ("MessageStatus", "1"),
        ("OperationalTrainNumber", "246"),
        ("CountryCodeISO", "SI"),
        ("LocationPrimaryCode", "11"),
        ("PrimaryLocationName", "Hodoš"),
        ("LocationDateTime", "10:22:00+01:00"),
        ("TrainLocationStatus", "04"),
        ("BookedLocationDateTime", "10:00:00+01:00"),
        ("AgainstBooked", "+0022"),
    ]
    assert "TrainRunningForecastMessage" in leaves(link, delay)
    assert report(link, delay) == ["10:20:00+01:00", "04", "10:00:00+01:00", "+0020"]
    assert report(link, later) == ["10:47:00+01:00", "03", "10:07:00+01:00", "+0040"]
    assert report(link, arrival) == ["10:50:00+01:00", "03", "10:07:00+01:00", "+0043"]
    assert leaves(link, arrival)["LocationPrimaryCode"] == "22"
    stalled = leaves(link, stop)
    assert (stalled["MessageType"], stalled["InterruptionDateTime"]) == ("4006", "10:26:00+01:00")
    assert "<a> & b" in stalled["InterruptionDescription"]


@pytest.mark.parametrize(
    ("train", "said_at", "expected"),
    [
        ("246", "10:02", ["10:00:00+01:00", "04", "10:00:00+01:00", "+0000"]),
        ("246", "09:57", ["09:57:00+01:00", "04", "10:00:00+01:00", "-0003"]),
        ("42020", "10:02", ["10:02:00+01:00", "04", None, None]),
    ],
)
def test_on_time_is_the_planned_time_if_that_can_be_true(desks, link, train, said_at, expected):
    granted(desks, train)
    assert report(link, desks.send("hodos", "2401", now=at(said_at), train=train)) == expected


def test_with_a_passing_place_the_forecast_is_of_the_arrival(desks, link, monkeypatch):
    delay = desks.send("hodos", "1201", now=at("10:05"), train="246", minutes="20")
    link.settings = {"controller": "hodos", "places": {"Made-up": {"tracks": 2}}}
    monkeypatch.setattr("bcs.timetable._taf.link_at", lambda link, _seq: link)
    vars(link).pop("line", None)
    assert report(link, delay) == ["10:27:00+01:00", "03", "10:07:00+01:00", "+0020"]


def test_a_trip_has_no_booked_time(desks, link):
    trip = {"train": "246", "km": "68.9"}
    desks.send("hodos", "3101", now=at("09:50"), time="10:00", return_time="10:30", **trip)
    desks.send("oriszentpeter", "3102", now=at("09:51"), **trip)
    departure = desks.send("hodos", "2402", now=at("10:01"), train="246", time="10:00")
    assert report(link, departure) == ["10:00:00+01:00", "04", None, None]


def test_what_has_no_message_says_why(desks, link):
    unplanned = desks.send("hodos", "1201", now=at("09:45"), train="42020", minutes="20")
    granted(desks)
    desks.send("hodos", "2401", now=at("10:00"), train="246")
    clear = desks.send("oriszentpeter", "2504", now=at("10:08"), train="246")
    for entry, code in ((unplanned, "not_in_timetable"), (clear, "no_taf_message")):
        with pytest.raises(Rejected) as refusal:
            taf_message(link, entry)
        assert refusal.value.code == code


@pytest.mark.any_database
def test_the_route_and_its_link_wait_for_the_codes(desks):
    granted(desks)
    seq = desks.send("hodos", "2401", now=at("10:00"), train="246").seq
    client = desks.browser("supervisor")
    path = f"/api/v1/links/hodos-oriszentpeter/messages/{seq}/taf.xml"
    refusal = desks.api("hodos").client.get(path).json()
    assert refusal["code"] == "taf_codes_missing"
    assert all(name in refusal["detail"] for name in ("SŽ", "MÁV", "Hodoš"))
    assert path not in client.get(f"/register/hodos-oriszentpeter/{seq}").text
    enter_codes()
    assert path in client.get(f"/register/hodos-oriszentpeter/{seq}").text
    assert client.get(path)["Content-Type"] == "application/xml"
    assert client.get(path.replace(f"/{seq}/", "/999/")).status_code == 404


@pytest.mark.parametrize(
    ("country", "code", "faulty"),
    [
        ("si", "00011", []),
        ("XY", "1", ["country"]),
        ("", "1", ["country"]),
        ("SI", "0", ["location_code"]),
    ],
)
def test_a_stations_codes_are_checked(db, country, code, faulty):
    form = modelform_factory(Station, StationForm, fields=["country", "location_code"])
    assert list(form({"country": country, "location_code": code}).errors) == faulty
