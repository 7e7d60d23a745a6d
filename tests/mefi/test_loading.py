import pytest

from bcs.catalogue.composing import compose
from bcs.catalogue.editions import current_edition, edition_numbered
from bcs.journal.reasons import REFUSALS, REMINDERS
from tests.borders.test_loading import load
from tests.mefi.line import CONTROLLER

pytestmark = pytest.mark.any_database

VALUES = {
    "train": "102",
    "other_train": "5103",
    "station": "Szokolya",
    "time": "8:25",
    "name": "Név",
    "home_station": "honállomás",
    "place": "hely",
}
# Typed from the instruction, by its section. The operator's name is the message's signature.
PRESCRIBED = {
    "mefi-check-in": (
        "3.4",
        "A 102 számú vonat mozdonyvezetője Diósjenő MEFI irányítójánál jelentkezik. "
        "A mobiltelefon száma: ……. (Név, honállomás, hely.)",
    ),
    "mefi-check-in-answered": (
        "3.4",
        "Diósjenő MEFI irányítója a 102 számú vonat jelentkezését vette. "
        "Visszaismétlem a mobiltelefon számát: …….",
    ),
    "mefi-order-first": (
        "3.6.1",
        "Menetrendtől eltérően az 5103 sz. vonattal Szokolya állomáson keresztezik. "
        "Az állomásra elsőként jár be.",
    ),
    "mefi-order-second": (
        "3.6.2",
        "Menetrendtől eltérően az 5103 sz. vonattal Szokolya állomáson keresztezik. "
        "Az állomásra másodikként jár be.",
    ),
    "mefi-order-now-first": (
        "3.6.3",
        "Az 5103 sz. vonat késése miatt a menetrendtől eltérően Szokolya állomásra "
        "elsőként jár be.",
    ),
    "mefi-order-now-second": (
        "3.6.4",
        "A menetrendtől eltérően Szokolya állomásra másodikként jár be.",
    ),
    "mefi-order-no-crossing": (
        "3.6.5",
        "A Menetrendtől eltérően az 5103 sz. vonattal Szokolya állomáson vonatkeresztezés nem "
        "történik. A vonat engedélye Szokolya állomásig érvényes.",
    ),
    "mefi-key-release": (
        "5.2",
        "Kulcsfüggés a 102 sz. vonat részére Szokolya állomáson 8 óra 25 perckor feloldható.",
    ),
    "mefi-key-release-ended": (
        "5.2",
        "Kulcsfüggés feloldás 102 sz. vonatnál Szokolya állomáson 8 óra 25 perckor befejezve. Név.",
    ),
}


def test_the_instructions_sentences_are_exact_and_no_other_claims_to_be_prescribed(line):
    found = {}
    for each in current_edition().in_use("mefi"):
        if each.origin["hu"] != "added":
            values = {it.name: VALUES[it.name] for it in each.fields if it.name in VALUES}
            said = compose(each, values, line.link.route(CONTROLLER), line.now)
            found[each.key] = (each.source.removeprefix("MEFI "), said.text["hu"])
    assert found == PRESCRIBED


def test_loading_it_again_adds_nothing_and_the_shipped_links_keep_their_messages(line):
    assert "Nothing to add" in load("mefi")
    for rulebook in ("hodos", "obb-v3", "coordination", "traction"):
        before, after = (
            [(it.number, it.text, it.fields, it.replies) for it in edition.in_use(rulebook)]
            for edition in (edition_numbered(1), current_edition())
        )
        assert after == before
    assert line.link.rulebook.citations.keys() <= {*REFUSALS, *REMINDERS}
