import subprocess
import sys

from tests.support.server import Installation

HEAVY = {"cryptography.hazmat", "docx", "openpyxl", "PIL", "pyhanko", "weasyprint", "zxingcpp"}
HEAVY |= {"aiohttp", "authlib", "joserfc", "pyotp", "pyrage"}


def test_a_worker_loads_no_large_library_that_messages_do_not_need(tmp_path):
    script = (
        "import sys, bcs.site.asgi, bcs.site.serving; assert 'redis' not in sys.modules;"
        "import channels_redis.pubsub; print(*sys.modules)"
    )
    environment = Installation(tmp_path).environment()
    loaded = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert "bcs.fallback.keys" in loaded.split()
    assert HEAVY & set(loaded.split()) == set()
