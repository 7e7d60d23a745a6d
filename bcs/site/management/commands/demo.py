import signal
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.core.management import BaseCommand, call_command
from django.utils import timezone

from bcs.core.errors import Rejected
from bcs.demo.history import catch_up, play_history
from bcs.demo.real_data_guard import require_demo_installation
from bcs.demo.simulator_thread import simulating
from bcs.network.models import Operator
from bcs.site import serving

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Set up a demo installation and serve it on this computer only, with one-click sign-in."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=serving.port_number, default=8000)
        parser.add_argument(
            "--empty", action="store_true", help="start without past traffic or a timetable"
        )

    def handle(self, *args: Any, port: int, empty: bool, **options: Any) -> None:
        serving.require_free_port(HOST, port)
        require_demo_installation()
        call_command("init", demo=True)
        if not empty:
            self._add_history()
        settings.BCS_DEMO = True
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that simulators leave
        with simulating(runs_trains=not empty):
            self._announce(port)
            serving.serve(HOST, port)

    def _add_history(self) -> None:
        try:
            if not play_history(now := timezone.now()):
                catch_up(now)
        except (Rejected, ObjectDoesNotExist, KeyError) as error:
            # An admin has edited the catalogue, the network or the accounts that it is made for.
            self.stderr.write(f"The demo starts without past traffic: {error}")

    def _announce(self, port: int) -> None:
        self.stdout.write("\nOpen each address in its own tab or window:\n")
        for account in Operator.objects.filter(is_demo=True, is_active=True).order_by("pk"):
            # Browsers keep cookies apart by host name, so each desk gets its own.
            name = account.username
            self.stdout.write(f"  {name:16} http://{name}.localhost:{port}/demo/{name}")
        self.stdout.write("\nCtrl+C stops the demo.")
        self.stdout.flush()
