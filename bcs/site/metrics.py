"""Prometheus metrics, and the log line of a request."""

import logging
import os
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from django.conf import settings
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.http import require_safe
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    generate_latest,
    multiprocess,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from bcs.core._http import Handler
from bcs.core.errors import not_found
from bcs.journal.models import Unacknowledged
from bcs.network.access import not_signed_in
from bcs.network.models import Link, Station
from bcs.network.tokens import bearer_token
from bcs.site import health
from bcs.site.gate import Application, Message, Receive, Send

logger = logging.getLogger("bcs.requests")

SHARED_FOLDER = "PROMETHEUS_MULTIPROC_DIR"  # where several workers pool their counts

_process = CollectorRegistry()
_requests = Counter("bcs_requests", "Answered requests", ["route", "status"], registry=_process)
_seconds = Histogram(
    "bcs_request_seconds",
    "Time to answer",
    ["route"],
    buckets=(0.005, 0.02, 0.1, 0.5, 2, 10),
    registry=_process,
)
_sockets = Gauge("bcs_sockets", "Open sockets", multiprocess_mode="livesum", registry=_process)


def observe_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        start = time.perf_counter()
        response = get_response(request)
        seconds, status = time.perf_counter() - start, response.status_code
        route = request.resolver_match.view_name if request.resolver_match else "none"
        _requests.labels(route, status).inc()
        _seconds.labels(route).observe(seconds)
        level = logging.INFO if status >= 400 else logging.DEBUG
        if logger.isEnabledFor(level):
            context = {  # never the query, the headers or the body
                "method": request.method,
                "path": request.path[:200],
                "status": status,
                "code": request.META.get("bcs.error"),
                "ms": round(seconds * 1000),
                "client": request.META.get("REMOTE_ADDR"),
            }
            logger.log(level, "Request", extra={"context": context})
        return response

    return middleware


def count_sockets(application: Application) -> Application:
    async def counting(scope: Message, receive: Receive, send: Send) -> None:
        with _sockets.track_inprogress():
            await application(scope, receive, send)

    return counting


class Installation(Collector):
    """Read from the database when asked, so every worker gives the same answer."""

    def collect(self) -> Iterator[GaugeMetricFamily]:
        parts = health.examine()
        yield _gauge("bcs_part_up", "Whether a part is sound", "part", parts)
        if not parts["database"]:
            return
        seqs = {slug: seq or 0 for slug, seq in Link.objects.values_list("slug", "head__seq")}
        yield _gauge("bcs_journal_entries", "Entries in the journal", "link", seqs)
        counts: dict[str, float] = dict.fromkeys(seqs, 0)
        ages = counts.copy()
        waiting = Unacknowledged.objects.values_list("link__slug")
        for slug, count, oldest in waiting.annotate(Count("pk"), Min("entry__at")):
            counts[slug], ages[slug] = count, (timezone.now() - oldest).total_seconds()
        yield _gauge("bcs_unacknowledged", "Messages that wait for their receiver", "link", counts)
        yield _gauge("bcs_unacknowledged_seconds", "Age of the oldest of them", "link", ages)
        holders = Station.objects.values_list("slug", "duty__operator__is_active")
        staffed: dict[str, float] = {slug: bool(is_active) for slug, is_active in holders}
        yield _gauge("bcs_desk_staffed", "Whether someone holds the desk", "station", staffed)


@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.BCS_METRICS_TOKEN:
        raise not_found()
    given = bearer_token(request.headers.get("Authorization", ""))
    if not constant_time_compare(given, settings.BCS_METRICS_TOKEN):
        raise not_signed_in()
    text = generate_latest(_all_workers()) + generate_latest(Installation())
    return HttpResponse(text, content_type=CONTENT_TYPE_LATEST)


def _all_workers() -> Collector:
    if SHARED_FOLDER not in os.environ:
        return _process
    for file in Path(os.environ[SHARED_FOLDER]).glob("gauge_livesum_*.db"):
        try:
            os.kill(int(file.stem.rpartition("_")[2]), 0)
        except ProcessLookupError:  # a killed worker's sockets are gone with it
            file.unlink(missing_ok=True)
    return multiprocess.MultiProcessCollector(None)  # type: ignore[no-untyped-call]


def _gauge(name: str, meaning: str, label: str, values: Mapping[str, float]) -> GaugeMetricFamily:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], float(value))
    return family
