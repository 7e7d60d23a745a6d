import re
from datetime import timedelta
from io import StringIO

import pytest
import yaml
from django.core.management import call_command
from django.utils import timezone

from bcs.borders.border_file import EXAMPLES
from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.network.models import Link, Operator, Railway, Station
from bcs.paths import RESOURCES

BORDER, POWER = "peldafalva-primjerovo", "hodos-szombathely"


def load(source, **options):
    output = StringIO()
    call_command("load", str(source), stdout=output, **options)
    return output.getvalue()


def test_a_train_runs_over_the_example_border_by_running_signal(desks):
    load("croatia", demo=True)
    start = timezone.now() + timedelta(minutes=1)

    def clock(minutes):
        return f"{(start + timedelta(minutes=minutes)).astimezone(desks.link().tzinfo):%H:%M}"

    def send(minute, user, number, train="512", **fields):
        now = start + timedelta(minutes=minute)
        return desks.send(user, number, link=BORDER, now=now, train=train, **fields)

    def refusal(*arguments, **fields):
        with pytest.raises(Rejected) as refused:
            send(*arguments, **fields)
        return refused.value.code

    assert refusal(0, "peldafalva", "9101", time=clock(2)) == "running_signal_mistimed"
    send(0, "peldafalva", "9101", time=clock(3))
    assert refusal(1, "primjerovo", "9101", train="513", time=clock(4)) == "section_reserved"
    assert refusal(11, "peldafalva", "9201", time=clock(11)) == "running_signal_expired"
    cancelled = send(11, "peldafalva", "9102", signal_cancelled_for="late")
    assert cancelled.data["text"]["hu"].startswith(
        "A leadott menetjelzés az 512 sz. vonatra nem érvényes"
    )
    assert desks.state(BORDER).section == "free"

    send(12, "peldafalva", "9101", time=clock(15))
    send(15, "peldafalva", "9201", time=clock(15))
    assert desks.state(BORDER).section == "occupied"
    arrived = send(24, "primjerovo", "9202")
    assert arrived.data["text"]["hr"] == "Vlak broj 512 stigao je cijeli u kolodvor Primjerovo."
    assert desks.state(BORDER).section == "free"

    for phonogram in current_edition().in_use("hz"):
        assert phonogram.origin["hr"] == "model-translated", phonogram.key
        assert {*phonogram.text} == {"sl", "hu", "de", "en", "hr"}, phonogram.key
        assert all("hr" in field.label for field in phonogram.fields), phonogram.key
    assert "Nothing to add" in load("croatia")


def test_a_switch_is_opened_and_closed_over_the_traction_link(desks):
    load("traction", demo=True)
    time = f"{timezone.now().astimezone(desks.link().tzinfo):%H:%M}"

    def send(user, number, **fields):
        return desks.send(user, number, link=POWER, switch="m1", **fields)

    asked = send("hodos", "6401")
    assert send("szombathely", "6402").about == asked.seq
    send("hodos", "6404", time=time)
    assert [item.values["switch"] for item in desks.state(POWER).power_off] == ["m1"]
    send("hodos", "6405")
    send("szombathely", "6406")
    closed = send("hodos", "6408", time=time)
    assert desks.state(POWER).power_off == ()
    assert set(closed.data["origin"].values()) == {"added"}


def test_demo_accounts_come_only_on_request_and_never_beside_real_ones(db):
    load("traction")
    Operator.objects.create(username="real")
    with pytest.raises(Rejected, match="real accounts"):
        load("traction", demo=True)
    assert not Operator.objects.filter(username="szombathely").exists()


def test_a_file_adds_titles_to_an_existing_type_and_replaces_none(db, tmp_path):
    before = current_edition().by_key["understood"]
    path = tmp_path / "line.yaml"
    path.write_text(
        "languages: [{code: it, name: Italiano}]\n"
        "types: [{key: understood, title: {it: Capito, sl: Drugo}, search: {it: 'inteso, ok'}}]"
    )
    assert "Published edition 2" in load(path)
    after = current_edition().by_key["understood"]
    assert after.title == before.title | {"it": "Capito"}
    assert (after.search, after.text) == (before.search | {"it": "inteso, ok"}, before.text)


def test_a_link_waits_until_a_railway_has_approved_its_sentences(db):
    Railway.objects.filter(slug="mav").update(must_approve=True)
    assert "not added yet" in load("croatia")
    assert not Link.objects.filter(slug=BORDER).exists()
    assert current_edition().edition == 1


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda file: file.update(link=[]), "link: Extra inputs"),
        (lambda file: file.update(include=["../traction"]), "include, #1"),
        (lambda file: file.update(include=["mva"]), "include: “mva” is not one of: mav"),
        (lambda file: file["stations"][1].update(railway="nowhere"), "stations, #2, railway"),
        (lambda file: file["stations"][0].update(nmae="x"), "“nmae” is not one of"),
        (lambda file: file["stations"][0].pop("slug"), "stations, #1, slug"),
        (lambda file: file["stations"][0].update(names=["x"]), "stations, #1, names"),
        (lambda file: file["links"][0].update(zone="Mars/Base"), "not a time zone"),
        (lambda file: file["links"][0].update(languages=["xx"]), "“xx” is not one of"),
        (lambda file: file["links"][0].update(station_b="peldafalva"), "two different stations"),
        (lambda file: file["links"][0].update(settings={"bell": 1}), "bell: unknown setting"),
        (lambda file: file["types"][0].update(number=9101), "types, #1, number"),
        (lambda file: file["types"][0].update(rulebooks=["zh"]), "no rulebook zh"),
        (lambda file: file["types"][-1].update(key="free-txet"), "no type free-txet"),
        (lambda file: file["types"][0].update(title={"hrv": "Signal"}), "“hrv” is not one of"),
        (lambda file: file["types"][0].update(title={"hr": "{train}"}), "9101 title hr: Only"),
        (lambda file: file["types"][0].pop("text"), "9101: The text is empty"),
        (lambda file: file["types"].pop(), "1901"),
        (lambda file: file["types"].pop(1), "does not pass its checks"),
        (lambda file: file["demo_accounts"][0].update(is_superuser=True), "“is_superuser”"),
    ],
)
def test_a_faulty_file_is_refused_by_place_and_adds_nothing(db, tmp_path, spoil, said):
    document = yaml.load((EXAMPLES / "croatia.yaml").read_text("utf-8"), yaml.CSafeLoader)
    spoil(document)
    path = tmp_path / "line.yaml"
    path.write_text(yaml.dump(document, Dumper=yaml.CSafeDumper), "utf-8")

    with pytest.raises(Rejected) as refusal:
        load(path, demo=True)

    assert said in refusal.value.detail
    assert (Station.objects.count(), current_edition().edition) == (4, 1)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (None, "examples: croatia, "),
        (b"a: [", "not YAML"),
        (b"\xff\xfe", "UTF-8"),
        (b"", "sections"),
    ],
)
def test_what_is_no_such_file_at_all_is_named(tmp_path, content, said):
    path = tmp_path / "line.yaml"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(Rejected, match=said):
        load(path)


def test_no_python_names_the_example_border():
    sources = {path: path.read_text("utf-8").lower() for path in RESOURCES.glob("bcs/**/*.py")}
    assert sources
    assert [path for path, source in sources.items() if re.search(r"croatia\b", source)] == []


def test_included_sentences_join_the_rulebook_of_each_file_that_takes_them(db, tmp_path):
    before = current_edition().in_use("hodos")
    for slug in ("one", "other"):
        path = tmp_path / f"{slug}.yaml"
        path.write_text(f"include: [mav]\nrulebooks: [{{slug: {slug}, name: {slug}}}]")
        load(path)
    edition = current_edition()
    for slug in ("one", "other"):
        assert {"mav-wait", "stop-all-trains"} <= {each.key for each in edition.in_use(slug)}
    assert [each.text for each in edition.in_use("hodos")] == [each.text for each in before]
