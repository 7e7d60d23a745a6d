from typing import Any

from django.core.management import BaseCommand

from bcs.api.openapi import openapi_text


class Command(BaseCommand):
    help = "Print the API's OpenAPI description."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(openapi_text())
