"""The draft's differences, its checks, the railways' approvals, and publishing."""

from datetime import datetime, timedelta

from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from bcs.catalogue.admin.change_display import shipped_titles_apart, shown_changes, shown_findings
from bcs.catalogue.admin.pages import PROPOSAL_SALT, PageAdmin, ProposedDraft
from bcs.catalogue.drafting import replace_draft
from bcs.catalogue.models import Draft
from bcs.catalogue.publishing import approve, publish, review_draft
from bcs.core.errors import Rejected
from bcs.network.access import operator_of

_FURTHEST_START = timedelta(days=731)  # beyond that, a year has been mistyped


class PublishForm(forms.Form):
    note = forms.CharField(label=_("What has changed, in a line"), max_length=200, required=False)
    effective_at = forms.DateTimeField(
        label=_("In force from"),
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}),
    )
    overtake = forms.BooleanField(required=False)
    confirmed = forms.BooleanField(required=False)

    def clean_effective_at(self) -> datetime | None:
        moment: datetime | None = self.cleaned_data["effective_at"]
        if moment and not timezone.now() < moment < timezone.now() + _FURTHEST_START:
            raise forms.ValidationError(_("Give a time in the next two years, or none for now."))
        return moment


class ReviewAdmin(PageAdmin[Draft]):
    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.review_view, "changelist"),
            self.route("take/", require_POST(self.take_view), "take"),
        ]

    def review_view(self, request: HttpRequest) -> HttpResponse:
        form = PublishForm(request.POST if "_publish" in request.POST else None)
        try:
            if response := self._act(request, form):
                return response
        except Rejected as rejection:
            messages.error(request, rejection.detail)
        review = review_draft()
        approvals = {each.railway_id: each for each in review.approvals}
        changes, titles = shipped_titles_apart(
            shown_changes(review.changes, Draft.objects.get().authors, review.rewordings)
        )
        return self.page(
            request,
            "review",
            gettext("Review and publish"),
            form=form,
            review=review,
            seen=review.digest,
            changes=changes,
            shipped_titles=titles,
            findings=shown_findings(review.findings),
            held_back=sum(bool(row.get("awaits_review")) for row in review.draft["types"]),
            approvals=[(railway, approvals.get(railway.pk)) for railway in review.approvers],
            may_approve=operator_of(request).railway in review.awaited,
            zone=timezone.get_current_timezone_name(),
        )

    def _act(self, request: HttpRequest, form: PublishForm) -> HttpResponse | None:
        editor, seen = operator_of(request), request.POST.get("seen", "")
        if "_approve" in request.POST:
            approve(editor, seen, confirmed="confirmed" in request.POST)
            return redirect("admin:catalogue_draft_changelist")
        if not form.is_valid():
            return None
        edition = publish(by=editor.full_name, seen=seen, **form.cleaned_data)
        messages.success(request, _("Edition %(number)s is published.") % {"number": edition})
        return redirect("admin:catalogue_edition_change", edition.number)

    def take_view(self, request: HttpRequest) -> HttpResponse:
        """Put a proposed document, from a file or an old edition, into the draft."""
        try:
            proposal: ProposedDraft = signing.loads(
                request.POST.get("proposal", ""), salt=PROPOSAL_SALT
            )
        except signing.BadSignature:
            raise Rejected(400, "bad_request", gettext("The request could not be read.")) from None
        try:
            by = operator_of(request).full_name
            replace_draft(proposal["document"], by=by, seen=proposal["seen"])
        except Rejected as rejection:
            messages.error(request, f"{rejection.detail} {gettext('Nothing was taken over.')}")
        else:
            messages.success(request, _("Saved in the draft, and not published yet."))
        return redirect("admin:catalogue_draft_changelist")
