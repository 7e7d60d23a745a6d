"""What is stored and sent has exactly the keys that its type declares. mypy cannot see that."""

import json
from functools import cache
from uuid import uuid4

import pytest
from pydantic import TypeAdapter, ValidationError

from bcs.catalogue.as_json import CatalogueJson
from bcs.core.schemas import Error
from bcs.fallback import _party_mail, _posting, issuing, mailing
from bcs.fallback.as_json import UnrecordedFormsJson
from bcs.fallback.papers import Paper
from bcs.journal._state_schema import json_type
from bcs.journal.as_json import EntryJson, LinkStateJson
from bcs.journal.models import Entry
from bcs.journal.payloads import PAYLOADS, DutyData, MessageData
from bcs.journal.reading import every_entry
from bcs.journal.replaying import advance
from bcs.network.models import Station
from bcs.orders import delivering
from bcs.rules import State
from bcs.timetable._versions import replace
from tests.conftest import HODOS_LINK
from tests.orders.conftest import Office
from tests.records.keep_release import work_a_shift
from tests.records.test_releases import RELEASES
from tests.timetable.trains import planned

LINK = f"/links/{HODOS_LINK}"
adapter = cache(TypeAdapter)


def check(declared, value):
    adapter(declared).validate_json(json.dumps(value), strict=True, extra="forbid")


def without_payload(entry):
    own = PAYLOADS[entry["kind"]].__annotations__
    check(PAYLOADS[entry["kind"]], {key: entry[key] for key in entry if key in own})
    return {key: entry[key] for key in entry if key not in own}


def check_state(state):
    check(LinkStateJson, state | {"open": list(map(without_payload, state["open"]))})


def add_the_rarer_kinds(desks, settings):
    link, hodos, office = desks.link(), desks.user("hodos"), Office(desks, "hodos")
    dictated = delivering.Handover("Demo Driver", dictated=True, read_back=True)
    delivering.hand_over(link, hodos, office.issue().uuid, dictated)
    delivering.cancel(link, hodos, office.issue().uuid, "Not needed")
    phrase = {"id": str(uuid4()), "book": "driver", "type": "1.1"}
    assert desks.api("hodos").post(f"{LINK}/phrases", phrase).status_code == 201

    settings.EMAIL_URL, settings.EMAIL_BACKEND = "smtp://127.0.0.1", _posting.SMTP_BACKEND
    station = Station.objects.get(slug="oriszentpeter")
    station.email = "desk@example.org"
    station.save()
    first = Entry.objects.filter(link=link, kind="message").earliest("seq")
    slip = issuing.stored_slip(link, first)
    mailing.send_form(desks.link(), hodos, slip, Paper("form.pdf", b"", False))
    call = desks.send("hodos", "1501", role="driver", text="Stop")
    letter, document = _party_mail.Letter(call, "sl", "", ""), _party_mail.Attachment("a.pdf", b"")
    _party_mail.send_letter(desks.link(), hodos, letter, "driver@example.org", [document])


def test_every_kind_of_entry_and_every_state_of_a_shift(desks, settings, monkeypatch):
    monkeypatch.setattr(mailing.Mail, "send", lambda mail: 1)
    work_a_shift(desks)
    add_the_rarer_kinds(desks, settings)

    entries = desks.api("hodos").get(f"{LINK}/entries").json()["entries"]
    assert {entry["kind"] for entry in entries} == PAYLOADS.keys()
    for entry in entries:
        check(EntryJson, without_payload(entry))
    state = State()
    for entry in every_entry(desks.link()):
        state = advance(state, entry)
        check(json_type(State), state.to_json())


def test_every_part_of_a_links_state(desks):
    replace(desks.link(), "table", [planned("246", "08:00"), planned("247", "20:00")])
    desks.send("hodos", "2101", train="246")
    desks.send("oriszentpeter", "2201", train="246")
    desks.send("oriszentpeter", "2401", train="5302", irregular="Left on a telephoned permission")
    desks.send("hodos", "7101")
    form = {"id": str(uuid4()), "type": "2201", "fields": {"train": "248"}}
    desks.api("hodos").post(f"{LINK}/form.pdf", form)
    desks.send("baumgarten", "7101", link="sopron-baumgarten")

    readers = ("hodos", "oriszentpeter", "sopron", "supervisor")
    states = [each for name in readers for each in desks.api(name).get("/links").json()["links"]]
    for state in states:
        check_state(state)
    seen = {key for state in states for key, value in state.items() if value}
    assert LinkStateJson.__annotations__.keys() - seen == {"closed", "end_names", "passing"}
    check(UnrecordedFormsJson, desks.api("hodos").get(f"{LINK}/forms").json())


def test_the_catalogue_and_an_error(desks):
    api = desks.api("hodos")
    for book in ("messages", "orders", "driver"):
        check(CatalogueJson, api.get("/catalogue", book=book).json())
    for refused in (api.send("2101", train="?"), api.send("2401", train="246")):
        assert refused.json().keys() > {"code", "detail"}
        assert refused.json().keys() <= Error.model_fields.keys()


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_entries_of_earlier_releases(release):
    kept = json.loads((release / "expected.json").read_bytes())
    for entry in kept["links"][HODOS_LINK]["entries"]:
        check(EntryJson, without_payload(entry))


def test_an_undeclared_key_is_noticed():
    with pytest.raises(ValidationError, match="colour"):
        check(DutyData, {"change": "left", "colour": "red"})


def test_an_entry_is_not_read_as_another_kind():
    with pytest.raises(TypeError, match="kind duty holds no MessageData"):
        Entry(kind="duty", data={"change": "left"}).payload(MessageData)
