from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from bcs.site import serving


class Command(BaseCommand):
    help = "Serve the desks, the API and the admin."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=serving.port_number, default=8000)
        parser.add_argument("--workers", type=int, default=1)

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        if workers < 1:
            raise CommandError("--workers must be at least 1.")
        if workers > 1 and not settings.REDIS_URL:
            raise CommandError(
                "Several workers need Redis to wake each other. Set REDIS_URL, or use --workers 1."
            )
        serving.require_installation()
        serving.require_free_port(host, port)
        self.stdout.write(f"BCS is at http://{host}:{port}/")
        self.stdout.flush()
        serving.serve(host, port, workers)
