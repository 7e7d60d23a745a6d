from django.apps import AppConfig


class JournalConfig(AppConfig):
    name = "bcs.journal"

    def ready(self) -> None:
        from bcs.journal._link_changes import recording
        from bcs.journal.reasons import REFUSALS, REMINDERS
        from bcs.network._changing import WATCHERS
        from bcs.network.hooks import CITABLE

        CITABLE.update({**REFUSALS, **REMINDERS})
        WATCHERS.append(recording)
