"""The offline composer: one page that needs nothing else, for the cache and for download."""

import base64
import hashlib
from typing import TypedDict

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.catalogue.as_json import CatalogueJson, describe_catalogue
from bcs.catalogue.models import Edition
from bcs.catalogue.phonograms import MESSAGES
from bcs.fallback import codes, papers
from bcs.fallback.issuing import known_edition
from bcs.fallback.kit_bundle import bundled_script, bundled_styles
from bcs.fallback.snapshot import editions_ahead
from bcs.fallback.telephone import languages_spoken_at
from bcs.network.access import readable_links
from bcs.network.as_json import describe_link
from bcs.network.models import Link, Operator
from bcs.ui._speech import speech_strings
from bcs.ui.headlines import HEADLINE_WORDS

BOOKS = (MESSAGES, "driver", "passengers")


class _EditionJson(TypedDict):
    effective_at: str
    books: dict[str, CatalogueJson]


def channel_names() -> dict[str, str]:
    return {"fax": _("Fax"), "email": _("E-mail"), "phone": _("Telephone")}


def kit_page(operator: Operator, station: str, server: str) -> str:
    now = timezone.now()
    links = list(readable_links(operator))
    data = {
        "station": station,
        "server": server,
        "saved_at": now.isoformat(),
        "links": [
            {**describe_link(link), "spoken": languages_spoken_at(link, station)} for link in links
        ],
        "editions": [_describe_edition(edition, links) for edition in editions_ahead(now)],
        "form": {
            "layouts": papers.LAYOUTS,
            "lines": papers.MAX_LINES,
            "code_bytes": codes.MAX_BYTES,
        },
        "channels": channel_names(),
        "strings": _strings(),
        "speech": speech_strings(),
    }
    context = {
        "data": data,
        "operator": operator,
        "sheets": {
            link.slug: papers.blank_sheet(link.route(station), link.languages) for link in links
        },
        "shapes": {each.shape: each for each in papers.LAYOUTS}.values(),
        "script": _script(),
        "styles": _styles(),
        "policy": content_policy(),
    }
    return render_to_string("fallback/kit.html", context)


def content_policy() -> str:
    """As strict as the site's own: only this very script and stylesheet may be inline."""
    return (
        f"default-src 'none'; script-src {_source(_script())}; style-src {_source(_styles())}; "
        "img-src data:; font-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'"
    )


def _script() -> str:
    return bundled_script("fallback/kit.js")


def _styles() -> str:
    return bundled_styles(
        "ui/bcs.css",
        "ui/composer.css",
        "ui/headline.css",
        "fallback/fallback.css",
        "fallback/form.css",
    )


def _source(inline: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(inline.encode()).digest()).decode()}'"


def _describe_edition(edition: Edition, links: list[Link]) -> _EditionJson:
    catalogue = known_edition(edition.number)
    books = {}
    for book in BOOKS:
        used = {each.key for link in links for each in catalogue.in_use(link.rulebook_id, book)}
        phonograms = [each for each in catalogue.phonograms if each.key in used]
        books[book] = describe_catalogue(edition.number, phonograms)
    return {"effective_at": edition.effective_at.isoformat(), "books": books}


def _strings() -> dict[str, object]:
    return {
        "headlines": HEADLINE_WORDS,
        "begins": _("Begins %(time)s"),
        "not_known": _("Not known whether sent"),
        "sent_after_all": _("Sent after all"),
        "passed_since": _("It leaves out the messages passed without BCS."),
        "age": _("As of %(time)s, %(minutes)s min ago. It may have changed since."),
        "no_state": _("This copy knows no state. Go by your paper log."),
        "edition": _("Catalogue edition %(edition)s, saved %(time)s"),
        "print": _("Print the form"),
        "log": _("Add to the log"),
        "reprint": _("Print again"),
        "discard": _("Discard"),
        "sure": _("Discard this message? It will not be recorded."),
        "name_needed": _("Enter your name: the form needs it."),
        "not_kept": _("This browser cannot keep the log. Write each message down on paper."),
    }
