from uuid import UUID

from django.http import HttpRequest, JsonResponse
from ninja import Path, Router
from pydantic import Field

from bcs.api._answers import OutcomeJson, TrialJson
from bcs.core.errors import Rejected
from bcs.core.schemas import Body, Seq, responses
from bcs.journal import messages, receipts
from bcs.journal.appending import Stored
from bcs.journal.as_json import EntryJson, MessageJson
from bcs.journal.summaries import summarised
from bcs.network.access import caller_on
from bcs.network.models import Link

router = Router(tags=["messages"])


class NewMessage(Body):
    id: UUID
    type: str = Field(examples=["2101"])
    fields: dict[str, str] = Field(default={}, examples=[{"train": "42020"}])
    irregular: str | None = None
    about: Seq | None = None
    edition: Seq | None = None

    def draft(self) -> messages.Draft:
        return messages.Draft(
            self.type, self.fields, self.id, self.irregular, self.about, self.edition
        )


@router.post("/links/{link}/messages", response=responses(200, 201, schema=MessageJson))
def send_message(request: HttpRequest, link: str, body: NewMessage) -> JsonResponse:
    """201 once stored and committed; 200 with the first entry when `id` and content repeat."""
    found, operator = caller_on(request, link)
    return _answer(found, messages.send(found, operator, body.draft()))


@router.post("/links/{link}/trials", response=responses(200, schema=TrialJson))
def try_message(request: HttpRequest, link: str, body: NewMessage) -> JsonResponse:
    """What sending this would be refused with now, or null. Stores nothing."""
    verdict = messages.trial(*caller_on(request, link), body.draft())
    return JsonResponse({"refusal": verdict.to_json() if isinstance(verdict, Rejected) else None})


@router.get("/links/{link}/outcomes/{id}", response=responses(200, schema=OutcomeJson))
def find_outcome(request: HttpRequest, link: str, id: UUID) -> JsonResponse:
    """The entry with this id, or null. It answers only once no commit on the link is in doubt."""
    found, operator = caller_on(request, link)
    entry = messages.outcome(found, operator, id)
    answer = {"entry": entry and summarised(entry.to_json(found), found)}
    return JsonResponse(answer, headers={"Cache-Control": "no-store"})


@router.post("/links/{link}/messages/{seq}/ack", response=responses(200, 201, schema=EntryJson))
def acknowledge(request: HttpRequest, link: str, seq: Path[Seq]) -> JsonResponse:
    """200 with the earlier acknowledgement, or the reply that was one, when there is such."""
    found, operator = caller_on(request, link)
    return _answer(found, receipts.acknowledge(found, operator, seq))


def _answer(link: Link, stored: Stored) -> JsonResponse:
    entry = summarised(stored.entry.to_json(link), link)
    return JsonResponse(entry, status=201 if stored.created else 200)
