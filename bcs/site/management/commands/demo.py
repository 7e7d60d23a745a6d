from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from bcs.network.demo import add_demo_accounts
from bcs.network.models import Operator
from bcs.site import serving

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Set up a demo installation and serve it on this computer only, with one-click sign-in."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=serving.port_number, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        serving.require_free_port(HOST, port)
        call_command("init")
        if Operator.objects.exists() and not Operator.objects.filter(is_demo=True).exists():
            raise CommandError(
                "This is a real installation. Point BCS_DATA_DIR at an empty folder for the demo."
            )
        add_demo_accounts()
        settings.BCS_DEMO = True
        self.stdout.write("\nOpen each address in its own tab or window:\n")
        for account in Operator.objects.filter(is_demo=True, is_active=True).order_by("pk"):
            # Browsers keep cookies apart by host name, so each desk gets its own.
            name = account.username
            self.stdout.write(f"  {name:14} http://{name}.localhost:{port}/demo/{name}")
        self.stdout.write("\nCtrl+C stops the demo.")
        self.stdout.flush()
        serving.serve(HOST, port)
