from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from bcs.core.errors import Rejected, not_found
from bcs.demo import staff
from bcs.network.access import caller_on, desk_on


@require_POST
def simulator(request: HttpRequest, slug: str) -> HttpResponse:
    """Put a simulator at the other end of the caller's link, or take it away."""
    if not settings.BCS_DEMO:
        raise not_found()
    link, operator = caller_on(request, slug)
    station = link.neighbour_of(desk_on(link, operator))
    match request.POST.get("on"):
        case "1":
            staff.switch_on(station)
        case "0":
            for account in staff.simulators().filter(station=station):
                staff.switch_off(account)
        case _:
            raise Rejected(400, "bad_request", _("The request could not be read."))
    return HttpResponse(status=204)
