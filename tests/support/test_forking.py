"""A fork must look like a new process, to the script in it and to the test that started it."""

import signal
import subprocess

import pytest

from tests.support.forking import fork

REPORT = """
import atexit, os, sys
atexit.register(print, "ended", file=sys.stderr)
print(input(), sys.argv[1:], dict(os.environ), os.getcwd(), sys.flags.optimize)
print([name for name in sys.modules if name.startswith(("bcs", "tests"))])
sys.exit(3)
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def start(source, *args, **env):
        script, given, output = (tmp_path / name for name in ("script.py", "given", "output"))
        script.write_text(source)
        given.write_text("typed")
        with given.open() as stdin, output.open("w") as stdout:
            env = {"PYTHONUNBUFFERED": "1", **env}
            return fork([str(script), *args], env, [stdin, stdout, stdout]), output

    return start


def test_a_fork_has_only_what_it_was_given_and_ends_in_good_order(start, tmp_path):
    process, output = start(REPORT, "246", PYTHONOPTIMIZE="1")
    assert process.wait(60) == 3
    env = {"PYTHONUNBUFFERED": "1", "PYTHONOPTIMIZE": "1"}
    assert output.read_text().splitlines() == [f"typed ['246'] {env} {tmp_path} 1", "[]", "ended"]


def test_a_fork_can_be_waited_for_in_vain_and_killed(start):
    process, _ = start("import time; time.sleep(60)")
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(0.01)
    process.kill()
    assert process.wait(60) == -signal.SIGKILL
