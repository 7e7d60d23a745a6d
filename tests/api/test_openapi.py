import json

from bcs.api._browser_types import browser_types
from bcs.api.openapi import openapi_text
from tests.support.server import ROOT


def test_the_committed_description_is_current():
    committed = (ROOT / "docs/openapi.json").read_text("utf-8")
    assert committed == openapi_text(), "Run `make schemas`."


def test_the_browsers_types_are_current():
    schemas = json.loads(openapi_text())["components"]["schemas"]
    committed = (ROOT / "bcs/ui/static/ui/protocol.js").read_text("utf-8")
    assert committed == browser_types(schemas), "Run `make schemas`."


def test_no_answer_is_described_as_just_any_object():
    def shapeless(node):
        if isinstance(node, dict):
            is_typed = "properties" in node or isinstance(node.get("additionalProperties"), dict)
            yield from [node] if node.get("type") == "object" and not is_typed else []
        for child in node.values() if isinstance(node, dict) else node:
            yield from shapeless(child) if isinstance(child, dict | list) else ()

    assert list(shapeless(json.loads(openapi_text()))) == []


def test_every_operation_has_an_id_of_its_own():
    paths = json.loads(openapi_text())["paths"].values()
    ids = [operation["operationId"] for path in paths for operation in path.values()]
    assert len(ids) == len(set(ids)) > 10
