from typing import Any

from django.contrib.auth.management.commands import changepassword

from bcs.network._passwords import COMMAND_LINE, passwords_chosen_by
from bcs.network.models import Duty


class Command(changepassword.Command):
    help = "Reset a user's password, and lift any lock. The user must change it at sign-in."

    def handle(self, *args: Any, **options: Any) -> str:
        for duty in Duty.objects.filter(operator__username=options["username"] or ""):
            self.stderr.write(
                f"{duty.operator} is on duty at {duty.station}. The desk will raise the alarm and "
                "show no messages until they sign in again."
            )
        with passwords_chosen_by(COMMAND_LINE):
            done = super().handle(*args, **options)
        return f"{done}. Any lock is lifted. The user must change it at the next sign-in."
