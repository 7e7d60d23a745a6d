"""Who may read and write which link."""

from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected, not_found
from bcs.core.prepared import Prepared
from bcs.network.models import Link, LinkQuerySet, Operator

_link_at = Prepared(lambda desk, slug: Link.objects.with_stations().at(desk).filter(slug=slug))


def operator_of(request: HttpRequest) -> Operator:
    if not isinstance(request.user, Operator):
        raise not_signed_in()
    return request.user


def not_signed_in() -> Rejected:
    return Rejected(401, "not_signed_in", _("You are not signed in."))


def readable_links(operator: Operator) -> LinkQuerySet:
    links = Link.objects.with_stations()
    if operator.desk:
        return links.at(operator.desk)
    if operator.role == Operator.Role.SUPERVISOR and (railway := operator.railway_id):
        return links.filter(Q(station_a__railway=railway) | Q(station_b__railway=railway))
    return links.none()


def readable_link(operator: Operator, slug: str) -> Link:
    if operator.desk:
        link = _link_at.first(operator.desk, slug)
    else:
        link = readable_links(operator).filter(slug=slug).first()
    if link is None:
        raise not_found()
    return link


def desk_on(link: Link, operator: Operator) -> str:
    """The end of the link that this operator writes for, on duty or not."""
    if operator.desk is None or operator.desk not in link.ends:
        raise Rejected(403, "read_only", _("Your account may read this link, but not write to it."))
    return operator.desk


def caller_on(request: HttpRequest, slug: str) -> tuple[Link, Operator]:
    operator = operator_of(request)
    return readable_link(operator, slug), operator
