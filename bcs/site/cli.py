"""The `bcs` command: Django's own, with errors in one line."""

import os
import sys

from bcs.paths import IS_CHECKOUT, RESOURCES
from bcs.site.folders import default_data_dir


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bcs.site.settings")
    if sys.argv[1:2] == ["demo"]:
        os.environ.setdefault("BCS_DATA_DIR", str(default_data_dir("bcs-demo")))
    if IS_CHECKOUT:
        from bcs.translations import compile_catalogues

        compile_catalogues(RESOURCES / "locale")

    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError

    from bcs.ui.rejections import Rejected

    try:
        execute_from_command_line(["bcs", *sys.argv[1:]])
    except KeyboardInterrupt:
        sys.exit(130)
    except (Rejected, ImproperlyConfigured, OSError, DatabaseError) as error:
        if "--traceback" in sys.argv:
            raise
        line = " ".join(str(error).split())
        if isinstance(error, DatabaseError):
            line = f"The database cannot be used ({line}). Is it running, and has `bcs init` run?"
        sys.exit(f"Error: {line}")
