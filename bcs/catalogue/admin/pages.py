"""Admin pages that are neither a list nor a row's form."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.contrib import admin
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue._sentences import rewordings
from bcs.catalogue._shapes import Document
from bcs.catalogue.admin.change_display import shown_changes
from bcs.catalogue.checking import check_document
from bcs.catalogue.comparing import compare
from bcs.catalogue.documents import digest_of, publishable

Shown = TypeVar("Shown", bound=Model)
FORMATS = (("docx", "Word"), ("xlsx", "Excel"), ("csv", "CSV"), ("yaml", "YAML"))
PROPOSAL_SALT = "bcs.catalogue.proposal"


class ProposedDraft(TypedDict):
    """A document to replace the draft. The confirmation form carries it, signed."""

    document: Document
    seen: str  # the digest of the draft that the editor was shown


class PageAdmin(admin.ModelAdmin[Shown]):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Shown | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Shown | None = None) -> bool:
        return False

    def route(self, pattern: str, view: Callable[..., HttpResponse], name: str) -> URLPattern:
        def for_editors(request: HttpRequest, **kwargs: Any) -> HttpResponse:
            if not request.user.has_perm("catalogue.change_draft"):
                raise PermissionDenied
            return view(request, **kwargs)

        full_name = f"catalogue_{self.opts.model_name}_{name}"
        return path(pattern, self.admin_site.admin_view(for_editors), name=full_name)

    def page(
        self, request: HttpRequest, template: str, title: str, **context: object
    ) -> HttpResponse:
        request.current_app = self.admin_site.name
        frame = self.admin_site.each_context(request) | {"title": title, "formats": FORMATS}
        return TemplateResponse(request, f"catalogue/{template}.html", frame | context)

    def propose(
        self, request: HttpRequest, draft: Document, document: Document, notes: Sequence[str] = ()
    ) -> HttpResponse:
        """Show how a document would change the draft, and ask for confirmation."""
        changes = compare(draft, document)
        kinds = [change.kind for change in changes if change.section == "types"]
        proposal = ProposedDraft(document=document, seen=digest_of(draft))
        return self.page(
            request,
            "proposal",
            _("What will change in the draft"),
            changes=shown_changes(changes, None, rewordings(changes, draft, document)),
            notes=notes,
            findings=check_document(publishable(document)),
            added=kinds.count("added"),
            changed=len(kinds) - kinds.count("added"),
            left=len(draft["types"]) - len(kinds) + kinds.count("added"),
            proposal=signing.dumps(proposal, salt=PROPOSAL_SALT, compress=True),
        )
