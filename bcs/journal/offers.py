"""What a desk may send next: by the rules, and as the catalogue's replies to what waits."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from bcs import rules
from bcs.catalogue.composing import compose
from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.core.errors import Rejected
from bcs.journal.as_json import ForbiddenJson, OfferJson
from bcs.journal.explaining import explain
from bcs.journal.models import Entry
from bcs.journal.retired_types import is_usable
from bcs.network.models import Link
from bcs.rules.acts import PLAN_NEWS


def offers_for(
    link: Link,
    state: rules.State,
    station: str,
    catalogue: Catalogue,
    waiting: Sequence[Entry],
    now: datetime,
    *,
    neighbour_on_duty: bool,
) -> list[OfferJson]:
    return replies_for(link, state, station, catalogue, waiting, now, neighbour_on_duty)[0]


def replies_for(
    link: Link,
    state: rules.State,
    station: str,
    catalogue: Catalogue,
    waiting: Sequence[Entry],
    now: datetime,
    neighbour_on_duty: bool,
    line: rules.Line | None = None,
) -> tuple[list[OfferJson], list[ForbiddenJson]]:
    """The offers, and the replies that the rules forbid, each with its reason."""

    def described(offer: rules.Offer) -> OfferJson:
        return describe_offer(link, station, catalogue.by_key[offer.key], offer, now)

    signatures = catalogue.signatures(link.rulebook_id)
    by_rules = rules.replies(line or link.line, state, station, signatures, now, neighbour_on_duty)
    offers = [
        *_retired_only_if_needed(link, catalogue, by_rules.offers),
        *(reply for entry in waiting for reply in _plain_replies(link, catalogue, entry)),
    ]
    forbidden: list[ForbiddenJson] = [
        {**described(each.offer), "code": each.refusal.code, "reason": explain(link, each.refusal)}
        for each in by_rules.forbidden
    ]
    return list(map(described, offers)), forbidden


def _retired_only_if_needed(
    link: Link, catalogue: Catalogue, offers: Sequence[rules.Offer]
) -> Iterable[rules.Offer]:
    def purpose(offer: rules.Offer) -> tuple[rules.Act, int | None]:
        return catalogue.by_key[offer.key].act, offer.about

    served = {purpose(offer) for offer in offers if not catalogue.by_key[offer.key].retired}
    return (
        offer
        for offer in offers
        if not catalogue.by_key[offer.key].retired
        or (
            purpose(offer) not in served
            and is_usable(link, catalogue.by_key[offer.key], offer.about)
        )
    )


def _plain_replies(link: Link, catalogue: Catalogue, entry: Entry) -> Iterator[rules.Offer]:
    """Replies that no rule governs, such as yes and no. None answers a hazard by habit."""
    asked = catalogue.by_key.get(entry.message["key"])
    if asked is None:
        return
    is_hazard = rules.is_emergency(asked.act) or rules.ACTS[asked.act].role is rules.Role.FINDS
    in_kind = [asked.key] if asked.act == rules.Act.FREE_TEXT else []
    for key in dict.fromkeys([*asked.replies, *in_kind]):
        reply = catalogue.by_key[key]
        is_plain = reply.act in (rules.Act.NOTICE, rules.Act.FREE_TEXT, *PLAN_NEWS)
        is_open = is_plain or rules.is_emergency(reply.act)
        if is_open and not reply.retired and reply.belongs_to(link.rulebook_id):
            carried = reply.signature.fields - {"text", "time"}
            values = {
                name: value for name, value in entry.message["fields"].items() if name in carried
            }
            yield rules.Offer(key, values, entry.seq, routine=is_plain and not is_hazard)


def describe_offer(
    link: Link, station: str, phonogram: Phonogram, offer: rules.Offer, now: datetime
) -> OfferJson:
    try:
        text = dict(compose(phonogram, offer.values, link.route(station), now).text)
    except Rejected:
        text = None  # the operator has values to add
    return {
        "type": phonogram.number,
        "key": phonogram.key,
        **phonogram.meaning,
        "role": rules.ACTS[phonogram.act].role,
        "fields": dict(offer.values),
        "about": offer.about,
        "routine": offer.routine,
        "text": text if offer.is_complete else None,
    }
