from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command

from bcs.demo.guarding import require_demo_installation
from bcs.network.models import Operator
from bcs.site import serving

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Set up a demo installation and serve it on this computer only, with one-click sign-in."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=serving.port_number, default=8000)
        parser.add_argument("--empty", action="store_true", help="start without past traffic")

    def handle(self, *args: Any, port: int, empty: bool, **options: Any) -> None:
        serving.require_free_port(HOST, port)
        require_demo_installation()
        call_command("init", demo=True)
        settings.BCS_DEMO = True
        self.stdout.write("\nOpen each address in its own tab or window:\n")
        for account in Operator.objects.filter(is_demo=True, is_active=True).order_by("pk"):
            # Browsers keep cookies apart by host name, so each desk gets its own.
            name = account.username
            self.stdout.write(f"  {name:14} http://{name}.localhost:{port}/demo/{name}")
        self.stdout.write("\nCtrl+C stops the demo.")
        self.stdout.flush()
        serving.serve(HOST, port)
