"""Published editions: what each changed, and going back to one."""

from datetime import datetime

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bcs.catalogue._sentences import rewordings
from bcs.catalogue.admin.change_display import shown_changes
from bcs.catalogue.admin.pages import PageAdmin
from bcs.catalogue.comparing import compare
from bcs.catalogue.drafting import draft_document, restored
from bcs.catalogue.editions import current_edition
from bcs.catalogue.models import Edition


class EditionAdmin(PageAdmin[Edition]):
    list_display = ("number", "state", "effective_at", "published_by", "note")
    list_per_page = 30

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.changelist_view, "changelist"),
            self.route("<int:number>/", self.edition_view, "change"),
            self.route("<int:number>/restore/", self.restore_view, "restore"),
        ]

    def changelist_view(
        self, request: HttpRequest, extra_context: dict[str, object] | None = None
    ) -> HttpResponse:
        return super().changelist_view(request, {"title": gettext("Editions")})

    @admin.display(description=_("state"))
    def state(self, edition: Edition) -> str:
        if edition.number == current_edition().edition:
            return gettext("in force")
        is_coming = current_edition(edition.effective_at).edition == edition.number
        is_later = edition.number > current_edition().edition
        return gettext("still to come") if is_coming and is_later else gettext("replaced")

    def edition_view(self, request: HttpRequest, number: int) -> HttpResponse:
        edition = get_object_or_404(Edition, number=number)
        previous = Edition.objects.filter(number__lt=number).first()
        before, after = (previous or edition).read(), edition.read()
        changes = compare(before, after)
        return self.page(
            request,
            "edition",
            gettext("Edition %(number)s") % {"number": number},
            edition=edition,
            state=self.state(edition),
            previous=previous,
            changes=shown_changes(changes, edition.authors, rewordings(changes, before, after)),
            approvals=[
                each | {"at": datetime.fromisoformat(each["at"])} for each in edition.approvals
            ],
        )

    def restore_view(self, request: HttpRequest, number: int) -> HttpResponse:
        edition = get_object_or_404(Edition, number=number)
        return self.propose(request, draft_document(), restored(edition))
