import os
from typing import Any

from django.contrib.auth.management.commands import createsuperuser
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from bcs.network.models import Operator


class Command(createsuperuser.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        """Django checks only a typed password. A script is warned, and must go on working."""
        password = os.environ.get("DJANGO_SUPERUSER_PASSWORD")
        if password is not None and not options["interactive"]:
            names = {
                field: options[field] or os.environ.get(f"DJANGO_SUPERUSER_{field.upper()}", "")
                for field in ("username", "email")
            }
            try:
                validate_password(password, Operator(**names))
            except ValidationError as error:
                self.stderr.write(f"Change this password. {' '.join(error.messages)}")
        super().handle(*args, **options)
