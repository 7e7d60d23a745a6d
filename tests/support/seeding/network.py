"""Copies of the Hodoš link, each between two stations of its own, with both desks staffed."""

import json
from typing import Any

from django.conf import settings
from django.db import transaction
from django.test import Client
from django.utils import timezone

from bcs.network.models import Duty, Link, Operator, Station
from bcs.network.tokens import issue_token

MODEL_LINK = "hodos-oriszentpeter"


@transaction.atomic
def add_links(count: int) -> list[Link]:
    model = Link.objects.with_stations().get(slug=MODEL_LINK)
    # In bulk, since each save would have the fallback's snapshot of the network written anew.
    return Link.objects.bulk_create(
        Link(
            slug=f"line-{number}",
            station_a=_staffed_station(f"west-{number}", model.station_a, "sl"),
            station_b=_staffed_station(f"east-{number}", model.station_b, "hu"),
            rulebook=model.rulebook,
            languages=model.languages,
            zone=model.zone,
            settings={"running_minutes": model.settings["running_minutes"]},
        )
        for number in range(1, count + 1)
    )


@transaction.atomic
def credentials(link: Link) -> list[dict[str, Any]]:
    seats = []
    for station in link.ends:
        operator = Operator.objects.get(username=station)
        browser = Client()
        browser.force_login(operator, settings.AUTHENTICATION_BACKENDS[-1])
        session = browser.cookies[settings.SESSION_COOKIE_NAME].value
        token = issue_token(operator)
        seats.append({"link": link.slug, "station": station, "token": token, "session": session})
    return seats


def staff(slug: str) -> None:
    """Put operators on duty on a link that was loaded, and print their credentials as JSON."""
    link = Link.objects.with_stations().get(slug=slug)
    for station in (link.station_a, link.station_b):
        _put_on_duty(station, "hu")
    print(json.dumps(credentials(link)))


def _staffed_station(slug: str, model: Station, language: str) -> Station:
    station = Station(slug=slug, name=slug.title(), railway_id=model.railway_id)
    Station.objects.bulk_create([station])
    _put_on_duty(station, language)
    return station


def _put_on_duty(station: Station, language: str) -> None:
    operator = Operator.objects.create_user(
        station.slug, first_name="Demo", last_name=station.name, station=station, language=language
    )
    Duty.objects.create(station=station, operator=operator, since=timezone.now())
