from contextlib import suppress
from datetime import date
from typing import Annotated

from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja import Query, Router
from pydantic import Field
from typing_extensions import TypedDict

from bcs.core.errors import Rejected
from bcs.core.schemas import Schema, responses
from bcs.network.access import caller_on
from bcs.timetable._paths import Timetable

router = Router(tags=["timetable"])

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


def _read_day(text: str) -> date:
    with suppress(ValueError):
        if (day := date.fromisoformat(text)).isoformat() == text:
            return day
    raise Rejected(422, "invalid_request", _("Give “day” as a date such as 2026-03-11."))
