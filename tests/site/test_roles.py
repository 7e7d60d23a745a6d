"""Every route and the socket, tried with every role."""

import re
from io import BytesIO
from uuid import uuid4

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.desk.admission import admit
from bcs.network.models import Operator
from bcs.network.tokens import issue_token
from bcs.orders import drafting, issuing
from bcs.printing import PrintingError, lanes
from bcs.site import asgi
from tests.site import routes
from tests.site.routes import ROUTES, Route

LINK = "hodos-oriszentpeter"
ACCOUNTS = {
    "holder": "hodos",
    "neighbour": "oriszentpeter",
    "other station": "baumgarten",
    "supervisor": "supervisor",
    "admin": "admin",
    "colleague": {"station_id": "hodos"},
    "disabled": {"station_id": "hodos", "is_superuser": True},
    "other supervisor": {"role": "supervisor", "railway_id": "gysev"},
    "editor": {"role": "editor", "railway_id": "sz", "station_id": "hodos"},
    "administrator": {"role": "administrator", "railway_id": "sz", "station_id": "hodos"},
    "other administrator": {"role": "administrator", "railway_id": "mav"},
}


def every_route(patterns, namespace="", parameters=()):
    for each in patterns:
        found = (*parameters, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            inner = f"{each.namespace}:" if each.namespace else ""
            yield from every_route(each.url_patterns, namespace + inner, found)
        elif each.name or namespace != "admin:":  # the admin's unnamed routes only redirect
            yield f"{namespace}{each.name}", found


PARAMETERS = dict(every_route(get_resolver().url_patterns))
ADMIN = [name for name in PARAMETERS if name.startswith("admin:") and name != "admin:login"]


@pytest.fixture
def values(desks, monkeypatch):
    """What the routes' parameters are filled with."""

    def printer_is_out(lane):  # the request has got past every guard, and PDFs are slow
        raise PrintingError("crashed", "out of order")

    monkeypatch.setattr(lanes, "get", printer_is_out)
    link, catalogue = desks.link(), current_edition()
    desks.send("oriszentpeter", "1201", train="246", minutes="7")
    desks.send("hodos", "6301", voltage="3kv", time="10:00")
    stabled = {"locomotive": "541-001", "carrier": "Demo", "track": "3"}
    filled = {"id": str(uuid4()), "book": "forms", "type": "1", "fields": stabled}
    assert desks.api("hodos").post(f"/links/{LINK}/phrases", filled).status_code == 201
    text = catalogue.find("a", "orders")
    form = drafting.form_for(link, text, catalogue)
    order = drafting.new_draft(link, "hodos", form, timezone.now(), "246")
    drafting.add_text(order, text, {"speed": "40"})
    drafting.save_draft(order)
    issuing.issue(link, desks.user("hodos"), order.id)
    return {
        "link": LINK,
        "slug": LINK,
        "seq": routes.RECEIVED,
        "order_id": order.id,
        "id": routes.ID,
        "username": "hodos",
        "extension": "csv",
        "book": "driver",
        "app_label": "catalogue",
    }


@pytest.fixture
def callers(desks):
    """Each role's headers: with its session, and with a token."""
    found = {"anonymous": ({}, {})}
    for role, account in ACCOUNTS.items():
        if isinstance(account, dict):
            account = Operator.objects.create(username=role.replace(" ", "-"), **account).username
        session = desks.browser(account).cookies["sessionid"].value
        token = issue_token(desks.user(account))
        found[role] = ({"Cookie": f"sessionid={session}"}, {"Authorization": f"Bearer {token}"})
    Operator.objects.filter(username="disabled").update(is_active=False)
    return found


@pytest.fixture
def admitted(callers, values):
    """The roles that a route lets in. The others must be turned away with nothing stored."""
    client = Client()

    def is_admitted(name, route, headers):
        known = values | route.values
        path = reverse(name, kwargs={key: known.get(key, 1) for key in PARAMETERS[name]})
        client.cookies.clear()
        with transaction.atomic(), CaptureQueriesContext(connection) as queries:
            response = request(client, path, route, headers)
            if response.status_code == 405 and name in ADMIN:
                response = client.post(path, headers=headers)
            written = lasting_writes(query["sql"] for query in queries)
            transaction.set_rollback(True)
        assert response.status_code not in (405, 500), name
        to_sign_in = re.match(
            r"/(sign-in|new-password|admin/login/)\?next=", response.get("Location", "")
        )
        is_refused = response.status_code in (401, 403, 404) or bool(to_sign_in)
        # The admin answers for an object that is not there by going back to its first page.
        is_refused |= name.startswith("admin:") and response.get("Location") == "/admin/"
        assert not (is_refused and written), name
        return not is_refused

    def roles(name, route, *, by_token=False):
        return {role for role in callers if is_admitted(name, route, callers[role][by_token])}

    return roles


def request(client, path, route, headers):
    if route.method == "UPLOAD":
        return client.post(path, {"file": BytesIO(b"x")}, headers=headers)
    as_json = {"content_type": "application/json"} if path.startswith("/api/") else {}
    return getattr(client, route.method.lower())(path, route.body, headers=headers, **as_json)


def lasting_writes(statements):
    kept = []
    for sql in statements:
        if sql.startswith("ROLLBACK TO "):
            del kept[kept.index(sql.removeprefix("ROLLBACK TO ")) :]
        else:
            kept.append(sql)
    writes = (sql for sql in kept if sql.startswith(("INSERT", "UPDATE", "DELETE")))
    return [sql for sql in writes if "django_session" not in sql]


def test_every_route_is_in_the_table():
    assert PARAMETERS.keys() - {*ADMIN, "admin:login"} == ROUTES.keys()


@pytest.mark.any_database
def test_each_route_admits_its_roles_and_no_other(admitted):
    wrong = {}
    for name, route in ROUTES.items():
        ways = [False, True] if name.startswith("api:") else [False]
        for by_token in ways:
            if difference := admitted(name, route, by_token=by_token) ^ route.may:
                wrong[name] = difference
    assert not wrong, str(wrong)


def test_a_token_opens_no_page(admitted):
    for name in ("desk:console", "profile", "register:download", "admin:index"):
        assert admitted(name, Route(routes.NOBODY), by_token=True) == set()


@pytest.mark.any_database
def test_the_admin_admits_each_kind_of_staff_to_its_own_pages_and_operators_nowhere(admitted):
    wrong = {}
    for name in ADMIN:
        page = name.removeprefix("admin:")
        is_general = page in routes.ADMIN_FRAME | routes.ADMIN_LOOKUPS
        by_model = routes.ADMIN_MODELS.get("_".join(page.split("_")[:2]))
        may = routes.STAFF if is_general else by_model or routes.ADMIN_APPS[page.partition("_")[0]]
        if page == "logout":
            continue
        found = admitted(name, Route(may))
        if found - may or (page.endswith("_changelist") and found != may):
            wrong[name] = found
    assert not wrong, str(wrong)


def test_an_administrator_opens_the_pages_of_their_railways_things_and_no_other(admitted, desks):
    holder = desks.user("hodos")
    things = {
        "operator": desks.user("colleague").pk,
        "station": "hodos",
        "token": holder.token_set.first().pk,
        "railway": "sz",
    }
    pages = {"admin:auth_user_password_change": holder.pk} | {
        f"admin:network_{model}_{page}": pk
        for model, pk in things.items()
        for page in ("change", "history", "delete")
    }
    for name, pk in pages.items():
        may = {"admin"} if name.endswith("railway_delete") else {"admin", "administrator"}
        assert admitted(name, Route(may, values={"object_id": pk, "id": pk})) == may, name


def test_a_session_whose_password_must_be_changed_opens_nothing_else(admitted, callers):
    Operator.objects.update(must_change_password=True)
    for role in callers.keys() - {"holder", "admin"}:
        del callers[role]
    routes_to_try = ROUTES | {"admin:index": Route(routes.STAFF)}
    assert {name for name, route in routes_to_try.items() if admitted(name, route)} == {
        *("new-password", "sign-in", "sign-out", "healthz", "fallback:service-worker")
    }


@pytest.mark.parametrize("by_token", [False, True])
def test_the_socket_admits_a_links_readers_and_no_other(callers, by_token):
    def is_admitted(headers):
        headers = headers | {"Host": "localhost", "Origin": "http://localhost"}
        encoded = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
        return admit({"headers": encoded, "scheme": "ws"}, LINK) is not None

    assert {role for role in callers if is_admitted(callers[role][by_token])} == routes.SOCKET


def test_there_is_no_other_socket():
    assert [route.callback for route in asgi._sockets] == [asgi._socket] * 2
