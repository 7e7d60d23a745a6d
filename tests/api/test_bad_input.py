"""Whatever arrives, the answer is a 4xx with a stable code, and nothing is stored."""

import json
from uuid import uuid4

import pytest

from bcs.journal.models import Entry

LINK = "/links/hodos-oriszentpeter"


def message(**changes):
    return json.dumps({"id": str(uuid4()), "type": "2101", "fields": {"train": "246"}} | changes)


BODIES = {
    "empty": (b"", 422, "invalid_request"),
    "broken": ('{"id": ', 400, "bad_request"),
    "not UTF-8": (b'{"type": "\xff"}', 400, "bad_request"),
    "a raw NUL": (b'{"type": "21\x0001"}', 400, "bad_request"),
    "a list": ("[]", 400, "bad_request"),
    "null": ("null", 400, "bad_request"),
    "NaN": (message(about=float("nan")), 400, "bad_request"),
    "a key twice": (message().replace('{"train"', '{"train": "1", "train"'), 400, "bad_request"),
    "a huge number": (message()[:-1] + ', "about": ' + "9" * 9000 + "}", 400, "bad_request"),
    "deep lists": ("[" * 30_000 + "]" * 30_000, 400, "bad_request"),
    "deep objects": ('{"a":' * 9000 + "1" + "}" * 9000, 400, "bad_request"),
    "a nested value": (message(fields={"train": [[["246"]]]}), 422, "invalid_request"),
    "a bad id": (message(id="1"), 422, "invalid_request"),
    "an unknown key": (message(sender="sopron"), 422, "invalid_request"),
    "NUL in a value": (message(fields={"train": "2\x0046"}), 422, "malformed_field"),
    "NUL in a name": (message(fields={"tr\0ain": "246"}), 422, "malformed_field"),
    "NUL in the type": (message(type="2101\0"), 422, "malformed_field"),
    "NUL in the reason": (message(irregular="a\0"), 422, "malformed_field"),
    "a surrogate in a value": (message(fields={"train": "\ud800"}), 422, "malformed_field"),
    "a surrogate in a name": (message(fields={"\udfff": "246"}), 422, "malformed_field"),
    "a surrogate in the type": (message(type="\ud800"), 422, "malformed_field"),
    "oversized": (message(irregular="x" * 70_000), 413, "too_large"),
}


@pytest.mark.parametrize("name", BODIES)
def test_a_bad_body_is_refused(desks, name):
    body, status, code = BODIES[name]
    response = desks.api("hodos").post(f"{LINK}/messages", body)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert not Entry.objects.exists()


@pytest.mark.parametrize(
    ("method", "path", "status", "code"),
    [
        ("GET", "/api", 404, "not_found"),
        ("GET", "/api/v1/", 404, "not_found"),
        ("POST", "/api/v2/links", 404, "not_found"),
        ("POST", f"/api/v1{LINK}/messages/", 404, "not_found"),
        ("GET", f"/api/v1{LINK}/messages", 405, "method_not_allowed"),
        ("DELETE", f"/api/v1{LINK}/entries", 405, "method_not_allowed"),
        ("BREW", "/api/v1/links", 405, "method_not_allowed"),
        ("POST", f"/api/v1{LINK}/messages/x/ack", 422, "invalid_request"),
        ("POST", f"/api/v1{LINK}/messages/{2**70}/ack", 422, "invalid_request"),
        ("GET", "/api/v1/links/a%00b", 400, "bad_request"),
        ("GET", "/api/v1/links/%ff%ed%a0%80", 404, "not_found"),
        ("GET", "/api/v1/catalogue?book=%00", 400, "bad_request"),
        ("GET", "/api/v1/links?" + "a=1&" * 10_001, 400, "bad_request"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_a_bad_address_or_method_is_refused_in_json(desks, method, path, status, code):
    response = desks.api("hodos").client.generic(method, path)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert ("Allow" in response) == (status == 405)


@pytest.mark.parametrize("content_type", ["multipart/form-data", "multipart/form-data; boundary=x"])
def test_a_message_dressed_as_an_upload_is_refused(desks, content_type):
    client = desks.api("hodos").client
    response = client.generic("POST", f"/api/v1{LINK}/messages", "--x", content_type)
    assert (response.status_code, response.json()["code"]) == (400, "bad_request")


def test_a_nul_in_the_session_cookie_is_refused(client, db):
    response = client.get("/api/v1/links", headers={"Cookie": r'sessionid="abcdefgh\000"'})
    assert (response.status_code, response.json()["code"]) == (400, "bad_request")
