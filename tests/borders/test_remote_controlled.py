"""The remote-controlled line, from its shipped file and through the real append service."""

import hashlib
from datetime import timedelta
from email import message_from_bytes, policy
from functools import reduce
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import transaction
from django.utils import timezone

from bcs.borders.border_file import read_border_file
from bcs.catalogue.additions import extended
from bcs.catalogue.editions import current_edition, edition_numbered
from bcs.catalogue.models import Edition
from bcs.catalogue.phonograms import Catalogue
from bcs.core.errors import Rejected
from bcs.demo.neighbour import Neighbour
from bcs.fallback import _posting
from bcs.fallback._smtp import Delivery, NotAccepted
from bcs.journal import notifying
from bcs.journal.models import Entry
from bcs.journal.overview import overview
from bcs.journal.verifying import verify
from bcs.network.models import Operator
from bcs.timetable._reading.values import read_station
from bcs.timetable._taf import taf_message
from tests.fallback.test_mail import smtp  # noqa: F401

WEST, EAST = "mezozombor-bodrogkeresztur", "sarospatak-satoraljaujhely"
CONTROLLER, MEZOZOMBOR, UJHELY = "forgalomiranyito", "mezozombor", "satoraljaujhely"
CHECK_IN, ANSWER, READY, REQUEST, GRANT = "9601", "9602", "9603", "9611", "9612"
DEPARTED, BLOCK_CLEAR, ARRIVED, RIGHT, WRONG = "9405", "9613", "9614", "1503", "1504"
DOCUMENTS = {"train": "5120", "timetable": "4711", "slow_list": "L-88"}
ADDRESS, PDF = "demo.driver@example.org", b"%PDF-1.7\n\xff timetable"


def load(name):
    output = StringIO()
    call_command("load", name, demo=True, stdout=output)
    return output.getvalue()


@pytest.fixture(scope="module")
def loaded(django_db_setup, django_db_blocker):
    """Loading takes a second, so this file's tests share it."""
    with django_db_blocker.unblock(), transaction.atomic():
        load("remote-controlled")
        Operator.objects.filter(username=CONTROLLER).update(language="en")
        yield
        transaction.set_rollback(True)


class Section:
    """One of the two links. `minutes` moves its clock on."""

    def __init__(self, desks, slug):
        self.desks, self.slug, self.minutes = desks, slug, 0

    def send(self, user, number, **fields):
        now = timezone.now() + timedelta(minutes=self.minutes) if self.minutes else None
        return self.desks.send(user, number, link=self.slug, now=now, **fields)

    def says(self, user, number, **fields):
        return self.send(user, number, **fields).data["text"]["hu"]

    def refusal(self, user, number, **fields):
        with pytest.raises(Rejected) as refused:
            self.send(user, number, **fields)
        return refused.value.detail

    def check_in(self, train, place, **more):
        who = {"name": "Demo Vezető", "home_station": "Miskolc", "place": place}
        return self.says(CONTROLLER, CHECK_IN, train=train, **who, **more)

    def start(self, train, origin, destination):
        self.send(origin, REQUEST, train=train)
        self.send(destination, GRANT, train=train)
        self.send(origin, DEPARTED, train=train, time="+0")

    @property
    def state(self):
        return self.desks.state(self.slug)


@pytest.fixture
def west(loaded, desks):
    return Section(desks, WEST)


@pytest.fixture
def east(loaded, desks):
    return Section(desks, EAST)


def test_entry(west):
    asked = west.says(MEZOZOMBOR, REQUEST, train="502")
    assert "Mezőzombor állomásról Bodrogkeresztúr állomásra" in asked
    assert west.refusal(CONTROLLER, GRANT, train="502").endswith("(RC 2.2)")
    elsewhere = {"train": "502", "name": "Demo", "home_station": "Miskolc", "place": "Mezőzombor"}
    assert "(RC 2.2)" in west.refusal(MEZOZOMBOR, CHECK_IN, **elsewhere)
    assert west.check_in("502", "Mezőzombor", phone="+36 00 123 4567") == (
        "Az 502 számú vonat mozdonyvezetője a sátoraljaújhelyi forgalomirányítónál jelentkezik. "
        "(Demo Vezető, Miskolc, Mezőzombor.)"
    )
    answer = west.send(CONTROLLER, ANSWER, train="502").data
    assert (answer["text"]["hu"], answer["signed_by"]) == (
        "Sátoraljaújhely forgalomirányítója az 502 számú vonat jelentkezését vette.",
        "Távkezelő",
    )
    west.send(CONTROLLER, GRANT, train="502")
    west.send(MEZOZOMBOR, DEPARTED, train="502", time="+0")
    assert west.state.section == "occupied"
    west.send(CONTROLLER, BLOCK_CLEAR, train="502")
    assert west.state.section == "free"


def test_by_voice(desks, west):
    west.check_in("503", "Sátoraljaújhely")
    west.send(CONTROLLER, "9617", time="+0")
    west.send(CONTROLLER, REQUEST, train="503")
    assert "witness" in west.refusal(MEZOZOMBOR, GRANT, train="503")
    for party in ("Mezőzombor", "forgalomirányító", "Bodrogkeresztúr", "Kiss"):
        assert west.refusal(MEZOZOMBOR, GRANT, train="503", witness=party).endswith("(RC 8.1)")
    west.send(MEZOZOMBOR, GRANT, train="503", witness="Sátoraljaújhely")
    west.send(CONTROLLER, DEPARTED, train="503", time="+0")
    assert "RC 8.3" in west.refusal(MEZOZOMBOR, BLOCK_CLEAR, train="503")
    west.send(MEZOZOMBOR, ARRIVED, train="503")
    assert west.state.section == "free"
    register = desks.browser(CONTROLLER).get(f"/register/{WEST}").text
    assert "Bodrogkeresztúr → Mezőzombor" in register
    assert "witness: Sátoraljaújhely" in register


@pytest.mark.parametrize("ends", [(MEZOZOMBOR, CONTROLLER), (CONTROLLER, MEZOZOMBOR)])
def test_dictation(west, ends):
    west.check_in("504", "Mezőzombor")
    west.start("504", *ends)
    order = {"train": "504", "order": "7", "text": "Legfeljebb 15 km/h.", "pattern": "3"}
    assert west.refusal(CONTROLLER, "9422", **order).endswith("(RC 8.4)")
    west.send(CONTROLLER, "9421", train="504")
    dictated = west.send(CONTROLLER, "9422", **order)
    west.send(CONTROLLER, WRONG, train="504")
    assert [call.seq for call in west.state.calls] == [dictated.seq]
    west.send(CONTROLLER, RIGHT, train="504")
    assert west.state.calls == ()


@pytest.mark.parametrize("number", ["9422", "9623"])
def test_an_open_order_holds_its_train_on_the_other_link(desks, west, east, number, monkeypatch):
    east.check_in("5120", "Mezőzombor")
    east.send(CONTROLLER, REQUEST, train="5120")
    east.send(UJHELY, GRANT, train="5120")
    woken = []
    monkeypatch.setattr(notifying, "wake_after_commit", lambda ends, *rest: woken.extend(ends))
    order = DOCUMENTS if number == "9623" else {"train": "5120", "order": "7"}
    west.send(CONTROLLER, number, **order, text="Legfeljebb 15 km/h.")
    assert UJHELY in woken
    seen = overview(desks.link(EAST), desks.user(CONTROLLER))
    assert [each["code"] for each in seen["holds"]] == ["order_open_elsewhere"]
    assert DEPARTED in [each["type"] for each in seen["forbidden"]]
    assert east.refusal(CONTROLLER, DEPARTED, train="5120", time="+0").endswith("(RC 8.4)")
    if number == "9623":
        west.send(CONTROLLER, "9624", **DOCUMENTS)
    else:
        west.send(CONTROLLER, RIGHT, train="5120")
    east.send(CONTROLLER, DEPARTED, train="5120", time="+0")
    assert "your other link" in west.refusal(CONTROLLER, number, **order, text="Álljon meg.")


def test_failed_points_are_recalled_with_each_train_on_either_link(desks, west, east):
    def reminded(section, user):
        reminders = overview(desks.link(section.slug), desks.user(user))["reminders"]
        return [each["detail"] for each in reminders if each["code"] == "points_failed"]

    points = {"place": "Olaszliszka-Tolcsva", "points": "3"}
    west.send(CONTROLLER, "9664", **points)
    west.send(CONTROLLER, "9664", **points | {"points": "5"})
    west.send(CONTROLLER, "9665", **points | {"points": "5"}, time="+0")
    west.send(MEZOZOMBOR, REQUEST, train="502")
    east.send(UJHELY, REQUEST, train="503")
    for section, train in ((west, "502"), (east, "503")):
        [words] = reminded(section, CONTROLLER)
        assert f"Olaszliszka-Tolcsva 3 have failed; train {train}" in words
        assert words.endswith("(RC 13.5)")
    assert reminded(east, UJHELY) == []
    offers = overview(desks.link(WEST), desks.user(CONTROLLER))["offers"]
    assert [each["type"] for each in offers if each["effect"] == "fault_mended"] == ["9665"]


@pytest.mark.any_database
def test_a_simulated_controller_takes_the_check_in_and_names_the_witness(desks, west):
    west.send(CONTROLLER, "9617", time="+0")
    west.send(MEZOZOMBOR, REQUEST, train="502")
    for _turn in range(3):
        later = timezone.now() + timedelta(seconds=5)
        Neighbour(desks.link(WEST), desks.user(CONTROLLER), later).act()
    assert [each.values["witness"] for each in west.state.permissions] == ["Sátoraljaújhely"]


def test_shunting(west):
    west.check_in("506", "Mezőzombor")
    west.start("506", MEZOZOMBOR, CONTROLLER)
    shunt = {"km": "105+00", "from_time": "+0", "to_time": "+20"}
    assert "occupied by train 506" in west.refusal(CONTROLLER, "9641", **shunt)
    assert "Bodrogkeresztúr állomásra" in west.says(CONTROLLER, ARRIVED, train="506")
    asked = west.send(CONTROLLER, "9641", **shunt).data["fields"]
    assert "Bodrogkeresztúr állomáson" in west.says(MEZOZOMBOR, "9642", **asked)
    refusal = west.refusal(MEZOZOMBOR, REQUEST, train="508")
    assert "Bodrogkeresztúr (Forgalomirányító) is shunting" in refusal
    assert refusal.endswith("(RC 6.6)")
    west.send(CONTROLLER, "9643", time="+0")
    west.send(MEZOZOMBOR, REQUEST, train="508")


def test_starting_at_sarospatak(east):
    east.check_in("510", "Sárospatak")
    assert east.refusal(CONTROLLER, REQUEST, train="510").endswith("(RC 12.3)")
    east.send(CONTROLLER, READY, train="510", place="Sárospatak")
    asked = east.says(CONTROLLER, REQUEST, train="510")
    assert "Sárospatak állomásról Sátoraljaújhely állomásra" in asked
    east.send(UJHELY, GRANT, train="510")
    assert east.state.section == "granted"


def test_one_check_in_takes_a_train_over_both_links(desks, west, east):
    west.check_in("512", "Mezőzombor")
    west.start("512", MEZOZOMBOR, CONTROLLER)
    west.send(CONTROLLER, BLOCK_CLEAR, train="512")
    east.minutes = 180
    east.start("512", CONTROLLER, UJHELY)
    east.send(UJHELY, BLOCK_CLEAR, train="512")
    for section in (west, east):
        assert section.state.check_ins == ()
        assert verify(desks.link(section.slug)) > 4


def test_a_work_vehicle_needs_its_arrival_report(west):
    west.check_in("90514", "Mezőzombor")
    work = {"train": "90514", "vehicle": "work"}
    west.send(MEZOZOMBOR, REQUEST, **work)
    west.send(CONTROLLER, GRANT, **work)
    west.send(MEZOZOMBOR, DEPARTED, time="+0", **work)
    assert "8.10" in west.refusal(CONTROLLER, BLOCK_CLEAR, train="90514")


def test_each_end_has_its_true_name(desks, east):
    link = desks.link(EAST)
    assert str(link) == "Sárospatak – Sátoraljaújhely"
    assert overview(link, desks.user(UJHELY))["end_names"] == {CONTROLLER: "Sárospatak"}
    assert read_station("Sarospatak", link) == CONTROLLER
    east.check_in("513", "Sátoraljaújhely")
    east.start("513", UJHELY, CONTROLLER)
    arrived = east.send(CONTROLLER, ARRIVED, train="513")
    with pytest.raises(Rejected, match="no location code for Sárospatak"):
        taf_message(link, arrived)


def sentences(catalogue, rulebook):
    return {it.number: (it.text, it.fields, it.replies) for it in catalogue.in_use(rulebook)}


@pytest.mark.any_database
def test_it_loads_twice_and_leaves_the_shipped_links_alone(desks, loaded):
    assert "Added" not in load("remote-controlled")
    for rulebook in ("hodos", "obb-v3", "coordination"):
        assert sentences(current_edition(), rulebook) == sentences(edition_numbered(1), rulebook)
    assert "end_names" not in overview(desks.link(), desks.user("hodos"))
    assert "other-link" not in desks.browser("hodos").get("/desk/hodos-oriszentpeter").text
    desk = desks.browser(CONTROLLER).get(f"/desk/{EAST}").text
    assert f'data-slug="{WEST}"' in desk
    assert "<b>Bodrogkeresztúr – Sárospatak</b> BCS does not know" in desk


@pytest.mark.any_database
def test_the_two_dispatched_lines_give_the_same_sentences_in_either_order(desks, loaded):
    files = [read_border_file(name).catalogue() for name in ("remote-controlled", "mefi")]
    one, other = (
        Catalogue.from_document(reduce(extended, order, Edition.objects.get(number=1).read()))
        for order in (files, files[::-1])
    )
    for rulebook in ("remote-controlled", "mefi", "hodos"):
        assert sentences(one, rulebook) == sentences(other, rulebook)
    assert sentences(other, "remote-controlled") == sentences(
        current_edition(), "remote-controlled"
    )
    assert sentences(other, "hodos") == sentences(edition_numbered(1), "hodos")


@pytest.fixture
def letter(desks, east):
    """The message of 8.4.2, and a way to use its page."""
    entry = east.send(CONTROLLER, "9623", **DOCUMENTS, text="Sárospatakon álljon meg.")
    client = desks.browser(CONTROLLER)

    def post(address=ADDRESS, files=(("menetrend ő.pdf", PDF),), action="mail"):
        documents = [SimpleUploadedFile(*each) for each in files]
        form = {"address": address, "documents": documents, "action": action}
        return client.post(post.page, form, follow=True)

    post.entry, post.page = entry, f"/fallback/{EAST}/messages/{entry.seq}/mail"
    return post


def notes():
    return [each.data for each in Entry.objects.filter(kind="party_mail").order_by("seq")]


@pytest.mark.any_database
def test_the_mail_is_as_prescribed_and_the_journal_has_all_but_the_address(desks, letter, smtp):  # noqa: F811
    page = letter().text
    [mail] = smtp.messages
    day = letter.entry.happened_at.astimezone(desks.link(EAST).tzinfo)
    assert smtp.recipients == [[ADDRESS]]
    assert mail["Subject"] == f"RND_{day:%Y. %m. %d.}_5120"
    assert " ".join(mail.get_body().get_content().split()) == (
        "Csatoltan küldöm az 5120 sz. vonat közlekedéséhez szükséges dokumentumokat. A "
        "dokumentumok megérkezését azok azonosítószáma szerint, a közlekedéssel kapcsolatos "
        "rendelkezések tudomásul vételét kérem visszaigazolni. 1. Az 5120 sz. vonat a részére "
        "kézbesített 4711 sz. menetrend alapján közlekedik. 2. Az 5120 sz. vonat az L-88 sz. "
        "egyedi azonosítóval rendelkező Lassúmenet kimutatás alapján közlekedik. 3. Sárospatakon "
        f"álljon meg. {desks.user(CONTROLLER).full_name}"
    )
    [attached] = mail.iter_attachments()
    assert (attached.get_filename(), attached.get_content()) == ("menetrend ő.pdf", PDF)
    [note] = notes()
    assert (note["outcome"], note["subject"]) == ("sent", mail["Subject"])
    assert note["documents"][0]["sha256"] == hashlib.sha256(PDF).hexdigest()
    assert "demo.driver" not in str(list(Entry.objects.values_list("data")))
    assert f"The address used was {ADDRESS}" in page


def test_the_train_waits_until_its_driver_confirms_those_numbers(desks, east, letter, smtp):  # noqa: F811
    east.check_in("5120", "Mezőzombor")
    east.send(CONTROLLER, REQUEST, train="5120")
    assert east.refusal(UJHELY, GRANT, train="5120").endswith("(RC 8.4.2)")
    assert "by their numbers" in east.refusal(CONTROLLER, RIGHT, train="5120")
    assert "says 4711, but" in east.refusal(CONTROLLER, "9624", **DOCUMENTS | {"timetable": "4717"})
    assert "says L-88, but" in east.refusal(CONTROLLER, "9624", train="5120", timetable="4711")
    other = east.send(CONTROLLER, "9621", train="5120")
    offers = overview(desks.link(EAST), desks.user(CONTROLLER))["offers"]
    right = {(it["type"], it["about"]) for it in offers if it["effect"] == "read_back_right"}
    assert right == {("9624", letter.entry.seq), (RIGHT, other.seq)}
    east.send(CONTROLLER, "9624", **DOCUMENTS)
    east.send(UJHELY, GRANT, train="5120")
    assert "no longer open" in letter().text
    assert not smtp.messages


@pytest.mark.any_database
def test_bad_input_sends_nothing(desks, letter, smtp):  # noqa: F811
    for address in ("", "driver", f"{ADDRESS}\r\nBcc: x@example.org", f"{ADDRESS}, x@example.org"):
        assert "Give one e-mail address" in letter(address).text
    assert "Attach from 1 to 10" in letter(files=()).text
    assert "a.pdf is empty" in letter(files=[("a.pdf", b"")]).text
    for user in (UJHELY, "supervisor", "hodos"):
        assert desks.browser(user).post(letter.page).status_code == 404
    assert (smtp.messages, notes()) == ([], [])


@pytest.mark.parametrize(
    ("attempt", "said"),
    [
        ({"outcome": "refused", "reply": f"550 <{ADDRESS}>: no Demo.Driver"}, "NOT sent"),
        ({"outcome": "timeout", "cause": "no_answer"}, "NOT sent"),
        ({"outcome": "timeout"}, "NOT known to be sent"),
    ],
)
@pytest.mark.any_database
def test_a_failure_or_a_doubt_is_said(letter, monkeypatch, caplog, attempt, said):
    def fail(self, mails):
        raise NotAccepted(attempt)

    monkeypatch.setattr(_posting, "has_smtp", lambda: True)
    monkeypatch.setattr(Delivery, "send_messages", fail)
    assert said in letter().text
    assert [note["outcome"] for note in notes()] == [attempt["outcome"]]
    assert "demo.driver" not in f"{notes()} {caplog.text}".lower()


@pytest.mark.any_database
def test_without_a_mail_server_there_is_a_ready_mail_whose_fate_is_not_known(letter):
    assert "cannot send this mail itself" in letter().text
    files = [('a"\u2028Bcc: x@example.org.txt', b"\xe1\n"), ("b.pdf", PDF)]
    mail = message_from_bytes(letter(files=files, action="eml").content, policy=policy.default)
    assert (mail["To"], mail["Bcc"]) == (ADDRESS, None)
    assert [each.get_content() for each in mail.iter_attachments()] == [b"\xe1\n", PDF]
    [note] = notes()
    assert (note["outcome"], note["downloaded"]) == ("unknown", True)
    assert note["documents"][1]["sha256"] == hashlib.sha256(PDF).hexdigest()
    assert "cannot know whether it was sent" in letter().text
