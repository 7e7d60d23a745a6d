"""The worker process: runs the jobs that `lanes` sends, one after another."""

import math
import os
import pickle
import pkgutil
import resource
import shutil
import signal
import sys
import threading
import time
import traceback
import warnings
from contextlib import suppress
from multiprocessing.connection import Connection

from bcs.printing.errors import PrintingError

# Messages go first, but a form is still printed on a busy machine.
NICENESS = 5
GRACE_SECONDS = 5
_PAUSE_SECONDS = 0.01  # about as long as a message takes


def main(descriptor: int, scratch: str) -> None:
    os.nice(NICENESS)
    warnings.filterwarnings("ignore", "DSA is deprecated")  # pyHanko imports it; nothing uses it
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server
    signal.signal(signal.SIGUSR1, lambda *_: time.sleep(_PAUSE_SECONDS))
    threading.Thread(target=_end_with_parent, args=[scratch], daemon=True).start()
    with Connection(descriptor) as connection, suppress(EOFError, ConnectionError):
        while True:
            outcome = _run(connection.recv_bytes(), connection)
            connection.send((outcome, _peak_megabytes()))
    shutil.rmtree(scratch, ignore_errors=True)


def _end_with_parent(scratch: str) -> None:
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)


def _run(job: bytes, connection: Connection) -> bytes:
    try:
        function, args, timeout = pickle.loads(job)
        if isinstance(function, str):
            function = pkgutil.resolve_name(function)
    except Exception as error:  # a missing module or system library
        return _failure(PrintingError("failed", repr(error)))
    finally:
        connection.send_bytes(b"loaded")
    # Ends an orphan that hangs in C, where the thread above would never get its turn.
    signal.alarm(math.ceil(timeout) + GRACE_SECONDS)
    try:
        return pickle.dumps((function(*args), None))
    except Exception as error:
        return _failure(error)
    finally:
        signal.alarm(0)


def _failure(error: Exception) -> bytes:
    error.add_note("In the worker:\n" + "".join(traceback.format_exception(error)))
    try:
        outcome = pickle.dumps((None, error))
        pickle.loads(outcome)  # not every exception survives the journey
    except Exception:
        return pickle.dumps((None, PrintingError("failed", repr(error))))
    return outcome


def _peak_megabytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak // (2**20 if sys.platform == "darwin" else 2**10)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
