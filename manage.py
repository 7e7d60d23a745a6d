#!/usr/bin/env python
"""The `bcs` command, run from a checkout."""

from bcs.site.cli import main

if __name__ == "__main__":
    main()
