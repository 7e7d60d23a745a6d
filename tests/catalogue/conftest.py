import pytest
from django.core.management import call_command

from tests.catalogue.editors import Editor


@pytest.fixture
def editor(desks):
    return Editor("editor")


@pytest.fixture
def bcs_catalogue(db, capsys):
    """Run `bcs catalogue …` in this process, and return what it printed."""

    def run(*args):
        capsys.readouterr()
        call_command("catalogue", *map(str, args))
        return capsys.readouterr().out

    return run
