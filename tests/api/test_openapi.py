import json

from bcs.api.openapi import openapi_text
from tests.support.server import ROOT


def test_the_committed_description_is_current():
    committed = (ROOT / "docs/openapi.json").read_text("utf-8")
    assert committed == openapi_text(), "Run `bcs openapi > docs/openapi.json`."


def test_every_operation_has_an_id_of_its_own():
    paths = json.loads(openapi_text())["paths"].values()
    ids = [operation["operationId"] for path in paths for operation in path.values()]
    assert len(ids) == len(set(ids)) > 10
