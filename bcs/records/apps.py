from django.apps import AppConfig
from django.db.models.signals import post_migrate


class RecordsConfig(AppConfig):
    name = "bcs.records"

    def ready(self) -> None:
        # A migration that rebuilds a SQLite table drops its triggers without a word.
        post_migrate.connect(_install_triggers, sender=self)


def _install_triggers(**signal: object) -> None:
    from bcs.records import triggers

    triggers.install()
