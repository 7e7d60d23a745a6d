"""From the draft to an edition: checks, the railways' approvals, and the time it takes effect."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.catalogue._sentences import Rewording, rewordings
from bcs.catalogue._shapes import Document, TypeRow
from bcs.catalogue.checking import Finding, check_document
from bcs.catalogue.comparing import Change, compare
from bcs.catalogue.documents import digest_of, document_of, fields_of, publishable, types_of
from bcs.catalogue.drafting import draft_document, lock_draft, require_unchanged, write_rows
from bcs.catalogue.editions import current_edition, latest_edition, store_edition
from bcs.catalogue.models import Approval, Draft, Edition
from bcs.catalogue.origins import APPROVED, wording
from bcs.core.errors import Rejected
from bcs.network.models import Link, Operator, Railway
from bcs.phrasing import APPROVED_ORIGINS

SHIPPED_BY = "BCS"  # the author of what a release or a border file brings
_FINDINGS_NAMED = 5


@dataclass(frozen=True)
class Review:
    """A draft compared with the latest edition."""

    draft: Document
    latest: Edition

    @cached_property
    def previous(self) -> Document:
        return self.latest.read()

    @cached_property
    def changes(self) -> list[Change]:
        return compare(self.previous, publishable(self.draft))

    @cached_property
    def rewordings(self) -> dict[str, Rewording]:
        return rewordings(self.changes, self.previous, publishable(self.draft))

    @cached_property
    def one_sided(self) -> list[Rewording]:
        """What changes in some languages but not in all those of its links.

        A release's own corrections are left out: an editor's would be overlooked among them.
        """
        authors = Draft.objects.get().authors
        edited = {
            change.path
            for change in self.changes
            for each in change.differences
            if each.aspect.startswith(("text.", "label.", "options."))
            if authors.get(change.path, {}).get(each.aspect) != SHIPPED_BY
        }
        return [
            each
            for path, each in self.rewordings.items()
            if each.left_behind and edited & {path, *(f"fields/{name}" for name in each.through)}
        ]

    @cached_property
    def digest(self) -> str:
        """Of all that decides what a reviewer is shown."""
        links = Link.objects.values_list("rulebook", "languages")
        spoken = sorted({(rulebook, code) for rulebook, codes in links for code in codes})
        return digest_of([self.draft, self.latest.digest, spoken])

    @cached_property
    def approvals(self) -> list[Approval]:
        """Those that were given for exactly this."""
        return list(Approval.objects.filter(digest=self.digest).order_by("at"))

    @cached_property
    def findings(self) -> list[Finding]:
        return check_document(publishable(self.draft), self.previous)

    @cached_property
    def approvers(self) -> list[Railway]:
        """The railways that must approve. With none, one editor is enough."""
        rows: list[TypeRow] = []
        for change in self.changes:
            if change.section == "types":
                rows += [row for row in (change.before, change.after) if row]
            else:
                rows += [row for row in self.draft["types"] if change.key in row.get("fields", ())]
        return self._approvers_of(rows)

    @cached_property
    def awaited(self) -> list[Railway]:
        given = {each.railway_id for each in self.approvals}
        return [railway for railway in self.approvers if railway.pk not in given]

    @property
    def overtakes(self) -> bool:
        """Whether the latest edition, whose changes the draft includes, is not in force yet."""
        return self.latest.number != current_edition().edition

    def with_approved_texts(self) -> Document:
        """The draft, with each changed text marked as approved if a railway must approve it."""
        fields, types = fields_of(self.draft), types_of(self.draft)
        old_fields, old_types = fields_of(self.previous), types_of(self.previous)
        for row in publishable(self.draft)["types"]:
            old, origins = old_types.get(row["key"], {}), row.get("origin", {})
            approved = {
                language: APPROVED
                for language in row["text"]
                if origins.get(language) not in APPROVED_ORIGINS
                and wording(row, language, fields) != wording(old, language, old_fields)
            }
            if approved and self._approvers_of([row]):
                types[row["key"]] = row | {"origin": origins | approved}
        return document_of(fields, types)

    @cached_property
    def _approving_by_rulebook(self) -> list[tuple[str, Railway]]:
        links = Link.objects.select_related("station_a__railway", "station_b__railway")
        return [
            (link.rulebook_id, station.railway)
            for link in links
            for station in (link.station_a, link.station_b)
            if station.railway.must_approve
        ]

    def _approvers_of(self, rows: Iterable[TypeRow]) -> list[Railway]:
        scopes = {tuple(row.get("rulebooks", ())) for row in rows}
        concerned = {
            railway
            for rulebook, railway in self._approving_by_rulebook
            if any(not scope or rulebook in scope for scope in scopes)
        }
        return sorted(concerned, key=str)


def review_draft() -> Review:
    return Review(draft_document(), latest_edition())


@transaction.atomic
def approve(editor: Operator, seen: str, confirmed: bool = True) -> None:
    """`seen` and `confirmed` are as for `publish`."""
    lock_draft()
    review = _review_as_seen(seen)
    require_sound(review.findings)
    if editor.railway not in review.awaited:
        detail = _("Your account is not an editor of a railway whose approval is awaited.")
        raise Rejected(403, "not_an_approver", detail)
    if any(each.username == editor.username for each in review.approvals):
        raise Rejected(403, "approved_already", _("One person cannot approve for two railways."))
    _require_confirmed(review, confirmed)
    Approval(
        railway=editor.railway,
        username=editor.username,
        by=editor.full_name,
        at=timezone.now(),
        digest=review.digest,
    ).save()


@transaction.atomic
def publish(
    *,
    by: str,
    note: str = "",
    effective_at: datetime | None = None,
    seen: str | None = None,
    overtake: bool = False,
    confirmed: bool = True,
) -> Edition:
    """`seen` is the digest of the review, or of the draft, that the caller looked at.

    A caller that acts for a person passes whether they `confirmed` the changes in
    `Review.one_sided`. A program that does not pass it answers for them itself.
    """
    draft = lock_draft()
    review = _review_as_seen(seen)
    if not review.changes:
        raise Rejected(409, "nothing_to_publish", _("The draft has no changes to publish."))
    require_sound(review.findings)
    if review.awaited:
        detail = _("Approval is still awaited from: %(railways)s.")
        names = ", ".join(map(str, review.awaited))
        raise Rejected(409, "approval_awaited", detail % {"railways": names})
    _require_confirmed(review, confirmed)
    starts = effective_at or timezone.now()
    if review.overtakes and starts < review.latest.effective_at and not overtake:
        detail = _(
            "Edition %(number)s is not in force yet. Publishing for an earlier time replaces it, "
            "and brings forward those of its changes that are still in the draft."
        )
        raise Rejected(409, "edition_pending", detail % {"number": review.latest.number})

    document = review.with_approved_texts()
    write_rows(document)
    approvals = [each for each in review.approvals if each.railway in review.approvers]
    edition = store_edition(
        publishable(document),
        by=by,
        note=note,
        effective_at=effective_at,
        authors={each.path: draft.authors.pop(each.path, {}) for each in review.changes},
        approvals=[
            {"railway": each.railway.name, "by": each.by, "at": each.at.isoformat()}
            for each in approvals
        ],
    )
    draft.save(update_fields=["authors"])
    Approval.objects.all().delete()
    return edition


def _review_as_seen(seen: str | None) -> Review:
    review = review_draft()
    if seen is not None and seen != review.digest:
        require_unchanged(seen)
    return review


def _require_confirmed(review: Review, confirmed: bool) -> None:
    if not confirmed and review.one_sided:
        detail = _(
            "These change in some languages only: %(numbers)s. Correct the other languages, or "
            "confirm that all of them still say the same."
        )
        numbers = ", ".join(each.name for each in review.one_sided)
        raise Rejected(409, "languages_differ", detail % {"numbers": numbers})


def require_sound(findings: list[Finding]) -> None:
    if findings:
        named = " ".join(map(str, findings[:_FINDINGS_NAMED]))
        detail = _("The catalogue does not pass its checks. %(findings)s") % {"findings": named}
        raise Rejected(422, "catalogue_unsound", detail)
