"""Stations, links, languages and accounts in the admin."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import Group
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from bcs.network import admin_forms
from bcs.network._admin_accounts import OperatorAdmin as OperatorAdmin
from bcs.network._admin_accounts import TokenAdmin as TokenAdmin
from bcs.network._admin_scope import ScopedAdmin, confinement
from bcs.network._admin_stale import SharedAdmin
from bcs.network._changing import Author, changed_by
from bcs.network.access import operator_of
from bcs.network.admin_base import Edited, SpreadAdmin
from bcs.network.admin_settings import LABELS, setting_fields
from bcs.network.hooks import CITABLE, citation_label
from bcs.network.models import Language, Link, PhoneNumber, Railway, Rulebook, Station

admin.site.site_header = admin.site.site_title = "BCS"
admin.site.enable_nav_sidebar = False  # four languages side by side need the width
admin.site.index_title = _("Administration")
admin.site.unregister(Group)  # a role says what an account may do

_SETTINGS = _("Settings; an empty one keeps its usual value")


class _PartOfLinkAdmin(SpreadAdmin[Edited]):
    def save_model(self, request: HttpRequest, obj: Edited, form: Any, change: bool) -> None:
        user = operator_of(request)
        with changed_by(Author(user.username, user.full_name)):
            super().save_model(request, obj, form, change)


@admin.register(Language)
class LanguageAdmin(SpreadAdmin[Language]):
    form = admin_forms.LanguageForm
    fields = list_display = ("code", "name")
    fixed_once_saved = ("code",)

    def has_delete_permission(self, request: HttpRequest, obj: Language | None = None) -> bool:
        is_spoken = obj and any(obj.code in link.languages for link in Link.objects.all())
        return not is_spoken and super().has_delete_permission(request, obj)


@admin.register(Railway)
class RailwayAdmin(SharedAdmin[Railway], ScopedAdmin[Railway], _PartOfLinkAdmin[Railway]):
    form = admin_forms.RailwayForm
    fields = list_display = (
        "name",
        "slug",
        "must_approve",
        "requires_second_factor",
        "help_contact",
        "company_code",
    )
    fixed_once_saved = ("slug",)

    def get_readonly_fields(self, request: HttpRequest, obj: Railway | None = None) -> list[str]:
        if confinement(request):
            # It also guards the editors' accounts, which may be beyond an administrator's reach.
            required = ["requires_second_factor"] if obj and obj.requires_second_factor else []
            return ["name", "slug", "must_approve", *required]
        return super().get_readonly_fields(request, obj)


@admin.register(Station)
class StationAdmin(SharedAdmin[Station], ScopedAdmin[Station], _PartOfLinkAdmin[Station]):
    form = admin_forms.StationForm
    list_display = ("name", "slug", "railway", "email")
    fixed_once_saved = ("slug",)

    def spread_fields(self, obj: Station | None) -> dict[str, forms.Field]:
        names = obj.names if obj else {}
        return {
            f"name_{each.code}": forms.CharField(
                label=each.name, required=False, max_length=60, initial=names.get(each.code)
            )
            for each in Language.objects.all()
        }

    def get_fieldsets(self, request: HttpRequest, obj: Station | None = None) -> Any:
        return [
            (None, {"fields": self.list_display}),
            (
                _("Name, where a language spells it differently"),
                {"fields": [*self.spread_fields(obj)]},
            ),
            ("TAF TSI", {"fields": ["country", "location_code"]}),
        ]


@admin.register(Rulebook)
class RulebookAdmin(SharedAdmin[Rulebook], _PartOfLinkAdmin[Rulebook]):
    form = admin_forms.RulebookForm
    list_display = ("name", "slug")
    fixed_once_saved = ("slug",)

    def spread_fields(self, obj: Rulebook | None) -> dict[str, forms.Field]:
        return setting_fields(obj.settings if obj else {}, {}) | self._citation_fields(obj)

    def get_fieldsets(self, request: HttpRequest, obj: Rulebook | None = None) -> Any:
        citations = {"fields": [*self._citation_fields(obj)], "classes": ["collapse", "wordy"]}
        return [
            (None, {"fields": self.list_display}),
            (_SETTINGS, {"fields": [*setting_fields({}, {})], "classes": ["wordy"]}),
            (_("sections cited in refusals"), citations),
        ]

    def _citation_fields(self, obj: Rulebook | None) -> dict[str, forms.Field]:
        cited = obj.citations if obj else {}
        return {
            f"cite_{code}": forms.CharField(
                label=citation_label(code),
                required=False,
                max_length=60,
                initial=cited.get(code),
            )
            for code in {**CITABLE, **cited}
        }


@admin.register(Link)
class LinkAdmin(SharedAdmin[Link], _PartOfLinkAdmin[Link]):
    form = admin_forms.LinkForm
    list_display = ("slug", "station_a", "station_b", "rulebook", "spoken")

    @admin.display(description=_("languages"))
    def spoken(self, link: Link) -> str:
        return ", ".join(link.languages)

    def spread_fields(self, obj: Link | None) -> dict[str, forms.Field]:
        own, inherited = (obj.settings, obj.rulebook.settings) if obj else ({}, {})
        return admin_forms.link_fields(obj) | setting_fields(own, inherited)

    def get_fieldsets(self, request: HttpRequest, obj: Link | None = None) -> Any:
        return [
            (None, {"fields": ["slug", "station_a", "station_b", "rulebook", "zone", "nearby"]}),
            (_("languages"), {"fields": admin_forms.LANGUAGE_FIELDS}),
            (LABELS["reach"], {"fields": admin_forms.REACH_FIELDS}),
            (_SETTINGS, {"fields": [*setting_fields({}, {})], "classes": ["wordy"]}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Link | None = None) -> list[str]:
        # The journal's entries name these, and are never rewritten.
        return ["slug", "station_a", "station_b"] if obj and obj.entry_set.exists() else []

    def has_delete_permission(self, request: HttpRequest, obj: Link | None = None) -> bool:
        has_journal = obj and obj.entry_set.exists()
        return not has_journal and super().has_delete_permission(request, obj)


@admin.register(PhoneNumber)
class PhoneNumberAdmin(admin.ModelAdmin[PhoneNumber]):
    """Only for erasing. It has no search, which would put a number into the server's log."""

    list_display = fields = ("number", "link", "seq", "station", "at")
    list_filter = ("station",)
    list_select_related = ("link__station_a", "link__station_b", "station")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: PhoneNumber | None = None) -> bool:
        return False
