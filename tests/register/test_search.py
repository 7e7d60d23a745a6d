from datetime import date

import pytest

from bcs.journal import receipts
from bcs.register import reading, search
from bcs.register.search import Query


@pytest.fixture
def found(line):
    def seqs(before=None, **query):
        return [entry.seq for entry in search.search(line.link, Query(**query), before).entries]

    return seqs


def test_a_train_is_found_by_its_digits_and_the_newest_comes_first(line, found):
    line.run("IC 246")
    line.run("2460")
    assert found(train="246") == [4, 3, 2, 1]
    assert len(line.get("/search", train="ic 0246").context["results"].entries) == 4


@pytest.mark.parametrize("words", ["ŐRISZENTPÉTER", "oriszentpeter strasse", "cez Straße"])
def test_words_are_found_with_or_without_accents(line, found, words):
    line.run("246")
    entry = line.send("hodos", "1901", text="Čez Őriszentpéter, Straße")
    assert found(words=words)[0] == entry.seq
    assert found(words=f"{words} absent") == []


@pytest.mark.parametrize("word", ["odpeljal", "indult", "departed"])
def test_words_are_found_in_any_language(line, found, word):
    line.permit("246")
    departure = line.send("hodos", "2402", train="246", time="8.02")
    assert found(words=word) == [departure.seq]


def test_number_operator_and_dates_narrow_a_search_together(line, found):
    line.at("2025-03-11 23:58").run("246")
    line.at("2025-03-13 00:00").run("246")
    twelfth = date(2025, 3, 12)
    assert found(number="2101") == [5, 1]
    assert found(operator="forgalm") == [8, 6, 4, 2]
    assert found(first=twelfth, last=twelfth) == [4, 3]
    assert found(train="246", operator="Prometnik", first=twelfth, last=twelfth) == [3]


def test_entries_of_other_kinds_are_found_and_shown(line, found):
    text = {"sl": "Vozite previdno", "hu": "Óvatosan közlekedjen"}
    order = line.note("some_order", {"text": text}, train="246")
    assert found(train="246") == found(words="ovatosan") == [order.seq]
    assert "Vozite previdno" in line.get("/search", train="246").text
    assert "Vozite previdno" in line.get(f"/{order.seq}").text


def test_receipts_are_left_out_unless_asked_for(line, found):
    message = line.send("hodos", "1901", text="Hello")
    receipts.acknowledge(line.link, line.desks.user("oriszentpeter"), message.seq, line.tick())
    assert (found(), found(receipts=True)) == ([1], [2, 1])


@pytest.mark.parametrize("query", [Query(words="even"), Query(train="7", words="even")])
def test_going_on_from_where_a_search_stopped_misses_and_repeats_nothing(line, monkeypatch, query):
    monkeypatch.setattr(reading, "PAGE", 2)
    monkeypatch.setattr(search, "RESULTS", 2)
    monkeypatch.setattr(search, "LOOKED_AT", 3)
    for number in range(1, 12):
        line.at("2025-03-11 08:00")  # all in the same instant
        line.note("remark", {"text": {"en": "odd" if number % 2 else "even"}}, train="7")
    pages = [search.search(line.link, query)]
    while pages[-1].reached:
        pages.append(search.search(line.link, query, pages[-1].reached))
    assert [entry.seq for page in pages for entry in page.entries] == [10, 8, 6, 4, 2]
