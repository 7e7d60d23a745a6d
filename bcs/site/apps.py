from importlib import import_module

from django.apps import AppConfig

from bcs.translations._articles import resolve_articles


class SiteConfig(AppConfig):
    name = "bcs.site"

    def ready(self) -> None:
        import_module("bcs.site.checks")
        resolve_articles()
