"""The catalogues that ship. After a failure, run `make messages` and correct what it lists."""

from pathlib import Path

import pytest

from bcs.translations.catalogues import LANGUAGES, find_faults, read_catalogue
from bcs.translations.extraction import extract_messages

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def sources():
    found = extract_messages(ROOT)
    assert len(found) > 0
    return found


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_message_has_a_sound_translation_and_none_is_left_over(sources, language):
    stored = read_catalogue(ROOT / "locale", language)
    assert [str(fault) for fault in find_faults(sources, stored)] == []
