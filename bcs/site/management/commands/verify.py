from typing import Any

from django.core.management import BaseCommand, CommandError

from bcs.journal.verifying import Damage, verify
from bcs.network.models import Link


class Command(BaseCommand):
    help = "Check every journal, and name the first bad entry."

    def handle(self, *args: Any, **options: Any) -> None:
        for link in Link.objects.all():
            try:
                count = verify(link)
            except Damage as damage:
                raise CommandError(str(damage)) from damage
            self.stdout.write(f"{link.slug}: {count} entries, intact")
