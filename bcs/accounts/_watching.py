"""Auditing changes where models are saved, so that no page or command has to remember it."""

import json
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import JSONField, Model, signals

from bcs.accounts._audit import record
from bcs.accounts.models import Change, Event
from bcs.network._description import differences
from bcs.network._ownership import railways_of
from bcs.network.models import Language, Link, Operator, Railway, Rulebook, Station, Token
from bcs.timetable._preview import changes_between, described
from bcs.timetable._schedule import Schedule
from bcs.timetable.models import Version

_BEFORE = "_before_saving"
_TRAINS_LOGGED = 5


class _Columns(NamedTuple):
    secret: Collection[str]
    ignored: Collection[str]


class _Snapshot(NamedTuple):
    values: dict[str, object]
    railways: set[str]


_watched: dict[type[Model], _Columns] = {}


def watch(
    model: type[Model], *, secret: Collection[str] = (), ignored: Collection[str] = ()
) -> None:
    """Of a `secret` column, the log says only that it changed. `QuerySet.update` is not seen."""
    _watched[model] = _Columns(secret, {"id", *ignored})
    signals.pre_save.connect(_before_saving, model)
    signals.post_save.connect(_after_saving, model)
    signals.pre_delete.connect(_before_deleting, model)


def watch_the_network() -> None:
    for model in (Language, Railway, Rulebook, Station, Link):
        watch(model)
    watch(Operator, secret=["password"], ignored=["last_login", "date_joined", "is_demo"])
    watch(Token, secret=["digest"], ignored=["created_at"])
    for rights in (Operator.groups, Operator.user_permissions):
        signals.m2m_changed.connect(_rights_changed, rights.through)


def timetable_changed(
    version: Version, before: Sequence[Schedule], after: Sequence[Schedule], **signal: Any
) -> None:
    trains = changes_between(before, after)
    changes = [
        Change(field=each.train, old=[*map(str, each.before)], new=[*map(str, each.after)])
        for each in described(version.link, trains, before, after, _TRAINS_LOGGED)
    ]
    notes = [version.file_name if after and not version.is_by_hand else ""]
    notes += [f"({_TRAINS_LOGGED}/{len(trains)})"] if len(trains) > _TRAINS_LOGGED else []
    event = Event.CHANGED if before and after else Event.ADDED if after else Event.DELETED
    railways = railways_of(version.link)
    record(event, version, changes=changes, note=" ".join(notes).strip(), railways=railways)


def _before_saving(instance: Model, update_fields: Collection[str] | None, **signal: Any) -> None:
    ignored = _watched[type(instance)].ignored
    if update_fields and all(name in ignored for name in update_fields):
        return
    if not _only_rehashes(instance, update_fields):
        vars(instance)[_BEFORE] = _stored(instance)


def _only_rehashes(instance: Model, update_fields: Collection[str] | None) -> bool:
    """At a sign-in, Django stores the same password anew if its hash is out of date."""
    return set(update_fields or ()) == {"password"} and getattr(instance, "_password", "") is None


def _after_saving(instance: Model, created: bool, **signal: Any) -> None:
    if (before := vars(instance).pop(_BEFORE, None)) is None:
        return
    after = _stored(instance)
    changes = _changes(type(instance), before, after)
    if changes or created:
        event = Event.ADDED if created else Event.CHANGED
        record(event, instance, changes=changes, railways=before.railways | after.railways)


def _before_deleting(instance: Model, **signal: Any) -> None:
    """What it belongs to can still be read now, and the deletion's transaction has begun."""
    before = _stored(instance)
    changes = _changes(type(instance), before, _Snapshot({}, set()))
    record(Event.DELETED, instance, changes=changes, railways=before.railways)


def _stored(instance: Model) -> _Snapshot:
    model = type(instance)
    row = model._base_manager.filter(pk=instance.pk).first()
    if row is None:
        return _Snapshot({}, set())
    values = {
        field.name: field.value_from_object(row)
        for field in model._meta.concrete_fields
        if field.name not in _watched[model].ignored
    }
    if "operator" in values:  # its number would tell a reader nothing
        owners = Operator.objects.filter(pk=str(values["operator"]))
        values["operator"] = owners.values_list("username", flat=True).first() or values["operator"]
    return _Snapshot(values, railways_of(row))


def _changes(model: type[Model], before: _Snapshot, after: _Snapshot) -> list[Change]:
    changes: list[Change] = []
    is_edit = bool(before.values and after.values)
    for name in before.values or after.values:
        old, new = before.values.get(name), after.values.get(name)
        if old == new or not (is_edit or old or new):
            continue
        if name in _watched[model].secret:
            changes += [Change(field=name)] if is_edit else []
            continue
        if isinstance(model._meta.get_field(name), JSONField) and isinstance(old or new, dict):
            old, new = old or {}, new or {}
        changes += [
            Change(field=".".join(path), old=was, new=now)
            for path, was, now in differences(_plain(old), _plain(new), (name,))
        ]
    return changes


def _plain(value: object) -> object:
    return json.loads(json.dumps(value, cls=DjangoJSONEncoder))


def _rights_changed(
    sender: type[Model], instance: Model, action: str, pk_set: set[int] | None, **signal: Any
) -> None:
    """Groups and permissions have no page, but a fixture or a program can grant them."""
    name = "groups" if sender is Operator.groups.through else "user_permissions"

    def held(account: Operator) -> list[str]:
        return sorted(map(str, getattr(account, name).all()))

    if action.startswith("pre_"):
        if isinstance(instance, Operator):
            accounts = Operator.objects.filter(pk=instance.pk)
        elif pk_set is None:
            accounts = Operator.objects.filter(**{name: instance})
        else:
            accounts = Operator.objects.filter(pk__in=pk_set)
        vars(instance)[_BEFORE] = [(account, held(account)) for account in accounts]
        return
    for account, old in vars(instance).pop(_BEFORE):
        if (new := held(account)) != old:
            record(Event.CHANGED, account, changes=[Change(field=name, old=old, new=new)])
