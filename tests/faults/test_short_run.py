"""Each fault once, with few messages. `python -m benchmarks.faults` is the full run."""

import pytest

from tests.desk.sockets import QUICK
from tests.faults import scenarios
from tests.faults.running import Plan
from tests.support.plugin import skip_if_missing

SHORT = Plan(seed=1, messages=100, links=1, rounds=1, outage_seconds=0.2, stall_seconds=1)


@pytest.mark.parametrize("scenario", [scenarios.clustered, scenarios.embedded])
def test_under_faults_every_confirmed_message_is_stored_and_received_once(scenario):
    with skip_if_missing():
        outcome = scenario(SHORT, QUICK)
    assert outcome.problems == []
    assert outcome.tally["confirmed"] >= SHORT.messages
    assert outcome.tally["sockets opened"] > 2 * SHORT.links  # so the faults were felt
