"""What approvers and publishers are shown of a change, and what they must confirm."""

import pytest
from django.core.management import CommandError

from bcs.catalogue._sentences import rewordings
from bcs.catalogue.comparing import compare
from bcs.catalogue.drafting import replace_draft
from bcs.catalogue.editions import current_edition
from bcs.catalogue.models import MessageType
from bcs.catalogue.publishing import SHIPPED_BY, approve, review_draft
from bcs.core.errors import Rejected
from bcs.network.models import Link, Operator, Railway
from tests.catalogue.editors import REVIEW, Editor, change_draft
from tests.catalogue.tables import as_csv
from tests.catalogue.test_meaning import FIELDS, SHIPPED, TYPES, edited

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]

DENIAL = TYPES["grant"]["text"] | {"sl": "Ne sprejmem {vehicle} št. {train}."}


def shown(document):
    return rewordings(compare(SHIPPED, document), SHIPPED, document)


def reworded(key, **texts):
    return shown(edited(**{key: {"text": TYPES[key]["text"] | texts}}))[f"types/{key}"]


def test_the_approver_reads_every_language_as_a_sentence_and_their_own_first():
    Railway.objects.filter(pk__in=["sz", "mav"]).update(must_approve=True)
    sz, mav = Editor("sz", railway_id="sz"), Editor("mav", railway_id="mav", language="hu")
    change_draft("grant", text=DENIAL)
    page = mav.open(REVIEW)
    assert page.tree.xpath("//table//td/@lang")[:4] == ["hu", "sl", "de", "en"]
    assert "Ne sprejmem vlak št. 42020." in page.texts("//td[@lang='sl']/div")
    assert "42020" in page.texts("//td[@lang='hu']")[0]
    assert page.texts("//ins")[0].startswith("Ne")
    assert "{" not in page.text
    assert page.texts("//p[@class='one-sided']")[0].endswith("Változatlan: Magyar.")

    assert "2201" in page.submit("_approve").errors[0]
    page.submit("_approve", confirmed="on")
    assert "change in some languages only: 2201" in sz.approve(confirmed=None).errors[0]
    page = sz.approve()
    assert "change in some languages only" in page.submit("_publish").errors[0]
    assert "Ne sprejmem vlak št. 42020." in page.submit("_publish", confirmed="on").text
    assert current_edition().edition == 2


def test_a_releases_correction_needs_no_confirmation_until_an_editor_adds_to_it():
    replace_draft(edited(grant={"text": DENIAL}), by=SHIPPED_BY)
    assert review_draft().one_sided == []
    change_draft("grant", text=DENIAL | {"en": "No {vehicle} {train}."})
    assert [each.name for each in review_draft().one_sided] == ["2201"]


def test_a_language_that_an_operator_reads_first_counts_as_one_of_the_link():
    texts = {code: f"{TYPES['grant']['text'][code]} OK" for code in ("sl", "hu")}
    assert reworded("grant", **texts).left_behind == []
    Operator.objects.filter(username="oriszentpeter").update(reading_language="de")
    assert reworded("grant", **texts).left_behind == ["de"]


def test_save_and_publish_stops_at_a_change_to_one_language(editor):
    page = editor.edit("grant", "_publish", text_sl=DENIAL["sl"])
    assert (page.path, current_edition().edition) == (REVIEW, 1)


def test_the_command_shows_the_languages_and_publishes_only_when_confirmed(bcs_catalogue, tmp_path):
    name, data = as_csv([["key", "number", "sl"], ["grant", "2201", DENIAL["sl"]]])
    (path := tmp_path / name).write_bytes(data)
    printed = bcs_catalogue("import", path, "--dry-run")
    assert "2201 changes, but not in hu:" in printed
    assert "-> Ne sprejmem vlak št. 42020.\n  hu: " in printed
    with pytest.raises(CommandError, match="add --confirm"):
        bcs_catalogue("import", path, "--publish")
    assert review_draft().changes == []


def test_a_dry_run_says_what_would_stop_publication(bcs_catalogue, tmp_path):
    (path := tmp_path / "a.yaml").write_text("types: [{key: stop-all-trains, retired: true}]")
    assert "would lose this emergency message" in bcs_catalogue("import", path, "--dry-run")


def test_only_a_language_of_the_links_concerned_can_be_left_behind():
    both = {"sl": "Zamuda {train} {minutes}", "hu": "Késés {train} {minutes}"}
    assert reworded("delay", **both).left_behind == ["de"]
    assert reworded("delay", **both, de="{train} {minutes}").left_behind == []
    assert reworded("grant", en="No {vehicle} {train}").left_behind == ["sl", "hu"]
    assert reworded("grant", hr="Novi {vehicle} {train}").left_behind == []


def test_a_change_that_only_some_values_bring_out_gets_a_sample_of_its_own():
    for key, old, new, seen in (
        ("delay", "two=minuti", "two=uri", "2 uri"),
        ("stopped-on-line", "[", "[ NE", "NE"),
        ("unplanned-closure", "{station_a}", "{sender}", "Őriszentpéter"),
    ):
        text = TYPES[key]["text"]["sl"]
        assert old in text
        rewording = reworded(key, sl=text.replace(old, new))
        changed = [each["sl"][1] for each in rewording.samples if len({*each["sl"]}) == 2]
        assert [seen in each and "{" not in each for each in changed] == [True], key
        assert "hu" in rewording.left_behind


def test_a_reworded_option_or_unit_is_shown_in_every_sentence_that_it_reaches():
    causes = FIELDS["cause"]["options"]
    options = causes | {"works": causes["works"] | {"hu": "tűz"}}
    label = FIELDS["speed"]["label"] | {"sl": "Hitrost (mph)"}
    found = shown(edited({"cause": {"options": options}, "speed": {"label": label}}))
    slow = found["types/slow-order-line"]
    assert (slow.through, slow.left_behind) == (["cause"], ["sl", "de"])
    assert "tűz miatt" in slow.samples[0]["hu"][1]
    assert "vzdrževalnih del" in slow.samples[0]["sl"][1]
    assert found["fields/speed"].left_behind == ["hu", "de"]
    assert "types/slow-order-line-lifted" not in found


def test_a_faulty_draft_is_shown_all_the_same():
    broken = {"act": "nothing", "fields": ["nothing"], "text": {"sl": "{train", "hu": "{nothing}"}}
    [sample, *_others] = shown(edited(grant=broken))["types/grant"].samples
    assert sample["sl"][1] == "{train"


@pytest.mark.parametrize(
    "change",
    [
        lambda: MessageType.objects.filter(key="wait").update(source="Past the editor"),
        lambda: Link.objects.filter(rulebook="hodos").update(languages=["sl", "hu", "de"]),
    ],
)
def test_an_approval_covers_only_what_was_shown(change):
    Railway.objects.filter(pk="mav").update(must_approve=True)
    editor = Editor("mav", railway_id="mav").account
    MessageType.objects.filter(key="grant").update(text=DENIAL)
    seen = review_draft().digest
    approve(editor, seen)
    assert review_draft().awaited == []
    change()
    assert [railway.pk for railway in review_draft().awaited] == ["mav"]
    with pytest.raises(Rejected, match="since you looked"):
        approve(editor, seen)
