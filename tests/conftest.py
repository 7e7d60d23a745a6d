"""The demo installation in the test database, and short ways to act in it."""

import json
from uuid import uuid4

import pytest
from django.core.management import call_command
from django.test import Client
from django.utils import translation

from bcs.journal import messages
from bcs.journal.reading import head_of
from bcs.network.models import Link, Operator
from bcs.network.tokens import issue_token
from bcs.rules import State

HODOS_LINK = "hodos-oriszentpeter"


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Every database test starts from `bcs init --demo`, and is rolled back to it.

    A test that needs real commits uses a real server: `transactional_db` would wipe this.
    """
    with django_db_blocker.unblock():
        call_command("init", demo=True)


@pytest.fixture(autouse=True)
def english():
    translation.activate("en")


class Desks:
    """The demo accounts, acting through the real append service."""

    def user(self, username):
        return Operator.objects.get(username=username)

    def link(self, slug=HODOS_LINK):
        return Link.objects.with_stations().get(slug=slug)

    def state(self, slug=HODOS_LINK):
        return State.from_json(head_of(self.link(slug)).state)

    def send(self, username, number, /, *, link=HODOS_LINK, now=None, irregular=None, **fields):
        draft = messages.Draft(number, fields, irregular=irregular)
        return messages.send(self.link(link), self.user(username), draft, now).entry

    def browser(self, username):
        """A Django test client, signed in with a session."""
        client = Client()
        client.force_login(self.user(username), "bcs.accounts.sessions.Backend")
        return client

    def api(self, username):
        return ApiClient(issue_token(self.user(username)))


class ApiClient:
    def __init__(self, token):
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {token}"})

    def get(self, path, **query):
        return self.client.get(f"/api/v1{path}", query)

    def post(self, path, body=None):
        data = body if isinstance(body, str | bytes) else json.dumps(body or {})
        return self.client.post(f"/api/v1{path}", data, content_type="application/json")

    def send(self, number, /, *, link=HODOS_LINK, id=None, **fields):
        body = {"id": id or str(uuid4()), "type": number, "fields": fields}
        return self.post(f"/links/{link}/messages", body)


@pytest.fixture
def desks(db):
    return Desks()
