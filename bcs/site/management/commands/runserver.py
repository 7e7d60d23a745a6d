"""Django's arguments and reloader round the server of `bcs serve`, as Django's has no sockets.

The rest of BCS is imported late, in the thread whose errors the reloader outlives.
"""

import os
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.staticfiles.management.commands import runserver
from django.core.management import CommandError
from django.db import Error as DatabaseError
from django.utils import autoreload

from bcs.site.cli import error_line


class Command(runserver.Command):
    help = "Serves the desks, their sockets and the admin, and restarts when the code changes."

    addr: str
    port: str

    def inner_run(self, *args: Any, **options: Any) -> None:
        autoreload.raise_last_exception()
        from bcs.site import serving

        host, port = "0.0.0.0" if self.addr == "0" else self.addr, int(self.port)
        if not options["skip_checks"]:
            self.check()  # faults in the code, for which the reloader awaits a correction
        try:
            if not 0 < port < 65536:
                raise CommandError("A port is a number from 1 to 65535.")
            serving.require_installation()
            serving.require_free_port(host, port, "Give another, as in `runserver 8001`.")
            if not options["skip_checks"]:
                serving.require_checks_to_pass()
        except (CommandError, DatabaseError) as error:
            if not options["use_reloader"]:
                raise
            self.stderr.write(error_line(error))
            os._exit(1)  # sys.exit would end only this thread
        settings.WHITENOISE_AUTOREFRESH = True  # or an edited file keeps its old length
        if not options["use_static_handler"]:
            settings.MIDDLEWARE.remove("whitenoise.middleware.WhiteNoiseMiddleware")
        if not options["use_threading"]:
            settings.BCS_HTTP_THREADS = 1
        self._announce(serving.allow_address(host, port))
        serving.serve(host, port)

    def _announce(self, url: str) -> None:
        from bcs.network.models import Operator

        self.stdout.write(f"BCS is at {url} with the data in {settings.BCS_DATA_DIR}.")
        accounts = Operator.objects.filter(is_active=True).exclude(
            password__startswith=UNUSABLE_PASSWORD_PREFIX
        )
        if not accounts.exists():
            self.stdout.write("Nobody can sign in yet. Run `bcs createsuperuser`.")
        elif not accounts.filter(role=Operator.Role.OPERATOR, station__isnull=False).exists():
            users = f"{url}admin/network/operator/"
            self.stdout.write(f"For a desk, give a user a name and a station at {users}")
        self.stdout.write("This is for development; `bcs serve` is for real use. Ctrl+C stops it.")
        self.stdout.flush()
