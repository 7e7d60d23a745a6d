from uuid import uuid4

import pypdfium2
import pytest
from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.orders import delivering, drafting, issuing

LINKS = {
    "hodos": "hodos-oriszentpeter",
    "oriszentpeter": "hodos-oriszentpeter",
    "sopron": "sopron-baumgarten",
    "baumgarten": "sopron-baumgarten",
}


class Office:
    """One station's paperwork, done through the services."""

    def __init__(self, desks, station):
        self.station = station
        self.link = desks.link(LINKS[station])
        self.user = desks.user(station)

    def draft(self, *texts, train="246", now=None):
        """Each text is its number and its values."""
        catalogue = current_edition()
        found = [(catalogue.find(number, "orders"), values) for number, values in texts]
        form = drafting.form_for(self.link, found[0][0] if found else None, catalogue)
        draft = drafting.new_draft(self.link, self.station, form, now or timezone.now(), train)
        for text, values in found:
            drafting.add_text(draft, text, values)
        drafting.save_draft(draft)
        return draft

    def issue(self, *texts, train="246", now=None):
        draft = self.draft(*texts or [("a", {"speed": "40"})], train=train, now=now)
        return issuing.issue(self.link, self.user, draft.id, now=now).entry

    def hand_over(self, issued, driver="Kovács Éva", **details):
        handover = delivering.Handover(driver, **details)
        return delivering.hand_over(self.link, self.user, issued.uuid, handover)

    def confirm(self, issued, request):
        return delivering.confirm(self.link, self.user, issued.uuid, request.seq)

    def cancel(self, issued, reason="Wrong train"):
        return delivering.cancel(self.link, self.user, issued.uuid, reason)


@pytest.fixture
def office(desks):
    return lambda station: Office(desks, station)


@pytest.fixture
def hodos(office):
    return office("hodos")


@pytest.fixture
def english_desks(desks):
    """The demo accounts, reading English."""
    type(desks.user("hodos")).objects.update(language="en")
    return desks


@pytest.fixture
def new_id():
    return uuid4()


@pytest.fixture(scope="session")
def pages_of():
    def pages(pdf):
        document = pypdfium2.PdfDocument(pdf)
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]

    return pages
