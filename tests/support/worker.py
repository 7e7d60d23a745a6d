"""One of the workers of `bcs serve --workers N`, on a port of its own.

On a shared port the kernel chooses the worker, and with it whether a message crosses Redis.
"""

import os
import sys

import django

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bcs.site.settings")
    django.setup()
    from bcs.site.serving import run_uvicorn

    run_uvicorn("127.0.0.1", int(sys.argv[-1]))
