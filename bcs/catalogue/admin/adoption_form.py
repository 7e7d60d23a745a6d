"""The editor's decision on each row of a railway's own table."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from bcs.catalogue.admin.rows import WordingField
from bcs.catalogue.documents import DOTTED_BLANK
from bcs.catalogue.exchange._rewording import Doubt
from bcs.catalogue.exchange.adopting import Candidate, Decision, Proposal
from bcs.catalogue.exchange.aligning import Alignment
from bcs.catalogue.vocabulary import ACT_NAMES, label
from bcs.network.admin_base import gathered

_REWORD, _NOTICE, _SKIP = "reword", "notice", "skip"
_DOUBTS = {
    Doubt.LOST_BLANK: gettext_lazy("The file has no blank for one of our fields."),
    Doubt.WHICH_BLANK: gettext_lazy("It is not clear which field belongs in which blank."),
    Doubt.UNIT: gettext_lazy("A unit or an ending beside a blank differs."),
    Doubt.OPTIONS: gettext_lazy("The file does not give the same options."),
    Doubt.BRACKETS: gettext_lazy("Words in brackets or after a slash would be sent as they are."),
    Doubt.SHAPE: gettext_lazy("An optional part or a quotation begins or ends elsewhere."),
}


class AdoptionForm(forms.Form):
    """A choice is preselected only for a row that matches one type exactly or resembles none."""

    def __init__(self, proposals: Sequence[Proposal], data: Any = None) -> None:
        super().__init__(data, use_required_attribute=False)
        self.proposals = proposals
        for index, proposal in enumerate(proposals):
            choices = list(_choices(proposal))
            self.fields[f"row{index}"] = forms.ChoiceField(
                choices=choices,
                widget=forms.RadioSelect,
                initial=choices[0][0] if proposal.is_certain or not proposal.candidates else None,
                error_messages={"required": _("Decide what this row is.")},
            )
            for code, alignment in _rewordings(proposal).items():
                self.fields[f"row{index}_{code}"] = _wording_field(code, alignment)

    def clean(self) -> None:
        for name, text in list(self.cleaned_data.items()):
            row, _mark, code = name.partition("_")
            if not code or self.cleaned_data.get(row) != _REWORD:
                continue
            if not text:
                self.add_error(name, _("The text is empty."))
            elif DOTTED_BLANK.search(text):
                self.add_error(name, _("A dotted blank is left. Put a field in its place."))

    def rows(self) -> Iterator[dict[str, object]]:
        for index, proposal in enumerate(self.proposals):
            ours = proposal.candidates[0].row["text"] if proposal.candidates else {}
            yield {
                "proposal": proposal,
                "remark": _remark(proposal),
                "choice": self[f"row{index}"],
                "texts": [
                    (self[f"row{index}_{code}"], code, ours.get(code), alignment.doubts)
                    for code, alignment in _rewordings(proposal).items()
                ],
                "candidates": _suggested(proposal),
            }

    def decisions(self) -> Iterator[Decision]:
        for index, proposal in enumerate(self.proposals):
            choice = self.cleaned_data[f"row{index}"]
            if choice == _REWORD:
                texts = gathered(self.cleaned_data, f"row{index}_")
                yield Decision(proposal.record, proposal.candidates[0].row["key"], texts)
            elif choice != _SKIP:
                yield Decision(proposal.record, choice.partition(":")[2])


def _suggested(proposal: Proposal) -> Sequence[Candidate]:
    return proposal.candidates[:1] if proposal.is_certain else proposal.candidates


def _rewordings(proposal: Proposal) -> dict[str, Alignment]:
    """By language. A misprint of the rulebook's is not offered in place of its correction."""
    return {
        code: alignment
        for candidate in proposal.candidates[:1]
        for code, alignment in candidate.alignments.items()
        if not (alignment.is_same or candidate.is_as_printed)
    }


def _wording_field(code: str, alignment: Alignment) -> forms.Field:
    if alignment.doubts:
        title = _("The file's words, without fields (%(code)s)")
        advice = [_("BCS cannot be sure where our fields go, and has placed none.")]
        advice += [str(_DOUBTS[each]) for each in alignment.doubts]
    else:
        title = _("The file's words with our fields (%(code)s)")
        advice = [_("Check that the new words suit every option.")] if alignment.has_options else []
    return WordingField(
        label=title % {"code": code},
        help_text=" ".join(advice),
        initial=alignment.text,
        required=False,
        widget=forms.Textarea({"lang": code, "rows": 4, "translate": "no"}),
    )


def _remark(proposal: Proposal) -> str:
    """Why a choice is preselected although the words differ, or is not although they agree."""
    if not proposal.candidates:
        return ""
    likeliest = proposal.candidates[0]
    if likeliest.is_recognised and not proposal.is_certain:
        return _("Another row, or another message of ours, has the same words.")
    if likeliest.is_as_printed:
        return _("The row is word for word what the rulebook prints. Our wording corrects it.")
    if likeliest.may_reverse:
        return _("A negation or a question mark differs, so this may be another message.")
    return ""


def _choices(proposal: Proposal) -> Iterator[tuple[str, str]]:
    for rank, candidate in enumerate(_suggested(proposal)):
        row = candidate.row
        words = {"number": row["number"], "act": label(ACT_NAMES, row.get("act", "notice"))}
        yield f"type:{row['key']}", _("It is our %(number)s (%(act)s); keep our words") % words
        if rank == 0 and _rewordings(proposal):
            yield _REWORD, _("It is our %(number)s (%(act)s); take the file's words") % words
    yield _NOTICE, _("A new notice that awaits review")
    yield _SKIP, _("Leave this row out")
