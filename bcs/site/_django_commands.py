"""Running Django's own commands, where some would mislead or fail on a new data folder."""

from django.conf import settings
from django.core.management import CommandError, execute_from_command_line
from django.db import connection

from bcs.records.schema import lacks_database_file

_REFUSED = {
    "flush": (
        "The database never lets journals or editions be removed. To start afresh, run `bcs init` "
        "with a new BCS_DATA_DIR and, with PostgreSQL, a new database."
    ),
    "makemessages": "BCS keeps locale/ with Babel. Run `make messages` in a checkout.",
    "testserver": "Run `bcs demo`, which serves made-up data from a folder of its own.",
}
_NEED_NO_DATA = ("check", "makemigrations", "showmigrations", "sqlmigrate", "squashmigrations")
_NEED_DATA = (
    "changepassword",
    "clearsessions",
    "createsuperuser",
    "dbshell",
    "dumpdata",
    "inspectdb",
    "loaddata",
)


def run_django_command(name: str, arguments: list[str]) -> None:
    if not {"-h", "--help"} & set(arguments):
        if name in _REFUSED:
            raise CommandError(_REFUSED[name])
        if name == "collectstatic" and not settings.STATIC_ROOT:
            return print("Nothing to collect: BCS serves its static files from where they are.")
        if name == "compilemessages":  # Django's would go through all of .venv too
            return print("The translations are compiled: BCS does that itself.")
        if name in _NEED_DATA and lacks_database_file():
            raise CommandError(f"{settings.BCS_DATA_DIR} holds no installation. Run `bcs init`.")
        if name in _NEED_NO_DATA:
            treat_missing_database_as_empty()
    return execute_from_command_line(["bcs", name, *arguments])


def treat_missing_database_as_empty() -> None:
    """For a command that only looks, and so must leave no file behind."""
    if lacks_database_file():
        connection.settings_dict["NAME"] = ":memory:"
