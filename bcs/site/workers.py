"""Keeping several workers alive."""

from uvicorn.supervisors import Multiprocess


class Supervisor(Multiprocess):
    """uvicorn's, except that it notices at once when a worker dies amid a health check.

    uvicorn keeps the worker's end of the check's pipe open in the supervisor too. The pipe then
    outlives the worker, and until the check times out nothing is replaced and no signal is heeded.
    """

    def keep_subprocess_alive(self) -> None:
        for worker in self.processes:
            worker.child_conn.close()
        super().keep_subprocess_alive()
