"""The PDFs. An order or a form is printed from the journal, never from the catalogue."""

import logging
from collections.abc import Mapping, Sequence
from datetime import date

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from bcs.catalogue.phonograms import Catalogue
from bcs.core._json import Wording
from bcs.core.errors import Rejected
from bcs.fallback.papers import spelling_out_missing
from bcs.journal._past import link_at
from bcs.journal.models import Entry
from bcs.journal.replaying import acknowledged_by
from bcs.network.models import Link
from bcs.orders._sheet import in_languages, sheet_words
from bcs.orders.history import History, confirmations_of, local
from bcs.orders.labels import fill_label
from bcs.orders.payloads import AnsweredRequest, OrderDeliveredData, PhraseData
from bcs.orders.spoken_numbers import say_number, spoken_languages
from bcs.phrasing import APPROVED_ORIGINS, render_blank
from bcs.printing import PrintingError, render_pdf

logger = logging.getLogger(__name__)


def order_pdf(link: Link, history: History) -> bytes:
    issued, link = history.issued, link_at(link, history.issued.seq)
    data, languages = history.order, history.order["languages"]
    form = data["form"]

    def label(key: str, when: date | None = None, /, **values: str) -> list[tuple[str, str]]:
        values = {"number": str(data["order"]), "train": data["train"], **values}
        return [
            (code, fill_label(text, code, when, **values))
            for code, text in in_languages(form["labels"].get(key, {}), languages)
        ]

    confirmations = {entry.about: entry for entry in confirmations_of(link, issued)}
    requests = []
    answered: Sequence[AnsweredRequest | None] = data["requests"]
    for request in answered or [None]:  # the sheet has the blank box even then
        asked_at = local(link, request["at"]) if request else None
        told = confirmations.get(request["seq"]) if request else None
        names = {"station": request["station"], "name": request["name"]} if request else {}
        told_at = local(link, told.happened_at) if told else None
        requests.append(
            [label("request", asked_at, **names), label("notified", told_at, name=_taker(told))]
        )
    context = {
        "order": data,
        "copies": [in_languages(copy, languages) for copy in form["copies"]],
        "requests": requests,
        "title": label("title"),
        "train": label("train", date.fromisoformat(data["date"])),
        "items": [_paragraphs(item, languages) for item in data["items"]],
        "issued": label("issued", local(link, issued.at), station=data["station"]),
        "roles": {role: label(role) for role in ("driver", "operator", "second_crew")},
        "handover": history.handover and history.handover.payload(OrderDeliveredData),
        "notes": [
            _paragraphs(entry.wording, languages) for entry in history.later if entry.wording
        ],
        "is_cancelled": bool(history.cancellation),
        "is_marked": any(data["origin"].get(code) not in APPROVED_ORIGINS for code in languages),
    }
    return _printed("order", link, issued, context, languages)


def form_pdf(link: Link, entry: Entry) -> bytes:
    filled, link = entry.payload(PhraseData), link_at(link, entry.seq)
    context = {
        "filled": filled,
        "lines": _paragraphs(filled, link.languages),
        "roles": {
            role: in_languages(label, link.languages) for role, label in filled["labels"].items()
        },
    }
    return _printed("form", link, entry, context, link.languages)


def voltage_pdf(link: Link, switched: Entry, restored: Entry | None) -> bytes:
    link = link_at(link, switched.seq)
    steps = [
        entry
        and {
            "entry": entry,
            "at": _stamp(link, entry),
            "lines": _paragraphs(entry.message, link.languages),
        }
        for entry in (switched, restored)
    ]
    context = {"switched": steps[0], "restored": steps[1]}
    return _printed("voltage", link, switched, context, link.languages)


def card_pdf(link: Link, station: str, catalogue: Catalogue, book: str, title: str) -> bytes:
    route = link.route(station)
    phrases = []
    for phrase in catalogue.in_use(link.rulebook_id, book):
        blank = {
            code: render_blank(text, code, phrase.fields, route.places(code))
            for code, text in phrase.text.items()
        }
        phrases.append(
            {
                "number": phrase.number,
                "group": phrase.group,
                "spoken": [say_number(phrase.number, c) for c in spoken_languages(link.languages)],
                "lines": _paragraphs(
                    {"text": blank, "origin": dict(phrase.origin)}, link.languages
                ),
            }
        )
    digits = [
        [say_number(str(digit), code) for code in spoken_languages(link.languages)]
        for digit in range(10)
    ]
    context = {"phrases": phrases, "digits": digits, "title": title, "edition": catalogue.edition}
    return _printed("card", link, None, context, link.languages)


def _taker(message: Entry | None) -> str:
    """Who acknowledged a message, outright or by answering it."""
    if message is None:
        return ""
    answers = Entry.objects.filter(link=message.link_id, about=message.seq).order_by("seq")
    return next((entry.operator for entry in answers if acknowledged_by(entry)), "")


def _paragraphs(said: Wording, languages: Sequence[str]) -> list[tuple[str, str, bool]]:
    return [
        (code, text, said["origin"].get(code) not in APPROVED_ORIGINS)
        for code, text in in_languages(said["text"], languages)
    ]


def _stamp(link: Link, entry: Entry) -> str:
    return f"{local(link, entry.happened_at):%Y-%m-%d %H:%M}"


def _printed(
    name: str,
    link: Link,
    entry: Entry | None,
    context: Mapping[str, object],
    languages: Sequence[str],
) -> bytes:
    words = sheet_words(languages)
    context = {**context, "link": link, "language": languages[0], "words": words}
    if entry:
        context |= {"entry": entry, "at": _stamp(link, entry), "place": link.station(entry.sender)}
    html = render_to_string(f"orders/paper/{name}.html", context)
    try:
        return spelling_out_missing(render_pdf, html)
    except PrintingError as error:
        logger.error("A sheet could not be printed: %s", error)
        detail = _("The PDF could not be made. Nothing is lost: try again.")
        raise Rejected(503, "printing_failed", detail) from error
