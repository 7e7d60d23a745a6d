"""What the network's and the catalogue's admin pages share."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django import forms
from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest

Edited = TypeVar("Edited", bound=Model)
_Value = TypeVar("_Value")


class SpreadAdmin(admin.ModelAdmin[Edited]):
    """Edits a JSON column through form fields built per request, such as one per language."""

    fixed_once_saved: tuple[str, ...] = ()

    def spread_fields(self, obj: Edited | None) -> Mapping[str, forms.Field]:
        return {}

    def get_form(
        self, request: HttpRequest, obj: Edited | None = None, change: bool = False, **kwargs: Any
    ) -> type[forms.ModelForm[Edited]]:
        kwargs["form"] = type(self.form.__name__, (self.form,), dict(self.spread_fields(obj)))
        return super().get_form(request, obj, change, **kwargs)

    def get_readonly_fields(self, request: HttpRequest, obj: Edited | None = None) -> list[str]:
        return list(self.fixed_once_saved) if obj else []


def gathered(values: Mapping[str, _Value], prefix: str) -> dict[str, _Value]:
    """The filled-in fields `text_sl` and `text_hu` as {"sl": …, "hu": …}."""
    return {
        name.removeprefix(prefix): value
        for name, value in values.items()
        if name.startswith(prefix) and value not in (None, "", [])
    }
