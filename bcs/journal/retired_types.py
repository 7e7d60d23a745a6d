from bcs.catalogue.editions import edition_numbered
from bcs.catalogue.phonograms import Phonogram
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link


def is_usable(link: Link, phonogram: Phonogram, about: int | None) -> bool:
    """A retired type may still close what was opened while it was in use."""
    if not phonogram.retired:
        return True
    subject = Entry.objects.filter(link=link, seq=about or 0, kind=Kind.MESSAGE).first()
    edition = edition_numbered(subject.message["edition"]) if subject else None
    then = edition.by_key.get(phonogram.key) if edition else None
    return then is not None and not then.retired
