from bcs.catalogue.editions import edition_numbered
from bcs.catalogue.phonograms import Phonogram
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link

_LONGEST_RUN = 6  # messages that each answer the one before


def is_usable(link: Link, phonogram: Phonogram, about: int | None) -> bool:
    """A retired type may still close what was opened while it was in use."""
    if not phonogram.retired:
        return True
    messages = Entry.objects.filter(link=link, kind=Kind.MESSAGE)
    # Back through the run: a train that was asked for under one edition must also arrive.
    for _step in range(_LONGEST_RUN):
        if not (about and (subject := messages.filter(seq=about).first())):
            break
        edition = edition_numbered(subject.message["edition"])
        then = edition.by_key.get(phonogram.key) if edition else None
        if then and not then.retired:
            return True
        about = subject.about
    return False
