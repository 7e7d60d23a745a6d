"""Who keeps which link's timetable, and what the pages share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse

from bcs.network.access import operator_of
from bcs.network.models import Link, LinkQuerySet


def links_kept(request: HttpRequest) -> LinkQuerySet:
    user, links = operator_of(request), Link.objects.with_stations()
    if user.is_superuser:
        return links
    if railway := user.administers:
        return links.filter(Q(station_a__railway=railway) | Q(station_b__railway=railway))
    raise PermissionDenied


def keeps_link(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def checked(request: HttpRequest, link: str, **parameters: Any) -> HttpResponse:
        return view(request, get_object_or_404(links_kept(request), slug=link), **parameters)

    return admin.site.admin_view(checked)


def page(
    request: HttpRequest, name: str, title: str, link: Link | None, /, **context: object
) -> HttpResponse:
    frame = admin.site.each_context(request) | {"title": title, "link": link}
    return TemplateResponse(request, f"timetable/{name}.html", frame | context)


def back_to(link: Link) -> HttpResponse:
    return redirect("timetable:link", link.slug)
