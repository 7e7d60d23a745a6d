from datetime import timedelta
from uuid import uuid4

import pytest
from django.db.models import F

from bcs.core.prepared import Among, Prepared, insert
from bcs.journal.models import Entry
from bcs.network.models import Duty, Link


def test_it_is_built_once_and_answers_each_call_like_the_queryset(db, django_assert_num_queries):
    built = []

    def build(station):
        built.append(station)
        return Link.objects.with_stations().at(station)

    links_at = Prepared(build)
    for station in ("hodos", "baumgarten", "nowhere", "hodos' OR ''='"):
        expected = [(str(link), link.settings) for link in Link.objects.at(station)]
        with django_assert_num_queries(1):
            assert [(str(link), link.settings) for link in links_at(station)] == expected
    assert len(built) == 1


def test_it_keeps_no_result(db):
    zone_of = Prepared(lambda slug: Link.objects.filter(slug=slug).values_list("zone", flat=True))
    assert zone_of.first("hodos-sopron") == "Europe/Ljubljana"
    Link.objects.update(zone="Europe/Vienna")
    assert zone_of.first("hodos-sopron") == "Europe/Vienna"


def test_ids_and_instants_are_compared_as_the_database_stores_them(desks):
    entry = desks.send("hodos", "2101", train="246")
    found = Prepared(lambda uuid, at: Entry.objects.filter(uuid=uuid, at__lte=at))
    local = entry.at.astimezone(desks.link().tzinfo)
    assert found(entry.uuid, local) == [entry]
    assert found(entry.uuid, local - timedelta(microseconds=1)) == []
    assert found(uuid4(), local) == []


def test_a_lookup_that_would_alter_its_argument_is_refused(db):
    with pytest.raises(TypeError, match="has not passed its argument"):
        Prepared(lambda station: Duty.objects.filter(station__in=[station]))("hodos")


@pytest.mark.parametrize(
    "slugs", [set(), {"hodos-sopron"}, {"hodos-sopron", "sopron-baumgarten", 'no"where'}], ids=len
)
def test_among_matches_like_in_for_a_set_of_any_size(db, slugs):
    among = Prepared(lambda slugs: Link.objects.filter(Among(F("slug"), slugs)))
    assert set(among(slugs)) == set(Link.objects.filter(slug__in=slugs))
    assert len(among(slugs)) == len(slugs - {'no"where'})


def test_among_matches_numbers_up_to_the_largest_seq(desks):
    entry = desks.send("hodos", "2101", train="246")
    among = Prepared(lambda seqs: Entry.objects.filter(Among(F("seq"), seqs)))
    assert [among(seqs) for seqs in ({1}, {2}, {1, 2**63 - 1}, set())] == [[entry], [], [entry], []]


def test_an_inserted_row_is_what_saving_it_would_store(desks):
    saved = desks.send("hodos", "1901", text="100% ő 'x' %s")
    saved.pk, saved.seq, saved.uuid = None, 2, uuid4()
    saved.save()
    inserted = Entry.objects.get(pk=saved.pk)
    inserted.pk, inserted.seq, inserted.uuid = None, 3, uuid4()
    insert(inserted)
    first, second = Entry.objects.filter(seq__gt=1).order_by("seq").values()
    assert second == first | {"id": inserted.pk, "seq": 3, "uuid": inserted.uuid}
