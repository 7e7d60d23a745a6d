"""Filters for the list of types. They look at the rows in Python: SQLite cannot search JSON."""

from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from bcs.catalogue.admin.change_display import language_names
from bcs.catalogue.drafting import unpublished_changes
from bcs.catalogue.models import MessageType
from bcs.catalogue.vocabulary import BOOKS, GROUPS, ORIGINS, Labels, label
from bcs.network.models import Link

Test = Callable[[MessageType], object]
Choices = Iterable[tuple[str, StrOrPromise]]


def those(queryset: QuerySet[MessageType], test: Test) -> QuerySet[MessageType]:
    return queryset.filter(pk__in=[each.pk for each in queryset if test(each)])


class _Filter(admin.SimpleListFilter):
    def choices_offered(self) -> Choices:
        raise NotImplementedError

    def test_for(self, value: str) -> Test:
        raise NotImplementedError

    def lookups(self, request: HttpRequest, model_admin: Any) -> Choices:
        return self.choices_offered()

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return those(queryset, self.test_for(value)) if (value := self.value()) else queryset


class _ColumnFilter(_Filter):
    labels: Labels
    parameter_name: str

    def choices_offered(self) -> Choices:
        used = set(MessageType.objects.values_list(self.parameter_name, flat=True)) - {""}
        codes = [code for code in self.labels if code in used] + sorted(used - set(self.labels))
        return [(code, label(self.labels, code)) for code in codes]

    def test_for(self, value: str) -> Test:
        return lambda each: getattr(each, self.parameter_name) == value


class BookFilter(_ColumnFilter):
    title, parameter_name, labels = _("book"), "book", BOOKS


class GroupFilter(_ColumnFilter):
    title, parameter_name, labels = _("group"), "group", GROUPS


class LinkFilter(_Filter):
    title, parameter_name = _("link"), "link"

    def choices_offered(self) -> Choices:
        return [(link.slug, str(link)) for link in Link.objects.with_stations()]

    def test_for(self, value: str) -> Test:
        rulebook = Link.objects.filter(slug=value).values_list("rulebook", flat=True).first()
        return lambda each: not each.rulebooks or rulebook in each.rulebooks


class OriginFilter(_Filter):
    title, parameter_name = _("origin"), "origin"

    def choices_offered(self) -> Choices:
        return list(ORIGINS.items())

    def test_for(self, value: str) -> Test:
        return lambda each: value in each.origin.values()


class MissingTextFilter(_Filter):
    title, parameter_name = _("missing translation"), "missing"

    def choices_offered(self) -> Choices:
        return list(language_names().items())

    def test_for(self, value: str) -> Test:
        return lambda each: value not in each.text and not each.retired


class MissingTitleFilter(MissingTextFilter):
    title, parameter_name = _("missing title"), "untitled"

    def test_for(self, value: str) -> Test:
        return lambda each: value in each.text and value not in each.title and not each.retired


class StateFilter(_Filter):
    title, parameter_name = _("state"), "state"

    def choices_offered(self) -> Choices:
        return [
            ("unpublished", _("not published yet")),
            ("review", _("awaits review")),
            ("retired", _("retired")),
        ]

    def test_for(self, value: str) -> Test:
        if value == "unpublished":
            paths = {change.path for change in unpublished_changes()}
            return lambda each: f"types/{each.key}" in paths
        return lambda each: each.retired if value == "retired" else each.awaits_review
