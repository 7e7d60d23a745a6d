from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST, require_safe

from bcs.core.errors import Rejected
from bcs.desk.strings import desk_strings
from bcs.journal._passing import whereabouts_on
from bcs.journal.reading import head_of
from bcs.network.access import caller_on, operator_of, readable_links
from bcs.network.as_json import describe_link
from bcs.network.models import Link, Operator
from bcs.ui._speech import speech_strings

HISTORY = 200  # the entries that a desk opens with; older ones are in the register


@login_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    operator = operator_of(request)
    if operator.is_staff and not readable_links(operator).exists():
        return redirect("admin:index")
    # A supervisor cannot use a desk, and first wants to see what has run today.
    page = "desk:console" if operator.desk else "register:day"
    return redirect(page, _first_link(operator).slug)


@login_required
@require_safe
def first_console(request: HttpRequest) -> HttpResponse:
    return redirect("desk:console", _first_link(operator_of(request)).slug)


def _first_link(operator: Operator) -> Link:
    links = sorted(readable_links(operator), key=lambda link: not link.line.has_track)
    if not links:
        detail = _("Your account belongs to no station with a link. Ask an administrator.")
        raise Rejected(403, "no_desk", detail)
    return links[0]


@login_required
@require_safe
@never_cache
@ensure_csrf_cookie
def console(request: HttpRequest, link: str) -> HttpResponse:
    found, operator = caller_on(request, link)
    links = list(readable_links(operator))
    tabs = [
        (
            each,
            each.neighbour_of(operator.desk).place.name_in(operator.language)
            if operator.desk
            else each,
        )
        for each in links
    ]
    data = {
        "link": describe_link(found),
        "links": [describe_link(each) for each in links],
        "station": operator.desk,
        "hears_messages": operator.hears_messages and bool(operator.desk),
        "speech": speech_strings(),
        "after": max(0, head_of(found).seq - HISTORY),
        "strings": desk_strings(found),
    }
    others = _other_tracks(found, links) if operator.desk else []
    context = {"link": found, "tabs": tabs, "others": others, "data": data}
    context["unseen"] = _unseen(found, others, operator.desk or "")
    context["whereabouts"] = whereabouts_on(found)
    return render(request, "desk/console.html", context)


def _other_tracks(shown: Link, links: list[Link]) -> list[Link]:
    """If the station works several links with a track, the others. The next comes first."""
    tracks = [each for each in links if each.line.has_track]
    if len(tracks) < 2:
        return []
    here = tracks.index(shown) if shown in tracks else len(tracks)
    return [*tracks[here + 1 :], *tracks[:here]]


def _unseen(shown: Link, others: list[Link], station: str) -> str:
    """The line between a station's links, if they do not meet."""
    if not any(station in each.end_names for each in (shown, *others)):
        return ""
    in_order = sorted((shown, *others), key=lambda each: each.station_a_id == station)
    ends = dict.fromkeys(each.line.name_of(station) for each in in_order)
    return " – ".join(ends) if len(ends) > 1 else ""


@require_POST
def keep_alive(request: HttpRequest) -> HttpResponse:
    """An open desk calls this now and then, so that its session outlasts any shift."""
    operator_of(request)
    request.session.modified = True
    return HttpResponse(status=204)


@login_required
@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return render(request, "desk/help.html")
