from django.apps import AppConfig
from django.db import transaction
from django.db.models.signals import post_delete, post_save


class FallbackConfig(AppConfig):
    name = "bcs.fallback"

    def ready(self) -> None:
        from bcs.catalogue.editions import edition_published
        from bcs.catalogue.models import Edition
        from bcs.fallback._party_mail import PARTY_MAIL, PartyMailData, describe_party_mail
        from bcs.fallback.mailing import MAIL, MailData, describe_mail
        from bcs.fallback.unrecorded import require_all_recorded
        from bcs.journal.corrections import confirming
        from bcs.journal.summaries import describe_kind
        from bcs.network.models import Link, Station

        describe_kind(MAIL, describe_mail, MailData)
        describe_kind(PARTY_MAIL, describe_party_mail, PartyMailData)
        confirming.connect(require_all_recorded)
        edition_published.connect(_refresh_snapshot)
        post_delete.connect(_refresh_snapshot, Edition)
        for model in (Link, Station):
            post_save.connect(_refresh_snapshot, model)
            post_delete.connect(_refresh_snapshot, model)


def _refresh_snapshot(**_details: object) -> None:
    from bcs.fallback.snapshot import try_refresh

    transaction.on_commit(try_refresh)
