from django.apps import AppConfig


class JournalConfig(AppConfig):
    name = "bcs.journal"

    def ready(self) -> None:
        from django.db.models.signals import post_save, pre_delete

        from bcs.catalogue.checking import OPEN_CHECKS
        from bcs.journal._link_changes import recording
        from bcs.journal._open_messages import stranded
        from bcs.journal._open_settings import objections_to_saving
        from bcs.journal.duty import _end_with_its_account, _follow_account
        from bcs.journal.reasons import PLAN_REMINDERS, REFUSALS, REMINDERS
        from bcs.network._changing import WATCHERS
        from bcs.network.hooks import CITABLE, LINK_CHECKS
        from bcs.network.models import Operator

        CITABLE.update({**REFUSALS, **REMINDERS, **PLAN_REMINDERS})
        WATCHERS.append(recording)
        LINK_CHECKS.append(objections_to_saving)
        OPEN_CHECKS.append(stranded)
        post_save.connect(_follow_account, Operator)
        pre_delete.connect(_end_with_its_account, Operator)
