"""The catalogue on paper, with blank forms, for when there is no computer."""

from functools import partial

from django.template.loader import render_to_string
from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import Phonogram
from bcs.fallback import papers
from bcs.network.models import Link
from bcs.network.route import Route
from bcs.phrasing import APPROVED_ORIGINS, render_blank, spell_digits
from bcs.printing import render_pdf

BLANK_FORMS = 4


def booklet_pdf(link: Link, station: str) -> bytes:
    catalogue, route = current_edition(), link.route(station)
    # By length first, so that 910 comes before 1010.
    phonograms = sorted(catalogue.in_use(link.rulebook_id), key=lambda p: (len(p.number), p.number))
    context = papers.blank_sheet(route, link.languages) | {
        "link": link,
        "edition": catalogue.edition,
        "today": timezone.now().astimezone(link.tzinfo).date().isoformat(),
        "rows": {
            each.number: [_blank(each, code, route) for code in link.languages]
            for each in phonograms
        },
        "digits": [[spell_digits(d, code) for d in "0123456789"] for code in link.languages],
        "blanks": range(BLANK_FORMS),
        "styles": papers.form_styles(),
    }
    html = render_to_string("fallback/booklet.html", context)
    with papers.printing_failures():
        return papers.spelling_out_missing(partial(render_pdf, timeout=90, lane="booklets"), html)


def _blank(phonogram: Phonogram, language: str, route: Route) -> str:
    if language not in phonogram.text:
        return ""
    text = render_blank(
        phonogram.text[language], language, phonogram.fields, route.places(language)
    )
    if phonogram.origin.get(language) not in APPROVED_ORIGINS:
        text += "\xa0†"
    unspoken = (each for each in phonogram.fields if not each.spoken)
    return " ".join([text, *(f"({each.label.get(language, each.name)}: ……)" for each in unspoken)])
