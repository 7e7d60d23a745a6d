import pytest
from django.contrib.auth.password_validation import (
    password_validators_help_texts,
    validate_password,
)
from django.core.exceptions import ValidationError
from django.utils import translation

from bcs.network.models import Operator, Railway, Station

STATION = Station("orisz", "Őriszentpéter", {"sl": "Šentpeter"}, railway=Railway("mav", "MÁV"))
USER = Operator(
    username="novak", first_name="Ana", last_name="Žagar-Kovač", email="a.zk@example.org"
)
USER.station = STATION


def refusals(password):
    try:
        validate_password(password, USER)
    except ValidationError as error:
        return {each.code: each.messages[0] for each in error.error_list}
    return {}


@pytest.mark.parametrize(
    ("code", "passwords"),
    [
        (
            "password_too_similar",
            "novak123 Novak2024! 19750312novak N0v4k-1975 kavon123 n.o.v.a.k.1 novk12345 "
            "novaknovak novakgeslo ana.zagar AnaKovac75 zagarkovac ana19755 oriszentpeter1 "
            "Őriszentpéter! sentpeter22 MAV-2025! mavmavmav MÁVjelszó1 bcs12345x",
        ),
        (
            "password_is_date",
            "19750312 12031975 1975-03-12 12.3.1975 03/12/1975 1975.03.12. 19750312ab x12_03_1975 "
            "12March1975 12th-of-March 1975.március.12-én 12.marca.1975 Jänner2025 1975.III.12 "
            "Dezember24!",
        ),
        ("password_entirely_numeric", "83920571 8392-0571-66 ٨٣٩٢٠٥٧١ +386/555/0000"),
    ],
)
def test_a_guessable_password_is_refused_with_its_reason(code, passwords):
    assert [each for each in passwords.split() if code not in refusals(each)] == []


def test_a_good_password_is_not_mistaken_for_a_name_or_a_date():
    good = [
        *("banana split 7", "novak rides the slow train", "szilva-kapu-77", "mavrica in oblak"),
        *("x7$Qp2&vLm9w", "march of the 12 geese", "kanal-19750312-most", "Пароль-для-поезда"),
    ]
    assert [each for each in good if refusals(each)] == []


@pytest.mark.parametrize("language", ["sl", "hu", "de"])
def test_every_reason_and_hint_is_translated(language):
    def texts():
        bad = ("x7$", "password", "novak123", "19750312", "83920571")
        reasons = {text for each in bad for text in refusals(each).values()}
        return reasons | set(password_validators_help_texts())

    english = texts()
    with translation.override(language):
        assert texts() & english == set()
