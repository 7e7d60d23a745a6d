"""Every release's data must open in this one. Correct the code when this fails, never the data."""

import json
from pathlib import Path

import pytest

from bcs import __version__
from tests.records.keep_release import PLANNED_DAY
from tests.support.server import Installation, Server

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
PRINT_ACCOUNTS = "import json, tests.records.keep_release as it; print(json.dumps(it.accounts()))"


def test_this_release_has_kept_its_data():
    assert __version__ in [release.name for release in RELEASES]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_releases_data_restores_verifies_reads_the_same_and_carries_on(release, tmp_path):
    expected = json.loads((release / "expected.json").read_text("utf-8"))
    installation = Installation(tmp_path / "data", tokens=expected["tokens"])
    assert "checkpoints that agree: 1" in installation.run("restore", release / "backup.gz").stdout
    if kept := expected.get("accounts"):  # an upgrade may add to the audit log
        found = json.loads(installation.run("shell", "-v0", "-c", PRINT_ACCOUNTS).stdout)
        assert found[: len(kept)] == kept

    if release.name == "1.2.0":  # the calls with drivers reach it through its draft
        assert (
            "publish the draft" in installation.run("load", "remote-controlled", check=False).stderr
        )

    with Server(installation) as server:
        for link, then in expected["links"].items():
            client = server.client(then["reader"])
            assert client.get(f"/links/{link}").json().items() >= then["state"].items()
            if "timetable" in then:
                planned = client.get(f"/links/{link}/timetable?day={PLANNED_DAY}").json()
                assert planned == then["timetable"]
            entries = client.get(f"/links/{link}/entries").json()["entries"]
            for entry, kept in zip(entries, then["entries"], strict=True):
                assert {name: entry[name] for name in kept} == kept
        arrival = server.send("oriszentpeter", "hodos-oriszentpeter", "2504", train="42020")
        assert arrival.status_code == 201
