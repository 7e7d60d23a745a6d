"""A page that was opened before someone else's save does not undo that save."""

import json
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext as _

from bcs.network.admin_base import Edited


class SharedForm(forms.ModelForm[Edited]):
    """A stale form is not saved. It comes back with both people's changes, to be checked."""

    def seen(self) -> str:
        """For the page to send back."""
        return json.dumps(self._stored())

    def full_clean(self) -> None:
        seen = self._seen_earlier()
        theirs = {
            name: values
            for name, values in (self._stored() if seen else {}).items()
            if _words(values) not in (_words(seen.get(name, [])), self._sent(name))
        }
        clashes = self._take_over(theirs, seen) if theirs else []
        super().full_clean()
        if theirs:
            detail = _(
                "Someone changed this while you were editing, and yours is not saved. The page "
                "now has their changes and yours. Check it, and save again."
            )
            self.add_error(None, detail)
        for name in clashes:
            choices = dict(getattr(self.fields[name].widget, "choices", ()))
            labels = {str(value): str(label) for value, label in choices.items()}
            value = ", ".join(labels.get(each, each) for each in theirs[name]) or "—"
            detail = _("They changed this too. Saving again replaces theirs: %(value)s")
            self.add_error(name, detail % {"value": value})

    def _take_over(self, theirs: dict[str, list[str]], seen: dict[str, list[str]]) -> list[str]:
        """Give the untouched fields their stored values. Returns those that both have changed."""
        assert isinstance(self.data, QueryDict)
        self.data = data = self.data.copy()
        clashes = []
        for name, values in theirs.items():
            if self._sent(name) == _words(seen.get(name, [])):
                data.setlist(name, values)
            else:
                clashes.append(name)
        return clashes

    def _sent(self, name: str) -> list[list[str]]:
        assert isinstance(self.data, QueryDict)
        return _words(self.data.getlist(name))

    def _stored(self) -> dict[str, list[str]]:
        # A disabled field is not sent, and may hold a password's hash.
        return {each.name: _as_sent(each) for each in self if not each.field.disabled}

    def _seen_earlier(self) -> dict[str, list[str]]:
        """Empty for a new object, and for a program that did not open the page."""
        try:
            seen = {} if self.instance._state.adding else json.loads(self.data.get("seen", "{}"))
            return {name: [*map(str, values)] for name, values in seen.items()}
        except (AttributeError, TypeError, ValueError):
            return {"": []}  # unreadable: nothing counts as seen


class SharedAdmin(admin.ModelAdmin[Edited]):
    """For a `SharedForm`."""

    change_form_template = "admin/shared_form.html"

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        with transaction.atomic():
            is_saving = request.method == "POST"
            if is_saving and object_id and (found := self.get_object(request, unquote(object_id))):
                # Before the form reads it, so that the second of two saves sees the first.
                self.model._default_manager.select_for_update(no_key=True).get(pk=found.pk)
            return super().changeform_view(request, object_id, *args, **kwargs)


def _as_sent(bound: forms.BoundField) -> list[str]:
    """What a browser sends for a field that nobody has touched."""
    if isinstance(bound.field.widget, forms.CheckboxInput):
        return ["on"] if bound.initial else []
    value = bound.field.prepare_value(bound.initial)
    return [
        str(each) for each in (value if isinstance(value, list) else [value]) if each is not None
    ]


def _words(values: list[str]) -> list[list[str]]:
    """A browser changes line breaks, and the order of what is ticked."""
    return sorted(filter(None, map(str.split, values)))
