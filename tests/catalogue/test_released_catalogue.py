"""The finer acts reach a catalogue that release 1.0.0 published, and an editor has changed."""

import pytest
from django.core import checks
from django.utils import timezone

from bcs.catalogue import setup
from bcs.catalogue.documents import canonical
from bcs.catalogue.drafting import unpublished_changes, write_rows
from bcs.catalogue.editions import current_edition, store_edition
from bcs.catalogue.finer_acts import FINER_ACTS
from bcs.catalogue.models import Draft, MessageType
from bcs.catalogue.publishing import publish
from bcs.catalogue.shipped import shipped_document
from bcs.rules import ACTS, Act, family_of

pytestmark = pytest.mark.any_database

LINK = "/links/hodos-oriszentpeter"
NEW = {"3206", "7406", "7407", "7501", "7502"}
OWN_WORDS = {"sl": "Konec nevarnosti ob {time}.", "hu": "Vége {time}-kor."}


@pytest.fixture
def upgrade(db):
    """Publish the catalogue as that release had it, with these edits, and run `bcs init`."""

    def run(**edits):
        shipped = shipped_document()
        types = [
            row
            | {"act": family_of(Act(row.get("act", "notice"))).value}
            | edits.get(row["key"], {})
            for row in shipped["types"]
            if row["number"] not in NEW
        ]
        store_edition({**shipped, "types": types})
        write_rows(canonical({**shipped, "types": types}))
        for row in types:
            MessageType.objects.filter(key=row["key"]).exclude(act=row["act"]).update(
                act=row["act"]
            )
        Draft.objects.update(offered=[row["key"] for row in types])
        said = []
        setup.install(said.append)
        return " ".join(said)

    return run


def warnings():
    return " ".join(each.msg for each in checks.run_checks() if each.id == "bcs.W009")


def test_every_finer_act_that_is_shipped_reaches_old_catalogues():
    finer = {row["key"]: row["act"] for row in shipped_document()["types"] if "act" in row}
    assert {key: act for key, act in finer.items() if ACTS[act].family} == FINER_ACTS


def test_a_renumbered_and_reworded_message_takes_effect_with_nothing_published(desks, upgrade):
    upgrade(**{"danger-over": {"number": "99", "text": OWN_WORDS}})
    api = desks.api("hodos")
    assert api.send("7116").json()["act"] == "emergency"
    assert api.get(LINK).json()["headline"] == "danger"
    over = api.send("99", time=timezone.now().isoformat()).json()
    assert (over["act"], over["effect"]) == ("notice", "danger_over")
    assert over["text"]["sl"].startswith("Konec nevarnosti")
    assert api.get(LINK).json()["headline"] == "free"
    assert current_edition().edition == 2
    assert {each.row["number"] for each in unpublished_changes()} == NEW
    assert MessageType.objects.get(key="danger-over").act == "danger_over"


def test_init_check_and_the_admin_name_the_new_messages_until_they_are_published(desks, upgrade):
    def admin():
        return desks.browser("admin").get("/admin/").content.decode()

    numbers = ", ".join(sorted(NEW))
    assert all(numbers in said for said in (upgrade(), warnings(), admin()))
    publish(by="test")
    assert (warnings(), numbers in admin()) == ("", False)


def test_an_editors_own_meaning_stands_and_is_pointed_out(upgrade):
    said = upgrade(**{"stopped-on-line": {"act": "emergency"}})
    assert current_edition().find("7301").act == Act.EMERGENCY
    assert "Message 7301 was edited" in said


def test_a_link_that_could_not_end_a_danger_is_pointed_out(upgrade):
    assert "no message that means “Danger over”" in upgrade(**{"danger-over": {"retired": True}})
