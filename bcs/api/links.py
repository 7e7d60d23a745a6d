"""A link's state and entries, and what desks agree on besides messages."""

from typing import Annotated, Literal

from django.http import HttpRequest, JsonResponse
from ninja import Path, Query, Router
from pydantic import Field, StrictBool

from bcs.api._answers import EntriesJson, LinksJson
from bcs.core.schemas import Body, Schema, Seq, responses
from bcs.journal import corrections, duty
from bcs.journal._past import as_they_were
from bcs.journal.as_json import EntryJson, LinkStateJson
from bcs.journal.reading import PAGE, entries_after
from bcs.journal.summaries import summarised
from bcs.network.access import caller_on, operator_of, readable_links
from bcs.timetable import _advice

router = Router(tags=["links"])
_ENTRY = responses(201, schema=EntryJson)


class Page(Schema):
    after: Seq = 0
    limit: Annotated[int, Field(ge=1, le=PAGE)] = PAGE


class Whereabouts(Body):
    train: str
    where: Literal["approaching", "at_signal", "at_place", "beyond", "gone"]
    towards: str = ""


class Proposal(Body):
    reason: str
    train: str = ""
    origin: str = ""
    lift_restrictions: StrictBool = False
    whereabouts: Annotated[list[Whereabouts], Field(max_length=20)] = []


class ProposalAnswer(Body):
    confirmed: StrictBool


class Confirmation(Body):
    seen: Seq


class Takeover(Body):
    seen: dict[str, Seq]


@router.get("/links", response=responses(200, schema=LinksJson))
def links(request: HttpRequest) -> JsonResponse:
    """The state of every link that the caller may read."""
    operator = operator_of(request)
    return JsonResponse(
        {"links": [_advice.link_state(link, operator) for link in readable_links(operator)]}
    )


@router.get("/links/{link}", response=responses(200, schema=LinkStateJson))
def link_state(request: HttpRequest, link: str) -> JsonResponse:
    return JsonResponse(_advice.link_state(*caller_on(request, link)))


@router.get("/links/{link}/entries", response=responses(200, schema=EntriesJson))
def entries(
    request: HttpRequest,
    link: str,
    page: Query[Page],
) -> JsonResponse:
    found, _operator = caller_on(request, link)
    read = entries_after(found, page.after, page.limit)
    return JsonResponse({"entries": as_they_were(found, read)})


@router.post("/links/{link}/corrections", response=_ENTRY)
def propose_correction(request: HttpRequest, link: str, body: Proposal) -> JsonResponse:
    """Propose that the section is free or, with `train` and `origin`, occupied by that train.

    On a link with a passing place, `whereabouts` accounts for every train instead.
    """
    found, operator = caller_on(request, link)
    entry = corrections.propose(found, operator, **body.model_dump())
    return JsonResponse(summarised(entry.to_json(found), found), status=201)


@router.post("/links/{link}/corrections/{seq}", response=_ENTRY)
def answer_correction(
    request: HttpRequest, link: str, seq: Path[Seq], body: ProposalAnswer
) -> JsonResponse:
    found, operator = caller_on(request, link)
    entry = corrections.answer_proposal(found, operator, seq, confirmed=body.confirmed)
    return JsonResponse(summarised(entry.to_json(found), found), status=201)


@router.post("/links/{link}/outages", response=_ENTRY)
def declare_outage(request: HttpRequest, link: str) -> JsonResponse:
    """Hold authorities back until both desks have confirmed the state."""
    found, operator = caller_on(request, link)
    entry = corrections.declare_outage(found, operator)
    return JsonResponse(summarised(entry.to_json(found), found), status=201)


@router.post("/links/{link}/confirmations", response=_ENTRY)
def confirm_state(request: HttpRequest, link: str, body: Confirmation) -> JsonResponse:
    found, operator = caller_on(request, link)
    entry = corrections.confirm_state(found, operator, body.seen)
    return JsonResponse(summarised(entry.to_json(found), found), status=201)


@router.post("/duty", response=responses(200, schema=LinksJson))
def take_duty(request: HttpRequest, body: Takeover) -> JsonResponse:
    """Take the caller's desk. `seen` gives, by link, the `seq` of the state that was read."""
    duty.take_duty(operator_of(request), body.seen)
    if request.session.session_key:
        request.session.modified = True  # renews it, so that it cannot run out during the shift
    return links(request)


@router.delete("/duty", response=responses(200, schema=LinksJson))
def leave_duty(request: HttpRequest) -> JsonResponse:
    duty.leave_duty(operator_of(request))
    return links(request)
