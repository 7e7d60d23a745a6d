from contextlib import suppress
from datetime import date
from typing import Annotated

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from ninja import Path, Query, Router
from pydantic import Field
from typing_extensions import TypedDict

from bcs.core.errors import Rejected
from bcs.core.schemas import Schema, Seq, responses
from bcs.journal.models import Entry
from bcs.network.access import caller_on
from bcs.timetable._paths import Timetable
from bcs.timetable._taf import taf_message

router = Router(tags=["timetable"])
_XML = "application/xml"

TimetableTrainJson = TypedDict(
    "TimetableTrainJson", {"train": str, "from": str, "departs": str, "arrives": str}
)


class TimetableJson(TypedDict):
    trains: list[TimetableTrainJson]


class Day(Schema):
    day: Annotated[str | None, Field(examples=["2026-03-11"])] = None


@router.get("/links/{link}/timetable", response=responses(200, schema=TimetableJson))
def timetable(request: HttpRequest, link: str, query: Query[Day]) -> JsonResponse:
    """The trains that depart on that calendar day in the link's zone, or today, in order."""
    found, _operator = caller_on(request, link)
    zone = found.tzinfo
    day = timezone.localdate(timezone=zone) if query.day is None else _read_day(query.day)
    trains: list[TimetableTrainJson] = [
        {
            "train": path.train,
            "from": path.origin,
            "departs": path.departs.astimezone(zone).isoformat(),
            "arrives": path.arrives.astimezone(zone).isoformat(),
        }
        for path in Timetable.of(found).on(day)
    ]
    return JsonResponse(TimetableJson(trains=trains))


@router.get(
    "/links/{link}/messages/{seq}/taf.xml",
    response=responses(200, schema=None),
    openapi_extra={"responses": {200: {"content": {_XML: {}}}}},
)
def taf_xml(request: HttpRequest, link: str, seq: Path[Seq]) -> HttpResponse:
    """A departure, an arrival, a delay or a stalled train as a message of the TAF TSI 3.5."""
    found, _operator = caller_on(request, link)
    message = taf_message(found, get_object_or_404(Entry, link=found, seq=seq))
    disposition = content_disposition_header(True, f"{found.slug}-{seq}-taf.xml")
    return HttpResponse(message, _XML, headers={"Content-Disposition": disposition})


def _read_day(text: str) -> date:
    with suppress(ValueError):
        if (day := date.fromisoformat(text)).isoformat() == text:
            return day
    raise Rejected(422, "invalid_request", _("Give “day” as a date such as 2026-03-11."))
