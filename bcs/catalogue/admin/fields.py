"""The values that sentences ask for, with their labels and options in every language."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from bcs.catalogue._shapes import FieldRow, Row
from bcs.catalogue.admin.change_display import language_names
from bcs.catalogue.admin.rows import RowAdmin, RowForm, WordingField
from bcs.catalogue.admin.type_form import in_own_language
from bcs.catalogue.checking import Finding, check_field
from bcs.catalogue.documents import canonical_row, languages_of
from bcs.catalogue.drafting import draft_document, editing, write_rows
from bcs.catalogue.models import FieldDefinition, MessageType
from bcs.catalogue.origins import settle_origins
from bcs.catalogue.vocabulary import ATTRIBUTES, FIELD_TYPES, label
from bcs.network.access import operator_of
from bcs.network.admin_base import gathered

_SPARE_OPTIONS = 3


class FieldDefinitionForm(RowForm[FieldDefinition]):
    def label_cells(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith("label_")]

    def option_rows(self) -> Iterator[list[forms.BoundField]]:
        for key in self._option_keys():
            yield [self[name] for name in self.fields if name.partition("_")[0] == key]

    def _option_keys(self) -> list[str]:
        return [name for name in self.fields if name.startswith("option") and "_" not in name]

    def edited_row(self) -> Row:
        values = self.cleaned_data
        options = {values[key]: gathered(values, f"{key}_") for key in self._option_keys()}
        worded: FieldRow = {
            "label": gathered(values, "label_"),
            "options": {key: labels for key, labels in options.items() if key or labels},
        }
        return canonical_row("fields", {**self.stored, **values, **worded})

    def findings(self, row: Row) -> Iterable[Finding]:
        keys = [self.cleaned_data[key] for key in self._option_keys() if self.cleaned_data[key]]
        for key in {key for key in keys if keys.count(key) > 1}:
            yield Finding("repeated_option", _("“%(name)s” is given twice.") % {"name": key})
        yield from (own := list(check_field(row)))
        for aspect, cause in self.published.field_problems(row):
            if aspect not in {each.aspect for each in own}:
                yield Finding("meaning_changed", cause, aspect=aspect)


class FieldDefinitionAdmin(RowAdmin[FieldDefinition]):
    form = FieldDefinitionForm
    change_form_template = "catalogue/field_form.html"
    change_list_template = "catalogue/row_list.html"
    fields = ("name", "type", "default", "minimum", "maximum")
    fixed_once_saved = ("name",)
    list_display = ("name", "known_as", "kind")
    ordering = ("name",)
    search_fields = ("name",)

    @admin.display(description=_("label"))
    def known_as(self, obj: FieldDefinition) -> str:
        return in_own_language(obj.label)

    @admin.display(description=_("kind of value"), ordering="type")
    def kind(self, obj: FieldDefinition) -> str:
        return label(FIELD_TYPES, obj.type)

    def spread_fields(self, obj: FieldDefinition | None) -> dict[str, forms.Field]:
        own = obj or FieldDefinition()
        languages = language_names(languages_of({"types": [], "fields": [own.to_row()]}))
        fields: dict[str, forms.Field] = {
            "type": forms.ChoiceField(
                label=capfirst(ATTRIBUTES["type"]), choices=FIELD_TYPES.items()
            )
        }
        for code, name in languages.items():
            fields[f"label_{code}"] = _cell(name, own.label.get(code))
        options: list[tuple[str, dict[str, str]]] = [*own.options, *[("", {})] * _SPARE_OPTIONS]
        for index, (key, labels) in enumerate(options):
            fields[f"option{index}"] = _cell(str(ATTRIBUTES["name"]), key)
            for code, name in languages.items():
                fields[f"option{index}_{code}"] = _cell(name, labels.get(code))
        return fields

    def save_model(
        self, request: HttpRequest, obj: FieldDefinition, form: Any, change: bool
    ) -> None:
        with editing(operator_of(request).full_name) as before:
            obj.save()
            # An option's label is part of the words of every text that prints it.
            write_rows(settle_origins(draft_document(), [before]))

    def has_delete_permission(
        self, request: HttpRequest, obj: FieldDefinition | None = None
    ) -> bool:
        lists = MessageType.objects.values_list("fields", flat=True)
        is_used = obj and any(obj.name in names for names in lists)
        return not is_used and super().has_delete_permission(request, obj)


def _cell(title: str, initial: str | None) -> forms.Field:
    widget = forms.TextInput({"aria-label": title})
    return WordingField(label=title, required=False, max_length=200, initial=initial, widget=widget)
