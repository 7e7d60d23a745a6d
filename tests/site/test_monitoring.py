import json
import logging
import sys

import pytest
from prometheus_client.parser import text_string_to_metric_families

from bcs.site import health
from bcs.site.logs import JsonFormatter, TextFormatter

TOKEN = "a-token-for-the-scraper"


def test_health_is_ready_until_the_disk_runs_low(db, client, monkeypatch):
    assert client.get("/healthz").json()["status"] == "ready"
    monkeypatch.setattr(health, "LOW_DISK_BYTES", 2**62)
    response = client.get("/healthz")
    assert (response.status_code, response.json()["status"]) == (200, "degraded")
    assert response.json()["parts"]["disk"] is False


def test_metrics_need_their_own_token(desks, client, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.BCS_METRICS_TOKEN = TOKEN
    callers = (client, desks.api("admin").client, desks.browser("admin"))
    assert [caller.get("/metrics").status_code for caller in callers] == [401] * 3


def test_metrics_show_the_journals_and_the_requests(desks, client, settings):
    settings.BCS_METRICS_TOKEN = TOKEN
    desks.api("hodos").send("2101", train="246")
    text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    values = {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert values["bcs_journal_entries", "hodos-oriszentpeter"] == 1
    assert values["bcs_unacknowledged", "hodos-oriszentpeter"] == 1
    assert values["bcs_unacknowledged", "hodos-sopron"] == 0
    assert values["bcs_desk_staffed", "hodos"] == values["bcs_part_up", "database"] == 1
    assert values["bcs_requests_total", "api:send_message", "201"] >= 1


@pytest.mark.parametrize("formatter", [JsonFormatter(), TextFormatter()])
def test_a_secret_that_reaches_a_log_line_is_taken_out(formatter, settings):
    settings.DATABASE_URL = "postgres://bcs:pass%2Fword@host/bcs"
    secrets = ["bcs_" + "t" * 43, "pass/word", "other-pass", "cookie123", settings.SECRET_KEY]
    leak = "{} {} redis://:{}@host sessionid={}; {}".format(*secrets)
    try:
        raise ValueError(leak)
    except ValueError:
        record = logging.LogRecord("bcs", logging.ERROR, "", 0, "Bad: %s", (leak,), sys.exc_info())
    record.context = {"path": leak}
    line = formatter.format(record)
    assert "ValueError" in line
    assert [secret for secret in secrets if secret in line] == []


def test_a_refused_request_is_one_json_line_without_its_query(db, client, caplog):
    client.get("/api/v1/links/a%0Ab?secret=value")
    (record,) = (each for each in caplog.records if each.name == "bcs.requests")
    (line,) = JsonFormatter().format(record).splitlines()
    assert json.loads(line).items() >= {"status": 401, "code": "not_signed_in"}.items()
    assert "value" not in line


def test_an_unknown_host_name_is_told_which_setting_to_change(client):
    response = client.get("/", headers={"Host": "other.example.org"})
    assert response.status_code == 400
    assert "BCS_ALLOWED_HOSTS" in response.text
