"""The list of message types, and the page that edits one."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Case, QuerySet, When
from django.db.models.functions import Length
from django.http import HttpRequest, JsonResponse
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from bcs.catalogue.admin import filters
from bcs.catalogue.admin.change_display import language_names
from bcs.catalogue.admin.rows import RowAdmin
from bcs.catalogue.admin.type_form import (
    FieldListWidget,
    MessageTypeForm,
    field_library,
    type_fields,
)
from bcs.catalogue.drafting import editing
from bcs.catalogue.editions import edition_numbered, latest_edition
from bcs.catalogue.exchange.headers import fold
from bcs.catalogue.models import MessageType
from bcs.catalogue.origins import APPROVED
from bcs.catalogue.phonograms import MESSAGES, Phonogram
from bcs.catalogue.previewing import preview
from bcs.catalogue.vocabulary import ACT_NAMES, BOOKS, label
from bcs.network.access import operator_of
from bcs.phrasing import APPROVED_ORIGINS, BadSyntax, Field, render_blank

_LISTED_LENGTH = 90


class MessageTypeAdmin(RowAdmin[MessageType]):
    form = MessageTypeForm
    change_form_template = "catalogue/type_form.html"
    change_list_template = "catalogue/row_list.html"
    list_filter = (
        filters.StateFilter,
        filters.BookFilter,
        filters.GroupFilter,
        filters.LinkFilter,
        filters.OriginFilter,
        filters.MissingTextFilter,
        filters.MissingTitleFilter,
    )
    list_per_page = 50
    search_fields = ("number",)
    show_facets = admin.ShowFacets.NEVER

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self.preview_view))
        return [path("preview/", view, name="catalogue_messagetype_preview"), *super().get_urls()]

    def get_ordering(self, request: HttpRequest) -> Any:
        return [
            Case(When(book=MESSAGES, then=0), default=1).asc(),
            "book",
            Length("number").asc(),
            "number",
        ]

    def get_list_display(self, request: HttpRequest) -> Any:
        fields = [Field.from_json(row) for row in field_library().values()]
        texts = [_text_column(code, name, fields) for code, name in language_names().items()]
        return ["number", *texts, "use"]

    @admin.display(description=_("meaning"))
    def use(self, obj: MessageType) -> str:
        state = _("retired") if obj.retired else _("awaits review") if obj.awaits_review else ""
        use = label(ACT_NAMES, obj.act) if obj.book == MESSAGES else label(BOOKS, obj.book)
        return format_html('{} <span class="tag">{}</span>', use, state) if state else use

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[MessageType], search_term: str
    ) -> tuple[QuerySet[MessageType], bool]:
        """Every word, in any language, with or without its accents."""

        def matches(each: MessageType) -> bool:
            words = [*each.text.values(), *each.title.values(), *each.search.values()]
            said = fold(" ".join([each.number, each.key, each.source, *words]))
            return all(word in said for word in fold(search_term).split())

        return (filters.those(queryset, matches) if search_term else queryset), False

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        actions: dict[str, Any] = {}
        for code, name in language_names().items() if self.has_change_permission(request) else ():
            title = gettext("Mark as approved by the railway: %(language)s") % {"language": name}
            action = f"approve_{code}"
            actions[action] = (partial(_approve, code), action, title.replace("%", "%%"))
        return actions | super().get_actions(request)

    def spread_fields(self, obj: MessageType | None) -> dict[str, forms.Field]:
        return type_fields(obj)

    def get_form(
        self,
        request: HttpRequest,
        obj: MessageType | None = None,
        change: bool = False,
        **kwargs: Any,
    ) -> Any:
        # The template lays out the number, the texts and the fields by itself.
        kwargs["fields"] = ["number", *self.get_fields(request, obj)]
        return super().get_form(request, obj, change, **kwargs)

    def get_fields(self, request: HttpRequest, obj: MessageType | None = None) -> Any:
        review = ["awaits_review"] if obj and obj.awaits_review else []
        return [
            *review,
            "act",
            "variant",
            "book",
            "group",
            "rulebooks",
            "replies",
            "source",
            "retired",
        ]

    def has_delete_permission(self, request: HttpRequest, obj: MessageType | None = None) -> bool:
        """What has been published is retired instead, so that open requests can be answered."""
        latest = edition_numbered(latest_edition().number) if obj else None
        is_published = obj and latest and obj.key in latest.by_key
        return not is_published and super().has_delete_permission(request, obj)

    def preview_view(self, request: HttpRequest) -> JsonResponse:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        languages = list(language_names())
        library = {name: Field.from_json(row) for name, row in field_library().items()}
        row = FieldListWidget().value_from_datadict(request.POST, {}, "fields")
        texts = {code: request.POST.get(f"text_{code}", "").strip() for code in languages}
        row |= {
            "key": "",
            "number": "",
            "fields": [name for name in row["fields"] if name in library],
            "rulebooks": request.POST.getlist("rulebooks"),
            "text": {code: " ".join(text.split()) for code, text in texts.items() if text},
        }
        return JsonResponse(preview(Phonogram.from_row(row, library), languages))


def _text_column(code: str, name: str, fields: list[Field]) -> Callable[[MessageType], str]:
    @admin.display(description=name)
    def wording(obj: MessageType) -> str:
        title = obj.title.get(code)
        heading = format_html('<b lang="{}" class="title">{}</b> ', code, title) if title else ""
        if code not in obj.text:
            return format_html("{}—", heading)
        mark = "" if obj.origin.get(code) in APPROVED_ORIGINS else "unapproved"
        text = obj.text[code]
        with suppress(BadSyntax):  # a retired text is not checked
            text = render_blank(text, code, fields, {})
        shown = Truncator(text).chars(_LISTED_LENGTH)
        return format_html('{}<span lang="{}" class="{}">{}</span>', heading, code, mark, shown)

    return wording


def _approve(
    language: str, _admin: MessageTypeAdmin, request: HttpRequest, queryset: QuerySet[MessageType]
) -> None:
    with editing(operator_of(request).full_name):
        for each in queryset.all():
            if language in each.text and each.origin.get(language) not in APPROVED_ORIGINS:
                each.origin[language] = APPROVED
                each.save(update_fields=["origin"])
    messages.success(request, gettext("Saved in the draft, and not published yet."))
