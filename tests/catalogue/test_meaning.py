"""A published message keeps its meaning, and a link the messages that it cannot do without."""

from datetime import timedelta

import pytest
from django.utils import timezone

from bcs.catalogue._history import History
from bcs.catalogue._meaning import Published
from bcs.catalogue.additions import extended
from bcs.catalogue.checking import check_document
from bcs.catalogue.documents import canonical, document_of, fields_of, types_of
from bcs.catalogue.drafting import draft_document, replace_draft, restored, unpublished_changes
from bcs.catalogue.editions import current_edition, latest_edition, store_edition
from bcs.catalogue.exchange.contents import BadFile
from bcs.catalogue.exchange.files import read_file, write_file
from bcs.catalogue.exchange.merging import merge
from bcs.catalogue.models import FieldDefinition
from bcs.catalogue.publishing import publish
from bcs.catalogue.shipped import shipped_document
from bcs.core.errors import Rejected
from tests.catalogue.editors import Editor, change_draft
from tests.catalogue.tables import as_csv

SHIPPED = canonical(shipped_document())
TYPES, FIELDS = types_of(SHIPPED), fields_of(SHIPPED)
VEHICLES, SWITCHES = FIELDS["vehicle"]["options"], FIELDS["switch"]["options"]
DAYS = FIELDS["day"]["options"]
RETIRED = {"retired": True}
ADVICE = "retire it and add another"


def edited(fields=None, **types):
    """The shipped catalogue with these attributes changed. Write a key's hyphens as `_`."""
    rows = {key.replace("_", "-"): edit for key, edit in types.items()}
    return document_of(
        FIELDS | {name: FIELDS[name] | edit for name, edit in (fields or {}).items()},
        TYPES | {key: TYPES.get(key, {}) | edit | {"key": key} for key, edit in rows.items()},
    )


def swapped(key, one, other, languages=("en",)):
    return {
        "text": {
            code: other.join(part.replace(other, one) for part in text.split(one))
            for code, text in TYPES[key]["text"].items()
            if code in languages
        }
    }


def faults(document):
    return {(each.code, each.key) for each in check_document(document)}


def imported(text, draft=SHIPPED):
    return merge(draft, read_file("a.yaml", text.encode())).document


@pytest.mark.parametrize(
    ("key", "edit", "aspects"),
    [
        ("not-arrived", {"act": "arrived"}, ["act"]),
        ("unplanned-closure", {"act": "notice"}, ["act"]),
        ("answer-yes", {"act": "emergency"}, ["act"]),
        ("grant-permit", {"variant": "other"}, ["variant"]),
        ("stop-all-trains", {"book": "driver"}, ["book"]),
        ("arrived", {"fields": ["train"]}, ["fields"]),
        ("arrived", {"unspoken": ["train"]}, ["fields"]),
        ("departed", {"optional": ["time"]}, ["fields"]),
        ("grant-permit", {"fields": ["train", "sz_permit"]}, ["fields"]),
        ("obb-accept-conditional", {"fields": ["after_train", "train"]}, ["fields"]),
        ("obb-closed", {"fields": ["track", "time"]}, ["fields"]),
        ("request", {"replies": ["grant"]}, ["replies"]),
        ("arrived", {"text": {"hu": TYPES["not-arrived"]["text"]["hu"]}}, ["text.hu"]),
        ("arrived", {"text": {"en": TYPES["not-arrived"]["text"]["en"].upper()[:-1]}}, ["text.en"]),
        ("obb-offer-conditional", {"text": TYPES["obb-offer-following"]["text"]}, ["text.de"]),
        ("answer-yes", {"text": TYPES["answer-no"]["text"]}, ["text.de"]),
        ("answer-yes", {"text": {"hu": TYPES["answer-no"]["text"]["hu"]}}, []),
        ("obb-departed", swapped("obb-departed", "departs=", "passes="), []),
        (
            "obb-departed",
            swapped("obb-departed", "departs=", "passes=", ("en", "hu")),
            ["text.en", "text.hu"],
        ),
        ("arrived", swapped("arrived", "train=", "work="), ["text.en"]),
        (
            "obb-offer-conditional",
            swapped("obb-offer-conditional", "{train}", "{after_train}"),
            ["text.en"],
        ),
        ("arrived", swapped("arrived", "Work train", "Track machine"), []),
        ("arrived", {"awaits_review": True}, ["awaits_review"]),
        ("arrived", {"fields": ["vehicle", "train", "remarks"], "optional": ["remarks"]}, []),
        ("stop-all-trains", {"fields": ["remarks"], "optional": []}, ["fields"]),
        ("stop-all-trains", {"fields": ["remarks"], "optional": ["remarks"]}, []),
        ("answer-yes", {"fields": ["train"]}, []),
        ("request", {"number": "1", "group": "other", "retired": True, "replies": []}, []),
        ("request", {"replies": ["wait", "grant", "answer-follows"], "rulebooks": []}, []),
    ],
)
def test_what_the_rules_read_of_a_message_stays_and_the_rest_may_change(key, edit, aspects):
    problems = list(Published(SHIPPED).type_problems(TYPES[key] | edit, TYPES, FIELDS))
    assert [aspect for aspect, _cause in problems] == aspects
    assert all("etire it" in cause for _aspect, cause in problems)


@pytest.mark.parametrize(
    ("name", "edit", "aspects"),
    [
        ("vehicle", {"options": {"train": VEHICLES["train"], "w": VEHICLES["work"]}}, ["options"]),
        (
            "vehicle",
            {"options": {"train": VEHICLES["work"], "work": VEHICLES["train"]}},
            ["options"],
        ),
        ("vehicle", {"options": VEHICLES | {"tamper": {"en": "tamper"}}}, ["options"]),
        ("vehicle", {"default": "work"}, ["default"]),
        ("train", {"default": "246"}, ["default"]),
        ("speed", {"default": "40"}, ["default"]),
        ("switch", {"options": {"s": SWITCHES["s"]}}, ["options"]),
        ("switch", {"options": SWITCHES | {"m": SWITCHES["m1"]}}, ["options"]),
        ("day", {"options": {"today": DAYS["tomorrow"], "tomorrow": DAYS["today"]}}, ["options"]),
        ("day", {"options": {"today": DAYS["today"], "next": DAYS["tomorrow"]}}, ["options"]),
        ("relief", {"options": {"before": {"hu": "utóvonat"}, "after": {"hu": "elővonat"}}}, []),
        ("relief", {"options": {"ahead": FIELDS["relief"]["options"]["before"]}}, []),
        ("other_train", {"type": "text"}, ["type"]),
        ("vehicle", {"options": VEHICLES | {"work": {"en": "track machine"}}}, []),
        ("switch", {"options": SWITCHES | {"m2": {"en": "M2"}}}, []),
        ("cause", {"options": {"track": {"en": "the track"}}}, []),
    ],
)
def test_what_the_rules_read_of_a_field_stays_and_the_rest_may_change(name, edit, aspects):
    problems = Published(SHIPPED).field_problems(FIELDS[name] | edit)
    assert [aspect for aspect, _cause in problems] == aspects


def test_a_message_that_an_edit_kept_from_its_finer_act_may_still_get_it():
    published = Published(edited(stopped_on_line={"act": "emergency"}))
    assert list(published.type_problems(TYPES["stopped-on-line"], TYPES, FIELDS)) == []


def test_a_new_message_gives_a_sentence_another_meaning_only_in_place_of_the_old():
    new = TYPES["not-arrived"] | {"key": "new", "act": "arrived"}
    [(_aspect, cause)] = Published(SHIPPED).type_problems(new, TYPES, FIELDS)
    assert cause == "These are the words of 2502, which means “Not arrived”."
    assert not any(Published(SHIPPED).type_problems(new, {"not-arrived": RETIRED}, FIELDS))


def test_the_edit_pages_refuse_at_once(editor):
    page = editor.open_type("not-arrived")
    assert "This message is published" in page.text
    [error] = page.submit("_publish", act="arrived").errors
    assert error.startswith("It was published to mean “Not arrived”.")
    assert ADVICE in error
    change_draft("arrived", number="77")
    assert "2501 was published for another message" in page.submit(number="2501").errors[0]
    pk = FieldDefinition.objects.get(name="vehicle").pk
    page = editor.open(f"/admin/catalogue/fielddefinition/{pk}/change/")
    assert "“work”, so it cannot be renamed" in page.submit(option1="works").errors[0]
    assert [each.key for each in unpublished_changes()] == ["arrived"]


def test_an_import_refuses_at_once(db):
    rows = [["key", "number", "act"], ["planned-closure", "5101", ""]]
    rows += [["arrived", "2502", "arrived"], ["not-arrived", "2501", "not_arrived"]]
    with pytest.raises(BadFile) as refused:
        merge(SHIPPED, read_file(*as_csv(rows)))
    closure, *swapped = refused.value.problems
    assert closure.startswith("Row 2, column “act”: It was published to mean “Planned closure”")
    assert ["published for another message" in each for each in swapped] == [True, True]


@pytest.mark.parametrize(
    ("draft", "row"),
    [
        (SHIPPED, '{key: arrived, number: "2502"}'),  # another edit could then move 2502 aside
        (edited(not_arrived=RETIRED, new=TYPES["not-arrived"]), "{key: new, act: arrived}"),
        (SHIPPED, '{key: order-slow-line, number: "b2"}'),
    ],
)
def test_no_ordinary_import_takes_over_a_number_even_before_the_first_message(db, draft, row):
    with pytest.raises(BadFile, match="published for another message"):
        imported(f"types: [{row}]", draft)


def test_publishing_refuses_whatever_has_reached_the_draft(db):
    document = edited(
        {"vehicle": {"default": "work"}},
        answer_yes={"act": "emergency"},
        understood={"awaits_review": True},
        arrived={"number": "2502"},
        not_arrived={"number": "2501"},
    )
    replace_draft(document, by="test")
    with pytest.raises(Rejected, match="does not pass its checks"):
        publish(by="test", effective_at=timezone.now() + timedelta(days=1))
    document["types"] = [row for row in document["types"] if row["key"] != "understood"]
    assert faults(document) >= {
        ("meaning_changed", "vehicle"),
        ("meaning_changed", "answer-yes"),
        ("removed", "understood"),
        ("number_reused", "arrived"),
        ("number_reused", "not-arrived"),
    }


def test_a_number_stays_taken_in_later_editions_except_by_a_like_replacement(desks):
    moved = {"answer_yes": {"number": "77"}, "not_departed": RETIRED}
    store_edition(edited(**moved))
    desks.send("hodos", "1901", text="In service")
    freed = TYPES["answer-yes"]["number"]
    assert faults(edited(**moved, answer_no={"number": freed})) == {("number_reused", "answer-no")}
    assert faults(edited(**moved, new=TYPES["not-departed"] | {"act": "notice"})) == {
        ("number_reused", "new")
    }
    assert faults(edited(**moved, new=TYPES["not-departed"])) == set()
    addition = {"fields": [], "types": [TYPES["answer-no"] | {"key": "new", "number": freed}]}
    assert types_of(extended(edited(**moved), addition))["new"]["number"] == "9001"


def test_going_back_keeps_later_options_and_replies_and_brings_no_old_meaning_back(db):
    first = latest_edition()
    options = {"switch": {"options": SWITCHES | {"m2": dict.fromkeys(SWITCHES["s"], "M2")}}}
    replies = {"replies": ["grant", "wait", "answer-follows"]}
    store_edition(edited(options, request=replies, answer_no={"variant": "from-release-1"}))
    assert faults(restored(first)) == {("meaning_changed", "answer-no")}


def test_a_link_keeps_each_emergency_message_or_gets_another_for_it(db):
    stop = TYPES["stop-all-trains"]
    lost = ("missing_emergency", "stop-all-trains")
    assert faults(edited(stop_all_trains=RETIRED)) == {lost}
    assert faults(edited(stop_all_trains={"rulebooks": ["obb-v3"]})) == {lost}
    unworded = edited(stop_all_trains={"text": {"sl": stop["text"]["sl"]}})
    assert faults(unworded) == {("missing_text", "stop-all-trains")}
    assert faults(edited(stop_all_trains=RETIRED, new=stop | {"number": "77"})) == set()
    store_edition(edited(new=stop | {"number": "77"}))
    assert faults(edited(new=stop | {"number": "77"} | RETIRED)) == set()
    assert faults(edited(new=stop | {"number": "77"}, stop_all_trains=RETIRED)) == {lost}


def test_a_replacement_is_as_vital_as_the_emergency_message_that_it_replaced():
    past, stop = History(), TYPES["stop-all-trains"]
    for types in ({}, {"extra": stop}, {"extra": stop, "heir": stop, "stop_all_trains": RETIRED}):
        past.add(edited(**types))
    assert past.vital_emergencies("hodos") & {"extra", "heir", "stop-all-trains"} == {"heir"}


def test_a_link_is_not_switched_to_a_rulebook_without_emergency_messages(desks):
    page = Editor("admin").open(f"/admin/network/link/{desks.link().pk}/change/")
    [error] = page.submit(rulebook="coordination").errors
    assert "would lose its emergency messages: Emergency, Danger for one train" in error


def test_a_link_keeps_an_ending_with_the_right_fields_for_all_that_it_can_begin(db):
    document = edited(slow_order_station_lifted=RETIRED)
    assert faults(document) == {("missing_act", "slow-order-station")}


def test_what_is_in_force_keeps_its_ending_over_any_number_of_editions(desks):
    desks.send("hodos", "7501", km="68.500")
    desks.send("hodos", "4101", km_from="68.5", km_to="69.000", speed="80", date="today", time="+0")
    elsewhere = {"rulebooks": ["obb-v3"]}
    store_edition(edited(crossing_failed=elsewhere))
    document = edited(
        {"speed": {"maximum": 60}}, crossing_failed=elsewhere, crossing_restored=elsewhere
    )
    findings = {each.key: each.detail for each in check_document(document)}
    assert findings.keys() == {"crossing-restored", "slow-order-line-lifted"}
    assert "needs “Level crossing restored”: 7501 “" in findings["crossing-restored"]


def test_what_may_begin_before_a_scheduled_edition_keeps_its_ending_too(db):
    elsewhere = {"rulebooks": ["obb-v3"]}
    store_edition(
        edited(crossing_failed=elsewhere), effective_at=timezone.now() + timedelta(days=1)
    )
    document = edited(crossing_failed=elsewhere, crossing_restored=elsewhere)
    assert faults(document) == {("open_business", "crossing-restored")}


def test_a_train_that_was_asked_for_arrives_although_its_messages_were_retired(desks):
    desks.send("hodos", "2101", train="246")
    store_edition(edited(grant=RETIRED, departed_on_time=RETIRED, arrived=RETIRED))
    for user, number in (("oriszentpeter", "2201"), ("hodos", "2401"), ("oriszentpeter", "2501")):
        desks.send(user, number, train="246")
    assert (desks.state().section, current_edition().edition) == ("free", 2)


def test_a_partial_row_changes_only_what_it_gives(db):
    text = """
    fields:
      - {name: vehicle, options: {work: {hu: munkagép}}}
      - {name: speed, label: {en: Top speed}}
    types:
      - {key: stop-all-trains, number: "7101", text: {sl: "Vse ustaviti!"}}
      - {number: "8105", source: V3 1}
    """
    stop = TYPES["stop-all-trains"]
    document = imported(text)
    expected = edited(
        {
            "vehicle": {"options": VEHICLES | {"work": VEHICLES["work"] | {"hu": "munkagép"}}},
            "speed": {"label": FIELDS["speed"]["label"] | {"en": "Top speed"}},
        },
        stop_all_trains={"text": stop["text"] | {"sl": "Vse ustaviti!"}},
        obb_wait={"source": "V3 1"},
    )
    for row in (*document["types"], *expected["types"]):
        row.pop("origin", None)
    assert document == expected


def test_a_line_that_a_details_cell_lacks_changes_nothing(db):
    file = as_csv([["number", "sl", "details"], ["7101", "Stoj!", "key: stop-all-trains"]])
    row = types_of(merge(SHIPPED, read_file(*file)).document)["stop-all-trains"]
    assert (row["act"], row["replies"]) == ("emergency", ["trains-stopped"])


def test_a_yaml_export_still_undoes_what_was_set_since(db):
    export = write_file("a.yaml", {"fields": [], "types": [TYPES["delay"]]}).decode()
    draft = edited(delay={"retired": True, "rulebooks": ["hodos"]})
    assert imported(export, draft) == draft_document()
