from collections import Counter

import pytest

from tests.wordings.shipped import BY_KEY, FIXTURES, LANGUAGES, TYPES, read, rulebooks_of

LONGEST_TITLE = 40
CROATIAN = read(FIXTURES / "examples/croatia.yaml")["types"]


def with_croatian(row):
    """A row of the example, with what the shipped type of its key already has."""
    shipped = BY_KEY.get(row["key"], {})
    worded = {name: shipped.get(name, {}) | row[name] for name in ("text", "title", "search")}
    return {"book": "messages", "key": row["key"], **worded}


# Each is the types that one list can show together, with the languages in which it shows them.
LISTS = {
    f"{rulebook}-{book}": (
        [t for t in TYPES if t["book"] == book and rulebook in rulebooks_of(t)],
        LANGUAGES,
    )
    for rulebook, book in sorted({(slug, t["book"]) for t in TYPES for slug in rulebooks_of(t)})
} | {"hz-messages": ([with_croatian(row) for row in CROATIAN], (*LANGUAGES, "hr"))}
each_list = pytest.mark.parametrize(("types", "languages"), LISTS.values(), ids=LISTS)


@each_list
def test_every_type_has_a_short_title_in_every_language(types, languages):
    for type_ in types:
        assert set(type_["title"]) == set(languages), type_["key"]
        for title in type_["title"].values():
            assert 0 < len(title) <= LONGEST_TITLE, title
            assert not set(title) & set("{}[]"), title


@each_list
def test_no_two_types_in_one_list_have_the_same_title(types, languages):
    for language in languages:
        titles = Counter(type_["title"][language].casefold() for type_ in types)
        assert [title for title, count in titles.items() if count > 1] == []


@each_list
def test_every_type_has_several_search_words_in_every_language(types, languages):
    for type_ in types:
        assert set(type_["search"]) == set(languages), type_["key"]
        for search in type_["search"].values():
            words = search.split(", ")
            assert all(words), type_["key"]
            assert len(set(words)) == len(words) >= 4, (type_["key"], search)


@pytest.mark.parametrize(
    ("plain", "variant"),
    [
        ("request", "request-banker"),
        ("request", "request-consignment"),
        ("request", "request-permit"),
        ("grant", "grant-banker"),
        ("grant", "grant-consignment"),
        ("grant", "grant-permit"),
        ("departed", "departed-on-time"),
        ("obb-offer", "obb-offer-conditional"),
        ("obb-accept", "obb-accept-conditional"),
        ("planned-closure-ended", "planned-closure-ended-slow"),
        ("order-general-asked", "order-slow-line-asked"),
        ("order-general-delivered", "order-slow-line-delivered"),
    ],
)
def test_the_title_of_a_variant_extends_that_of_its_plain_message(plain, variant):
    for language, title in BY_KEY[plain]["title"].items():
        assert BY_KEY[variant]["title"][language].startswith(f"{title}: ")
