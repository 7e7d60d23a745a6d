from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from bcs.site import serving


class Command(BaseCommand):
    help = "Serve the desks, the API and the admin."
    requires_system_checks = []  # run below, once there is a database to check

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--host", default="127.0.0.1", help="0.0.0.0 for the whole network (default: loopback)"
        )
        parser.add_argument("--port", type=serving.port_number, default=8000, help="default: 8000")
        parser.add_argument("--workers", type=int, default=1, help="more than 1 needs REDIS_URL")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        if workers < 1:
            raise CommandError("--workers must be at least 1.")
        if workers > 1 and not settings.REDIS_URL:
            raise CommandError(
                "Several workers need Redis to wake each other. Set REDIS_URL, or use --workers 1."
            )
        if not host.strip():
            raise CommandError("--host is empty. Give an address, or 0.0.0.0 for all of them.")
        serving.require_installation()
        serving.require_free_port(host, port)
        serving.require_checks_to_pass()
        self.stdout.write(f"BCS is at {serving.allow_address(host, port)}")
        self.stdout.flush()
        serving.serve(host, port, workers)
