"""Version 1 of the API: its routers, and how errors leave it."""

from copy import deepcopy
from typing import Any, NoReturn

from django.http import Http404, HttpRequest
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.operation import Operation

from bcs.api import _timetable, catalogue, links, messages, records
from bcs.api._entry_kinds import add_entry_kinds, without_suffixes
from bcs.api.auth import CookieAuth, TokenAuth
from bcs.api.parsing import ObjectParser
from bcs.core.errors import Rejected, not_found
from bcs.fallback.api import router as fallback_router
from bcs.network.access import not_signed_in
from bcs.orders.api import router as orders_router

_documents: dict[str, object] = {}


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__  # without the module, which is no part of the API

    def get_openapi_schema(self, *args: Any, **kwargs: Any) -> Any:
        """Made once, since that takes a second, and anyone may ask for it."""
        asked = repr((args, kwargs))
        if asked not in _documents:
            document = without_suffixes(super().get_openapi_schema(*args, **kwargs))
            add_entry_kinds(document["components"]["schemas"])
            _documents[asked] = document
        return deepcopy(_documents[asked])


api = Api(
    title="BCS",
    version="1",
    urls_namespace="api",
    auth=[TokenAuth(), CookieAuth()],
    parser=ObjectParser(),
    docs_url=None,  # its viewer would load from a CDN
)
_own_routers = (catalogue.router, links.router, messages.router, records.router)
for router in (*_own_routers, fallback_router, orders_router, _timetable.router):
    api.add_router("", router)


# Each handler raises Rejected, which the site's middleware answers for pages and API alike.
@api.exception_handler(AuthenticationError)
def _unauthenticated(request: HttpRequest, error: AuthenticationError) -> NoReturn:
    raise not_signed_in()


@api.exception_handler(Http404)
def _missing(request: HttpRequest, error: Http404) -> NoReturn:
    raise not_found()


@api.exception_handler(HttpError)
def _unreadable(request: HttpRequest, error: HttpError) -> NoReturn:
    if isinstance(error.__cause__, Rejected):  # ninja wraps whatever the parser raises
        raise error.__cause__
    if error.status_code == 403:
        raise Rejected(403, "csrf_failed", _("The page is out of date. Reload it and try again."))
    raise Rejected(error.status_code, "bad_request", _("The request could not be read."))


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, error: ValidationError) -> NoReturn:
    names = sorted({ascii(problem["loc"][-1]).strip("'")[:40] for problem in error.errors[:10]})
    detail = _("Missing or malformed in the request: %(names)s.") % {"names": ", ".join(names)}
    raise Rejected(422, "invalid_request", detail)
