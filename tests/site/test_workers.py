import time

from tests.support.processes import wait_until
from tests.support.rig import serving, workers_of


def test_a_worker_that_dies_amid_a_health_check_is_replaced_without_waiting_it_out(
    installation, redis_server
):
    with serving(installation, 2, {"REDIS_URL": redis_server.url}) as server:
        before = workers_of(server)
        before[0].suspend()
        time.sleep(1.5)  # the supervisor asks twice a second, and now waits for the answer
        before[0].kill()
        # The health check itself gives up only after 30 s.
        wait_until(lambda: set(workers_of(server)) - set(before), "a new worker", timeout=20)
        assert before[1] in workers_of(server)
