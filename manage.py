#!/usr/bin/env python3
"""The `bcs` command, run from a checkout."""

import sys
from importlib.util import find_spec

if __name__ == "__main__":
    if not (find_spec("django") and find_spec("channels")):
        sys.exit(
            "Error: This Python lacks what BCS needs. "
            "Run `make install`, then `. .venv/bin/activate`."
        )

    from bcs.site.cli import main

    main()
