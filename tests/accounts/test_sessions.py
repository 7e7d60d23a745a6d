import pytest
from django.contrib.auth import BACKEND_SESSION_KEY

from tests.accounts.signing_in import socket_owner
from tests.conftest import HODOS_LINK

RELEASED_BACKEND = "bcs.site.sessions.Backend"  # as releases 1.0.0 and 1.1.0 stored it


def signed_in(desks, backend):
    client = desks.browser("hodos")
    session = client.session
    session[BACKEND_SESSION_KEY] = backend
    session.save()
    return client


@pytest.mark.parametrize("own_settings", [False, True])
def test_a_desk_signed_in_before_the_upgrade_keeps_its_pages_and_its_socket(
    desks, settings, own_settings
):
    client = signed_in(desks, RELEASED_BACKEND)
    if own_settings:
        settings.AUTHENTICATION_BACKENDS = [RELEASED_BACKEND]
    assert client.get(f"/api/v1/links/{HODOS_LINK}").json()["station"] == "hodos"
    assert socket_owner(client) == "hodos"


def test_a_session_of_a_backend_that_is_gone_counts_for_nothing(desks):
    client = signed_in(desks, "elsewhere.Backend")
    assert client.get(f"/api/v1/links/{HODOS_LINK}").status_code == 401
    assert socket_owner(client) is None
