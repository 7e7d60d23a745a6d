import shutil

import pytest

from bcs.journal import receipts


@pytest.fixture
def link(desks, settings):
    """Six entries: request, delivery, grant, departure, delivery, notice. Two still wait."""
    link, neighbour = desks.link(), desks.user("oriszentpeter")
    desks.send("hodos", "2101", train="246")
    receipts.note_delivery(link, neighbour, [1])
    desks.send("oriszentpeter", "2201", train="246")
    desks.send("hodos", "2401", train="246")
    receipts.note_delivery(link, neighbour, [4])
    desks.send("hodos", "1201", train="248", minutes="9")
    shutil.rmtree(settings.BCS_DATA_DIR / "checkpoints", ignore_errors=True)
    yield link
    shutil.rmtree(settings.BCS_DATA_DIR / "checkpoints", ignore_errors=True)
