"""What editing a type and editing a field have in common."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from bcs.catalogue._meaning import Published
from bcs.catalogue._shapes import Row
from bcs.catalogue.admin.change_display import ShownChange, form_field, shown_changes, title_warning
from bcs.catalogue.checking import Finding
from bcs.catalogue.comparing import Change
from bcs.catalogue.documents import digest_of, key_of
from bcs.catalogue.drafting import editing, lock_draft, unpublished_changes
from bcs.catalogue.editions import latest_edition
from bcs.catalogue.exchange.values import clean
from bcs.catalogue.models import DraftRow
from bcs.catalogue.publishing import publish, review_draft
from bcs.network.access import operator_of
from bcs.network.admin_base import SpreadAdmin
from bcs.network.models import Railway

Edited = TypeVar("Edited", bound=DraftRow)


class WordingField(forms.CharField):
    """Tidied as an import would, so that what is typed survives an export."""

    read: Callable[[object], str] = staticmethod(clean)

    def to_python(self, value: Any) -> str:
        try:
            return self.read(super().to_python(value))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class RowForm(forms.ModelForm[Edited]):
    """Refuses to save over a change that its editor has not seen."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stored: Row = self.instance.to_row() if self.instance.pk else {}
        self.initial["seen"] = digest_of(self.stored)
        self.conflict: list[ShownChange] = []

    @cached_property
    def published(self) -> Published:
        return Published(latest_edition().read())

    def edited_row(self) -> Row:
        raise NotImplementedError

    def findings(self, row: Row) -> Iterable[Finding]:
        raise NotImplementedError

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        row = self.edited_row()
        if self.stored and self.cleaned_data["seen"] != digest_of(self.stored):
            self._report_conflict(row)
            return
        for finding in self.findings(row):
            name = form_field(finding.aspect)
            self.add_error(name if name in self.fields else None, finding.detail)
        self.instance.take(row)
        for name in self.cleaned_data.keys() & set(self.instance.attributes()):
            self.cleaned_data[name] = getattr(self.instance, name)

    def _report_conflict(self, row: Row) -> None:
        section = self.instance.section
        change = Change(section, key_of(section, self.stored), self.stored, row)
        self.conflict = shown_changes([change])
        names = sorted(set(lock_draft().authors.get(change.path, {}).values()))
        detail = _(
            "Someone changed this while you were editing, and yours is not saved. Below is what "
            "saving again would do to their version."
        )
        self.add_error(None, f"{detail} ({', '.join(names)})" if names else detail)
        assert isinstance(self.data, QueryDict)
        self.data = self.data.copy()
        self.data["seen"] = digest_of(self.stored)


class RowAdmin(SpreadAdmin[Edited]):
    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: dict[str, object] | None = None,
    ) -> HttpResponse:
        context = {"needs_approval": Railway.objects.filter(must_approve=True).exists()}
        with transaction.atomic():
            if request.method == "POST":
                lock_draft()  # before the row is read, so that `seen` is compared with the latest
            return super().changeform_view(request, object_id, form_url, context)

    def changelist_view(
        self, request: HttpRequest, extra_context: dict[str, object] | None = None
    ) -> HttpResponse:
        return super().changelist_view(request, {"unpublished": len(unpublished_changes())})

    def save_model(self, request: HttpRequest, obj: Edited, form: Any, change: bool) -> None:
        with editing(operator_of(request).full_name):
            obj.save()

    def delete_model(self, request: HttpRequest, obj: Edited) -> None:
        with editing(operator_of(request).full_name):
            obj.delete()

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Edited]) -> None:
        with editing(operator_of(request).full_name):
            queryset.delete()

    def response_add(
        self, request: HttpRequest, obj: Edited, post_url_continue: str | None = None
    ) -> HttpResponse:
        return self._published(request, obj) or super().response_add(request, obj)

    def response_change(self, request: HttpRequest, obj: Edited) -> HttpResponse:
        return self._published(request, obj) or super().response_change(request, obj)

    def _published(self, request: HttpRequest, obj: Edited) -> HttpResponse | None:
        """Publish at once if this row is all that would be published; else show what else is."""
        if "_publish" not in request.POST:
            return None
        review = review_draft()
        own = {f"{obj.section}/{key_of(obj.section, obj.to_row())}"}
        is_alone = {change.path for change in review.changes} == own
        if is_alone and not (
            review.approvers or review.findings or review.overtakes or review.one_sided
        ):
            for warning in filter(None, map(title_warning, review.changes)):
                messages.warning(request, warning)
            edition = publish(by=operator_of(request).full_name)
            messages.success(request, _("Edition %(number)s is published.") % {"number": edition})
            return self.response_post_save_change(request, obj)
        messages.warning(request, _("Saved in the draft, and not published yet."))
        return redirect("admin:catalogue_draft_changelist")
