"""The interface keeps to docs/glossary.md. After a failure, correct the translation first."""

from pathlib import Path

import pytest

from bcs.translations.catalogues import LANGUAGES, forms, read_catalogue
from tests.translations.glossary import departures, rows_with

# The start of an English text, and the term that its translations rightly do without.
EXCEPTIONS = {
    "Add link": "link",  # Django's, to a page
    "Change or view list link": "link",
    "Block": "block",  # of order sheets, and "Block section"
    "Fault book": "book",
    "This is not the YAML": "field",  # a key of the file
    "state": "state",  # of a row in the admin
    "arrival reported": "arrival report",  # also of a trip
    "no arrival reported": "arrival report",
    "not recorded": "to record",  # "record" as any writing down
    "no end recorded": "to record",
    "Record the form": "to record",
    "Record the handover": "to record",
    "Asks for permission": "permission",  # in German one offers the train
    "This link does not work by running signals": "permission",
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_interface_uses_the_glossarys_terms(language):
    found = [
        f"{word}: {source!r} is {text!r}"
        for message in read_catalogue(Path(__file__).parents[2] / "locale", language)
        for source in forms(message.id)[:1]
        for text in forms(message.string)
        if source and text
        for word in departures(language, source, text)
        if not any(source.startswith(start) and word == term for start, term in EXCEPTIONS.items())
    ]
    assert found == []


def test_all_the_glossarys_tables_are_read():
    terms = {name for row in rows_with("English") for name in row["English"]}
    assert {"operator", "edition", "refusal", "banker", "closure", "journal"} <= terms


@pytest.mark.parametrize(
    ("language", "source", "translation", "expected"),
    [
        ("sl", "Sign out", "Odjava", ["odjava"]),
        ("sl", "Emergency", "Izredni dogodek", ["emergency", "izredni dogodek"]),
        ("sl", "Withdraws a request", "Umik prošnje", ["request", "prošnja"]),
        ("sl", "Withdraws a request", "Umik zahteve", []),
        ("sl", "permission revoked", "dovoljenje preklicano", ["revocation"]),
        ("hu", "permission revoked", "engedély visszavonva", ["revocation"]),
        (
            "hu",
            "The section stays reserved",
            "Az állomásköz foglalt marad",
            ["reserved", "foglalt"],
        ),
        ("hu", "Read back the arrival", "Nyugtázza a visszajelentést", ["read-back", "nyugtáz"]),
        ("hu", "Train register", "Vonatforgalmi napló", ["train register"]),
        ("hu", "The bulletin is due.", "Esedékes a forgalmi jelentés.", ["bulletin"]),
        ("de", "People on the line", "Personen im Gleis", ["line", "Personen im Gleis"]),
        ("de", "set back", "zurückgeschoben", ["set back", "zurückgeschoben"]),
        ("de", "Give the running signal", "Geben Sie das Abläutesignal", ["Abläutesignal"]),
        ("de", "Withdraw the request", "Ziehen Sie das Angebot zurück", ["Angebot"]),
        ("de", "Withdraw the request", "Ziehen Sie das Anbot zurück", []),
    ],
)
def test_a_wrong_word_is_found(language, source, translation, expected):
    assert list(departures(language, source, translation)) == expected
