"""`python -m bcs.api`, at the top of a checkout: write the files that describe the API."""

import json
import os
from pathlib import Path

import django

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bcs.site.settings")
    django.setup()
    from bcs.api._browser_types import browser_types
    from bcs.api.openapi import openapi_text

    description = openapi_text()
    Path("docs/openapi.json").write_text(description, "utf-8")
    types = browser_types(json.loads(description)["components"]["schemas"])
    Path("bcs/ui/static/ui/protocol.js").write_text(types, "utf-8")
