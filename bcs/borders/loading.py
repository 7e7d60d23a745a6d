"""Adding a link and its sentences from a file: all of it or nothing, and overwriting nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import JSONField, Model
from django.utils.translation import gettext as _

from bcs.borders.border_file import BorderFile, bad_file
from bcs.catalogue.additions import add_shipped, extended
from bcs.catalogue.checking import check_document, link_objections
from bcs.catalogue.editions import latest_edition
from bcs.catalogue.models import MessageType
from bcs.catalogue.publishing import require_sound
from bcs.core.errors import Rejected
from bcs.network.demo import add_demo_accounts
from bcs.network.models import Language, Link, Operator, Rulebook
from bcs.network.setup import SECTIONS, FixtureRow, columns
from bcs.orders.models import OrderForm
from bcs.rules import Line

_SECTIONS: Mapping[str, tuple[type[Model], str]] = {**SECTIONS, "order_forms": (OrderForm, "slug")}
_DEMO_COLUMNS = {"username", "first_name", "last_name", "language", "reading_language", "station"}


@dataclass
class Loaded:
    added: list[Model] = field(default_factory=list)
    edition: int | None = None  # published for it
    waiting: list[str] = field(default_factory=list)  # links whose sentences are not in force yet
    accounts: list[str] = field(default_factory=list)


@transaction.atomic
def load(file: BorderFile, *, note: str, demo: bool = False) -> Loaded:
    if demo and Operator.objects.filter(is_demo=False).exists():
        detail = _("This installation has real accounts. Load the file without --demo.")
        raise Rejected(409, "real_installation", detail)
    loaded = Loaded()
    for section, (model, key) in _SECTIONS.items():
        for place, row in enumerate(getattr(file, section), start=1):
            if instance := _checked(f"{section}, #{place}", model, key, row):
                instance.save(force_insert=True)
                loaded.added.append(instance)
    loaded.edition = _add_sentences(file, note)

    for link in [each for each in loaded.added if isinstance(each, Link)]:
        if any(link_objections(link)):
            loaded.waiting.append(str(link))
            loaded.added.remove(link)
            link.delete()
    if demo:
        loaded.accounts = _add_accounts(file)
    return loaded


def _add_sentences(file: BorderFile, note: str) -> int | None:
    addition, before = file.catalogue(), latest_edition()
    known = {row["key"] for row in before.read()["types"]}
    languages = list(Language.objects.values_list("code", flat=True))
    for place, row in enumerate(file.types, start=1):
        if unknown := {*row.title, *row.search}.difference(languages):
            detail = _("“%(name)s” is not one of: %(known)s.")
            detail %= {"name": min(unknown), "known": ", ".join(languages)}
            raise bad_file(f"types, #{place}: {detail}")
        if row.key not in known and not row.number:
            if MessageType.objects.filter(key=row.key).exists():  # as after an upgrade
                detail = _(
                    "This file needs the message %(key)s, which is only in the draft. "
                    "Review and publish the draft under Administration, then load the file again."
                )
                raise bad_file(detail % {"key": row.key})
            detail = _("The catalogue has no type %(key)s, and a new one needs a number.")
            raise bad_file(f"types, #{place}: {detail % {'key': row.key}}")
        if unknown := set(row.rulebooks) - set(Rulebook.objects.values_list("slug", flat=True)):
            detail = _("There is no rulebook %(name)s.") % {"name": min(unknown)}
            raise bad_file(f"types, #{place}: {detail}")
    # Checked here too, as a change that waits for approval is otherwise checked only then.
    require_sound(check_document(extended(before.read(), addition)))
    add_shipped(addition, note=note, publish=True)
    after = latest_edition().number
    return after if after != before.number else None


def _add_accounts(file: BorderFile) -> list[str]:
    for place, row in enumerate(file.demo_accounts, start=1):
        where = f"demo_accounts, #{place}"
        _require_columns(where, row, _DEMO_COLUMNS)
        _checked(where, Operator, "username", {**row, "password": "!"})
    add_demo_accounts(file.demo_accounts)
    return [str(row["username"]) for row in file.demo_accounts]


def _checked(where: str, model: type[Model], key: str, row: FixtureRow) -> Model | None:
    """The instance to add, or None if there is one by that name already."""
    fields = {each.name: each for each in model._meta.fields if each.editable and each.name != "id"}
    _require_columns(where, row, set(fields))
    for name, value in {key: None, **row}.items():
        is_nested = isinstance(value, dict | list)
        if value is None or is_nested != isinstance(fields[name], JSONField):
            raise bad_file(f"{where}, {name}: " + _("This is missing, or of the wrong kind."))
    if model._default_manager.filter(**{key: row[key]}).exists():
        return None
    instance = model(**columns(model, row))
    try:
        instance.full_clean()
        _require_workable(instance)
    except ValidationError as error:
        problems = (f"{name}: {' '.join(why)}" for name, why in error.message_dict.items())
        raise bad_file(f"{where}, {' '.join(problems)}".replace("__all__: ", "")) from None
    except ValueError as error:
        raise bad_file(f"{where}, {error}") from None
    return instance


def _require_columns(where: str, row: FixtureRow, known: set[str]) -> None:
    if unknown := row.keys() - known:
        detail = _("“%(name)s” is not one of: %(known)s.")
        words = {"name": min(unknown), "known": ", ".join(sorted(known))}
        raise bad_file(f"{where}: {detail % words}")


def _require_workable(instance: Model) -> None:
    """Check the JSON columns' contents. Raises ValueError, naming the column or setting."""
    for name in ("names", "citations", "settings"):
        value = getattr(instance, name, {})
        is_words = isinstance(value, dict) and all(type(each) is str for each in value.values())
        if not (isinstance(value, dict) if name == "settings" else is_words):
            raise ValueError(f"{name}: " + _("This is missing, or of the wrong kind."))
    if isinstance(instance, Link):
        Line.build(
            instance.ends, instance.zone, {**instance.rulebook.settings, **instance.settings}
        )
        known = list(Language.objects.values_list("code", flat=True))
        codes = instance.languages if isinstance(instance.languages, list) else [instance.languages]
        if unknown := [code for code in codes if code not in known]:
            detail = _("“%(name)s” is not one of: %(known)s.")
            raise ValueError(
                "languages: " + detail % {"name": unknown[0], "known": ", ".join(known)}
            )
