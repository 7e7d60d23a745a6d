from types import SimpleNamespace

import pytest

from bcs.journal.models import Entry
from bcs.site import rates
from bcs.site.rates import Tally

NOW = 6000.0


@pytest.fixture
def spent(desks, settings, monkeypatch):
    """A token of Hodoš that has used up its writes for this minute."""
    monkeypatch.setattr(rates, "time", SimpleNamespace(time=lambda: NOW + 15))
    settings.BCS_RATE_LIMIT = 2
    api = desks.api("hodos")
    assert [notice(api).status_code for _ in range(2)] == [201, 201]
    return api


def notice(api):
    return api.send("1201", train="246", minutes="7")


def test_past_the_limit_a_send_is_refused_and_told_when_to_return(spent):
    refused = notice(spent)
    assert (refused.status_code, refused.json()["code"]) == (429, "too_many_requests")
    assert refused["Retry-After"] == "45"
    assert Entry.objects.count() == 2


def test_past_the_limit_protective_messages_and_acknowledgements_still_pass(spent, desks):
    asked = desks.send("oriszentpeter", "2101", train="247")
    assert spent.post(f"/links/hodos-oriszentpeter/messages/{asked.seq}/ack").status_code == 201
    assert spent.send("2301", train="247").status_code == 201
    assert spent.send("5201", time="now").status_code != 429
    assert spent.get("/links").status_code == 200


def test_a_runaway_token_leaves_its_owners_desk_alone(spent, desks):
    spent.client.cookies = desks.browser("hodos").cookies
    spent.client.handler.enforce_csrf_checks = False
    del spent.client.defaults["HTTP_AUTHORIZATION"]
    assert notice(spent).status_code == 201


def test_zero_is_no_limit(spent, settings):
    settings.BCS_RATE_LIMIT = 0
    assert notice(spent).status_code == 201


def admitted(workers, attempts, limit, now=NOW):
    return sum(workers[n % len(workers)].admits("caller", limit, now) for n in range(attempts))


def test_the_count_starts_afresh_each_minute():
    tally = [Tally()]
    assert [admitted(tally, 9, 5, NOW + seconds) for seconds in (0, 59, 60)] == [5, 0, 5]


def test_workers_share_one_limit_and_count_alone_when_redis_is_down(redis_server):
    workers = [Tally(redis_server.url) for _ in range(3)]
    batch = 500 // 50
    assert 500 <= admitted(workers, 2000, 500) <= 500 + len(workers) * batch
    redis_server.stop()
    assert admitted(workers, 2000, 500, NOW + 60) == 3 * 500
