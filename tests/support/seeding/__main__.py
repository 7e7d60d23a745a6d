"""python -m tests.support.seeding LINKS ENTRIES: prints each desk's credentials as JSON."""

import json
import os
import sys

import django


def main(links: int, entries: int) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bcs.site.settings")
    django.setup()
    from tests.support.seeding import history, network

    made = network.add_links(links)
    if entries:
        history.fill(made[0], entries)
    print(json.dumps([network.credentials(link) for link in made]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
