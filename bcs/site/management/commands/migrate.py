from io import StringIO
from typing import Any

from django.core.management import call_command
from django.core.management.commands import migrate

from bcs.records import keys, schema
from bcs.site._django_commands import treat_missing_database_as_empty


class Command(migrate.Command):
    help = "Updates the database schema and, once that is up to date, does the rest of `bcs init`."

    _called_from_command_line: bool  # Django's

    def execute(self, *args: Any, **options: Any) -> None:
        # `bcs init` and Django's test set-up call this command, and want the tables only.
        if not self._called_from_command_line:
            super().execute(*args, **options)
            return
        only_looks = options["plan"] or options["check_unapplied"]
        if only_looks:
            treat_missing_database_as_empty()
        else:
            schema.create_data_dir()
        schema.require_known_migrations(schema.applied_migrations(), "The database")
        keys.require_own_key()
        if not only_looks:
            keys.keep_secret_key()
        super().execute(*args, **options)
        if not (only_looks or options["fake"] or options["prune"]) and schema.is_up_to_date():
            call_command("init", stdout=self.stdout if options["verbosity"] else StringIO())
