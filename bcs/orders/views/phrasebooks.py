from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import Catalogue
from bcs.catalogue.vocabulary import BOOKS
from bcs.core.errors import not_found
from bcs.network.models import Link
from bcs.orders import spoken_numbers
from bcs.orders.kinds import Book, Note
from bcs.orders.labels import translated
from bcs.orders.papers import card_pdf
from bcs.orders.views import common
from bcs.phrasing import grammar_data

TITLES = {book.value: BOOKS[book] for book in (Book.DRIVER, Book.PASSENGERS)}
LISTED = 10


@login_required
@require_safe
def first(request: HttpRequest) -> HttpResponse:
    if books := _books(request, current_edition()):
        return redirect(books[0]["url"])
    return render(request, "orders/none.html", {"is_phrasebook": True})


@login_required
@require_safe
def phrasebook(request: HttpRequest, slug: str, book: str) -> HttpResponse:
    link, _operator, station = common.desk_of(request, slug)
    catalogue = _catalogue_with(link, book)
    languages = spoken_numbers.spoken_languages(link.languages)
    data = common.composer_data(link, station, catalogue, book)
    data["catalogue"]["grammar"] |= grammar_data(languages)
    spoken = {
        each.number: {code: spoken_numbers.say_number(each.number, code) for code in languages}
        for each in catalogue.in_use(link.rulebook_id, book)
    }
    used = common.recent(link, days=1).filter(kind=Note.PHRASE_USED, sender=station)
    context = {
        "tabs": _books(request, catalogue),
        "link": link,
        "book": book,
        "title": TITLES[book],
        "languages": languages,
        "data": {**data, "points": spoken_numbers.DECIMAL_POINTS, "spoken": spoken},
        "used": [common.shown(link, entry) for entry in used.filter(data__book=book)[:LISTED]],
    }
    return render(request, "orders/phrasebook.html", context)


@login_required
@require_safe
def card(request: HttpRequest, slug: str, book: str) -> HttpResponse:
    link, _operator, station = common.desk_of(request, slug)
    catalogue = _catalogue_with(link, book)
    title = " / ".join(translated(TITLES[book], link.languages).values())
    return common.pdf_response(card_pdf(link, station, catalogue, book, title), f"{book}-{slug}")


def _catalogue_with(link: Link, book: str) -> Catalogue:
    catalogue = current_edition()
    if book not in TITLES or not catalogue.in_use(link.rulebook_id, book):
        raise not_found()
    return catalogue


def _books(request: HttpRequest, catalogue: Catalogue) -> list[dict[str, str]]:
    return [
        {
            "url": reverse("orders:book", args=[link.slug, book]),
            "label": str(title),
            "link": str(link),
        }
        for link in common.own_links(request)
        for book, title in TITLES.items()
        if catalogue.in_use(link.rulebook_id, book)
    ]
