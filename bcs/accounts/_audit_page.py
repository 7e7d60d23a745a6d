"""Reading the audit log."""

from contextlib import suppress
from datetime import timedelta
from typing import Any, NamedTuple

from django import forms
from django.apps import apps
from django.contrib.auth.decorators import login_required
from django.core.exceptions import FieldDoesNotExist, PermissionDenied
from django.db.models import Field, Model, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from bcs.accounts._audit import start_of
from bcs.accounts.models import AuditEntry, Change, Event
from bcs.journal._change_words import key_in_words, value_in_words
from bcs.network.access import operator_of
from bcs.register.forms import DayField

PAGE = 50


class FilterForm(forms.Form):
    event = forms.ChoiceField(
        label=_("Event"), choices=lambda: [("", "—"), *Event.choices], required=False
    )
    name = forms.CharField(label=_("Name or address"), max_length=200, required=False)
    first = DayField(label=_("First day"), required=False)
    last = DayField(label=_("Last day"), required=False)
    before = forms.IntegerField(min_value=1, max_value=2**62, required=False)

    def narrow(self, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        asked = self.cleaned_data
        if asked["event"]:
            entries = entries.filter(event=asked["event"])
        if name := asked["name"]:
            named = Q(subject__icontains=name) | Q(actor__icontains=name) | Q(address=name)
            entries = entries.filter(named)
        if asked["first"]:
            start = start_of(asked["first"])
            entries = entries.filter(Q(at__gte=start) | Q(last_at__gte=start))
        if asked["last"]:
            entries = entries.filter(at__lt=start_of(asked["last"] + timedelta(days=1)))
        return entries.filter(pk__lt=asked["before"]) if asked["before"] else entries


class ShownChange(NamedTuple):
    label: str
    old: str | None  # None where there is none to show
    new: str | None


class Row(NamedTuple):
    entry: AuditEntry
    event: str
    kind: str
    changes: list[ShownChange]


@login_required
@require_safe
@never_cache
def audit_page(request: HttpRequest) -> HttpResponse:
    reader = operator_of(request)
    if not reader.reads_audit_log:
        raise PermissionDenied
    railway = None if reader.is_superuser else reader.railway
    entries = AuditEntry.objects.concerning(railway.pk) if railway else AuditEntry.objects.all()
    form = FilterForm(request.GET)
    found = list(form.narrow(entries).order_by("-pk")[: PAGE + 1]) if form.is_valid() else []
    context = {
        "form": form,
        "railway": railway,
        "rows": [_row(entry) for entry in found[:PAGE]],
        "older": found[PAGE - 1].pk if len(found) > PAGE else None,
        "zone": timezone.get_current_timezone_name(),
    }
    return render(request, "accounts/audit.html", context)


def _row(entry: AuditEntry) -> Row:
    model = None
    with suppress(LookupError, ValueError):  # an entry outlives its model, or has none
        model = apps.get_model(entry.model)
    return Row(
        entry,
        event=str(dict(Event.choices).get(entry.event, entry.event)),
        kind=str(model._meta.verbose_name) if model else "",
        changes=[_shown(entry, model, change) for change in entry.changes],
    )


def _shown(entry: AuditEntry, model: type[Model] | None, change: Change) -> ShownChange:
    name, *keys = change["field"].split(".")
    field: Any = None
    with suppress(FieldDoesNotExist):
        field = model._meta.get_field(name) if model else None
    labels = [getattr(field, "verbose_name", name), *(key_in_words(name, key) for key in keys)]
    label = capfirst(", ".join(map(str, labels[1:] if name == "settings" and keys else labels)))
    if "old" not in change:
        return ShownChange(label, None, None)
    return ShownChange(
        label,
        None if entry.event == Event.ADDED else _in_words(field, change["old"]),
        None if entry.event == Event.DELETED else _in_words(field, change["new"]),
    )


def _in_words(field: Field[Any, Any] | None, value: object) -> str:
    for choice, label in getattr(field, "flatchoices", ()):
        if choice == value:
            return str(label).partition(":")[0]  # a role's label goes on to explain it
    return value_in_words(str(value) if isinstance(value, float) else value)
