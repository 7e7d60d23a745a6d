from pathlib import Path

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from bcs.network.access import operator_of, readable_links
from bcs.records import _checker, checkpoints, keys


@login_required
@require_GET
def home(request: HttpRequest) -> HttpResponse:
    links = readable_links(operator_of(request)).select_related("head")
    if not links:
        raise PermissionDenied
    context = {"links": links, "fingerprint": keys.own_fingerprint()}
    return render(request, "records/checkpoint.html", context)


@login_required
@require_GET
@never_cache
def download(request: HttpRequest) -> HttpResponse:
    checkpoint = checkpoints.checkpoint_for(operator_of(request))
    name = f"bcs-checkpoint-{timezone.localtime():%Y-%m-%d-%H%M%S}.json"
    return HttpResponse(
        checkpoint.to_text(),
        content_type="application/json",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


@login_required
@require_GET
def checker(request: HttpRequest) -> HttpResponse:
    return HttpResponse(
        Path(_checker.__file__).read_bytes(),
        content_type="text/x-python; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, "bcs-verify.py")},
    )
