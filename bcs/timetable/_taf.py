"""A journal's message as one of the TAF TSI, version 3.5. It gives no time that nobody stated."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple
from xml.etree import ElementTree

from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.journal._past import link_at
from bcs.journal.models import Entry
from bcs.network.models import Link, Railway, Station
from bcs.phrasing import train_digits
from bcs.rules import Act
from bcs.rules.values import minutes, minutes_after, moment_named
from bcs.timetable._plan import Plan

NAMESPACE = "http://www.era.europa.eu/schemes/TAFTSI/3.5"
_VERSION = "3.5.0"


class _Type(NamedTuple):
    name: str
    code: str


_FORECAST = _Type("TrainRunningForecastMessage", "4004")
_INFORMATION = _Type("TrainRunningInformationMessage", "4005")
_INTERRUPTION = _Type("TrainRunningInterruptionMessage", "4006")
# A block that shows clear says nothing of when, or whether, the train has reached the station.
_TYPES = {
    Act.DEPARTED: _INFORMATION,
    Act.ARRIVED: _INFORMATION,
    Act.DELAY: _FORECAST,
    Act.TRAIN_STOPPED: _INTERRUPTION,
    Act.TRAIN_FAILED: _INTERRUPTION,
    Act.ASSISTANCE_NEEDED: _INTERRUPTION,
}
_CREATION = "1"
# "Intermediate": BCS does not know where a train begins and ends its journey.
_ARRIVAL, _DEPARTURE, _PASSING = "03", "04", "05"
_PROMPT_REPORT = timedelta(minutes=15)  # "on time" any later contradicts the booked time
_LONGEST_TEXT, _LONGEST_DELAY = 255, 9999
_NOT_IN_XML = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")

_Node = tuple[str, "str | Sequence[_Node]"]


class _Call(NamedTuple):
    """A train's departure from a station, or its arrival there."""

    station: str
    is_departure: bool
    booked: datetime | None = None


class _Codes(NamedTuple):
    sender: str
    recipient: str
    location: Sequence[_Node]


def taf_message(link: Link, entry: Entry) -> bytes:
    """Raises Rejected if there is none."""
    kind = _TYPES.get(entry.act) if entry.act else None
    if kind is None or "train" not in entry.message["fields"]:
        detail = _(
            "Only a departure, an arrival, a delay or a stalled train has a TAF TSI message."
        )
        raise Rejected(422, "no_taf_message", detail)
    link = link_at(link, entry.seq)
    call = _call_meant(link, entry)
    codes = _codes(link, entry, call.station)
    reference: list[_Node] = [
        ("MessageType", kind.code),
        ("MessageTypeVersion", _VERSION),
        ("MessageIdentifier", str(entry.uuid)),
        ("MessageDateTime", _instant(link, entry.at)),
    ]
    header: list[_Node] = [
        ("MessageReference", reference),
        ("Sender", codes.sender),
        ("Recipient", codes.recipient),
    ]
    train = train_digits(entry.message["fields"]["train"])
    location = ("Location", codes.location)
    content: list[_Node] = [
        ("MessageHeader", header),
        ("MessageStatus", _CREATION),
        ("OperationalTrainNumberIdentifier", [("OperationalTrainNumber", train)]),
        ("InterruptionPoint", [location, *_interruption(link, entry)])
        if kind is _INTERRUPTION
        else ("TrainLocationReport", [location, *_report(link, entry, call)]),
    ]
    root = _element((kind.name, content))
    root.set("xmlns", NAMESPACE)
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, "UTF-8", xml_declaration=True)
    return document + b"\n"


def has_taf_message(link: Link, entry: Entry) -> bool:
    if not Railway.objects.exclude(company_code="").exists():  # saves reading the plan
        return False
    try:
        return bool(taf_message(link, entry))
    except Rejected:
        return False


def _codes(link: Link, entry: Entry, place: str) -> _Codes:
    """Today's codes, of the railways that ran the stations then."""
    if place in link.end_names:  # the codes of its desk are those of another place
        detail = _("BCS keeps no location code for %(name)s, which has no desk of its own.")
        raise Rejected(409, "taf_codes_missing", detail % {"name": link.end_names[place]})
    station = Station.objects.get(pk=place)
    ends = [link.station(end).railway for end in (entry.sender, entry.receiver)]
    companies = dict(Railway.objects.values_list("pk", "company_code"))
    missing = [
        _("the company code of the railway %(name)s") % {"name": railway.name}
        for railway in ends
        if not companies.get(railway.pk)
    ]
    if not (station.country and station.location_code):
        lacking = _("the country code and the location code of the station %(name)s")
        missing.append(lacking % {"name": station.name})
    if missing:
        detail = _("An administrator must first enter these in Administration: %(codes)s.")
        named = "; ".join(dict.fromkeys(missing))
        raise Rejected(409, "taf_codes_missing", detail % {"codes": named})
    location = [
        ("CountryCodeISO", station.country),
        ("LocationPrimaryCode", str(station.location_code)),
        ("PrimaryLocationName", link.station(place).name),
    ]
    return _Codes(companies[ends[0].pk], companies[ends[1].pk], location)


def _report(link: Link, entry: Entry, call: _Call) -> Iterator[_Node]:
    values, said_at = entry.message["fields"], entry.happened_at
    booked, is_departure = call.booked, call.is_departure
    if entry.act is Act.DELAY:
        if booked is None:
            detail = _("A forecast needs the planned time, and the timetable lacks this train.")
            raise Rejected(409, "not_in_timetable", detail)
        at = booked + minutes(int(values["minutes"]))
    elif named := moment_named(values, link.tzinfo):
        at = named
    elif is_departure and booked and booked <= said_at <= booked + _PROMPT_REPORT:
        at = booked  # "on time"
    else:
        at = said_at
    # A released message cannot gain a variant, and its key outlasts any new number or wording.
    has_passed = values.get("movement") == "passes" or entry.message["key"] == "passed"
    leaving = _PASSING if has_passed else _DEPARTURE
    yield "LocationDateTime", _instant(link, at)
    yield "TrainLocationStatus", leaving if is_departure else _ARRIVAL
    if booked:
        yield "BookedLocationDateTime", _instant(link, booked)
        late = minutes_after(booked, at)
        if abs(late) <= _LONGEST_DELAY:
            yield "TrainDelay", [("AgainstBooked", f"{late:+05}")]


def _call_meant(link: Link, entry: Entry) -> _Call:
    plain = _Call(entry.sender, is_departure=entry.act is Act.DEPARTED)
    planned = Plan.read(link, entry.happened_at, entry.happened_at).named_by(entry.seq)
    if not planned or not (path := planned.path) or path.is_backdated or _is_of_a_trip(entry):
        return plain
    leaving = _Call(path.origin, is_departure=True, booked=path.departs)
    coming = _Call(link.neighbour_of(path.origin).slug, is_departure=False, booked=path.arrives)
    if entry.act is Act.DELAY:
        has_left = planned.departed_at and planned.departed_at <= entry.happened_at
        # Where an authority stands for the departure, nobody reports that the train has left.
        is_waiting = not (has_left or link.line.places)
        return leaving if entry.sender == path.origin and is_waiting else coming
    return next((each for each in (leaving, coming) if each._replace(booked=None) == plain), plain)


def _is_of_a_trip(entry: Entry) -> bool:
    """A trip turns back on the line, so no path is its own, whatever its number."""
    if entry.act in (Act.REQUEST_TRIP, Act.GRANT_TRIP):
        return True
    answered = Entry.objects.filter(link=entry.link_id, seq=entry.about or 0).first()
    return answered is not None and _is_of_a_trip(answered)


def _interruption(link: Link, entry: Entry) -> Iterator[_Node]:
    """The open line has no location code, so the place is given in words."""
    values, texts = entry.message["fields"], entry.message["text"]
    kilometre = f", km {values['km']}" if "km" in values else ""
    yield "DetailedDescriptionOfLocation", f"{link}{kilometre}"
    text = next(texts[each] for each in ("en", *link.languages, *texts) if each in texts)
    at = moment_named(values, link.tzinfo) or entry.happened_at
    parts = [("InterruptionDescription", part) for part in textwrap.wrap(text, _LONGEST_TEXT)]
    yield "Interruption", [("InterruptionDateTime", _instant(link, at)), *parts]


def _instant(link: Link, moment: datetime) -> str:
    return moment.astimezone(link.tzinfo).isoformat(timespec="seconds")


def _element(node: _Node) -> ElementTree.Element:
    name, content = node
    element = ElementTree.Element(name)
    if isinstance(content, str):
        element.text = _NOT_IN_XML.sub(" ", content)
    else:
        element.extend([*map(_element, content)])
    return element
