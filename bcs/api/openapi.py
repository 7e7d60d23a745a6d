"""The API's description, as kept in docs/openapi.json."""

import json

from django.utils import translation

from bcs.api.v1 import api


def openapi_text() -> str:
    with translation.override("en"):
        schema = api.get_openapi_schema()
    return json.dumps(schema, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
