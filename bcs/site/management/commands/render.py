from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from bcs.catalogue.composing import compose, pairs_to_fields
from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import MESSAGES
from bcs.network.models import Link
from bcs.site.serving import require_installation


class Command(BaseCommand):
    help = "Print a message's text. Applies no rules and stores nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", metavar="NUMBER")
        parser.add_argument("pairs", nargs="*", metavar="field=value")
        parser.add_argument("--lang", help="print only this language, without its code")
        parser.add_argument("--link", help="whose stations to name (default: the first that fits)")
        parser.add_argument("--from", dest="sender", metavar="STATION")
        parser.add_argument("--book", default=MESSAGES, help="orders, driver, passengers, …")

    def handle(self, *args: Any, **options: Any) -> None:
        require_installation()
        phonogram = current_edition().find(options["number"], options["book"])
        links = [
            link
            for link in Link.objects.with_stations()
            if options["link"] == link.slug
            or (not options["link"] and phonogram.belongs_to(link.rulebook_id))
        ]
        if not links:
            raise CommandError("There is no such link.")
        link = links[0]
        sender = options["sender"] or link.station_a_id
        if sender not in link.ends:
            raise CommandError(f"--from must be {' or '.join(link.ends)}.")
        typed = pairs_to_fields(options["pairs"])
        text = compose(phonogram, typed, link.route(sender), timezone.now()).text
        if not options["lang"]:
            order = [code for code, _name in settings.LANGUAGES if code in text]
            for language in dict.fromkeys([*order, *text]):
                self.stdout.write(f"{language}: {text[language]}")
        elif options["lang"] in text:
            self.stdout.write(text[options["lang"]])
        else:
            raise CommandError(f"--lang must be one of {', '.join(text)}.")
