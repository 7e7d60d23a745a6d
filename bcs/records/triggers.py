"""Database triggers that forbid changing or removing journal entries and editions."""

from django.db import connection, transaction

# Each table, with the keys by which SQLite's INSERT OR REPLACE could push a row out.
APPEND_ONLY = {
    "journal_entry": (("id",), ("uuid",), ("link_id", "seq")),
    "catalogue_edition": (("number",),),
}
_REFUSAL = "BCS records are never changed or removed"
_FUNCTION_BODY = f"BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END"


def install() -> None:
    """Put back those that are missing, disabled or altered."""
    tables = connection.introspection.table_names()
    with transaction.atomic(), connection.cursor() as cursor:
        wanted = _wanted()
        for name in missing():
            table, definition = wanted[name]
            if table not in tables:
                continue
            if connection.vendor == "sqlite":
                cursor.execute(f"DROP TRIGGER IF EXISTS {name}")
                cursor.execute(definition)
                continue
            cursor.execute(
                "CREATE OR REPLACE FUNCTION bcs_refuse() RETURNS trigger "
                f"LANGUAGE plpgsql AS $${_FUNCTION_BODY}$$"
            )
            cursor.execute(f"DROP TRIGGER IF EXISTS {name} ON {table}")
            cursor.execute(definition)
            # ALWAYS: also in a session that calls itself a replica.
            cursor.execute(f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER {name}")


def missing() -> list[str]:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
        else:
            cursor.execute(
                "SELECT pg_get_triggerdef(t.oid, true) FROM pg_trigger t "
                "JOIN pg_proc p ON p.oid = t.tgfoid WHERE t.tgenabled = 'A' AND p.prosrc = %s",
                [_FUNCTION_BODY],
            )
        present = {definition for (definition,) in cursor.fetchall()}
    return [name for name, (_table, definition) in _wanted().items() if definition not in present]


def _wanted() -> dict[str, tuple[str, str]]:
    """Each trigger's table and definition, worded as the database gives it back."""
    wanted = {}
    for table, keys in APPEND_ONLY.items():
        if connection.vendor == "sqlite":
            refuse = f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
            taken = " OR ".join(_is_taken(table, key) for key in keys)
            actions = {"UPDATE": refuse, "DELETE": refuse, "INSERT": f"WHEN {taken} {refuse}"}
        else:
            refuse = "FOR EACH STATEMENT EXECUTE FUNCTION bcs_refuse()"
            actions = dict.fromkeys(("UPDATE", "DELETE", "TRUNCATE"), refuse)
        for event, action in actions.items():
            name = f"{table}_guard_{event.lower()}"
            wanted[name] = table, f"CREATE TRIGGER {name} BEFORE {event} ON {table} {action}"
    return wanted


def _is_taken(table: str, key: tuple[str, ...]) -> str:
    same = " AND ".join(f"{column} = NEW.{column}" for column in key)
    return f"EXISTS (SELECT 1 FROM {table} WHERE {same})"
