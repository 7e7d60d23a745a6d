"""Most faults once, with few messages. `python -m benchmarks.faults` is the full run."""

import math

from tests.faults import scenarios
from tests.faults.running import Plan
from tests.support.plugin import skip_if_missing

QUICK = {"DJANGO_SETTINGS_MODULE": "tests.faults.settings"}
SHORT = Plan(
    seed=1,
    messages=60,
    links=1,
    rounds=1,
    outage_seconds=0.2,
    stall_seconds=1,
    hold_seconds=0.2,  # and then until a write has reached its deadline
    answer_seconds=math.inf,  # a busy machine is no failure
    is_durable=False,
    # tests/desk/test_socket_cluster.py has each of these but the last.
    left_out=(
        *("PostgreSQL restarted", "PostgreSQL cut off", "Redis cut off"),
        "primary lost while its standby was down",
    ),
)


def play(scenario, **options):
    with skip_if_missing():
        outcome = scenario(SHORT, QUICK, **options)
    assert outcome.problems == []
    assert outcome.tally["confirmed"] >= SHORT.messages
    assert outcome.tally["sockets opened"] > 2 * SHORT.links  # so the faults were felt
    assert outcome.tally["answered 503"]


def test_under_faults_two_workers_store_and_pass_on_exactly_what_they_confirm():
    play(scenarios.clustered)


def test_under_faults_the_embedded_server_does_the_same(demo_template):
    play(scenarios.embedded, template=demo_template)
