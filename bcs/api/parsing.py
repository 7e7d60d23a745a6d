"""A request's body: one JSON object that means one thing and that any database can store."""

import json
import re
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.parser import Parser

from bcs.core.errors import Rejected

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class ObjectParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        body = json.loads(request.body, object_pairs_hook=_object, parse_constant=_no_constant)
        if not isinstance(body, dict):
            raise TypeError("the body is not an object")
        return body


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) != len(pairs):
        raise ValueError("a key is given twice")
    for name, value in pairs:
        if _is_unstorable(name) or _is_unstorable(value):
            detail = _("Missing or malformed in the request: %(names)s.")
            raise Rejected(422, "malformed_field", detail % {"names": ascii(name)[1:-1][:40]})
    return found


def _is_unstorable(value: object) -> bool:
    if isinstance(value, list):
        return any(map(_is_unstorable, value))
    return isinstance(value, str) and bool(_UNSTORABLE.search(value))


def _no_constant(name: str) -> None:
    raise ValueError(f"{name} is not JSON")
