"""The editor's decision on each row of a railway's own table."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from bcs.catalogue.admin.rows import WordingField
from bcs.catalogue.comparing import Difference
from bcs.catalogue.documents import DOTTED_BLANK
from bcs.catalogue.exchange.adopting import Candidate, Decision, Proposal
from bcs.catalogue.vocabulary import ACT_NAMES, label
from bcs.network.admin_base import gathered

_REWORD, _NOTICE, _SKIP = "reword", "notice", "skip"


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
            for candidate in proposal.candidates[:1]:
                for code, alignment in candidate.alignments.items():
                    if not alignment.is_same:
                        self.fields[f"row{index}_{code}"] = WordingField(
                            label=_("The file's words with our fields (%(code)s)") % {"code": code},
                            initial=alignment.text,
                            required=False,
                            widget=forms.Textarea({"lang": code, "rows": 3}),
                        )

    def clean(self) -> None:
        for name, choice in list(self.cleaned_data.items()):
            for code, text in gathered(self.cleaned_data, f"{name}_").items():
                if choice == _REWORD and DOTTED_BLANK.search(text):
                    detail = _("A dotted blank is left. Put a field in its place.")
                    self.add_error(f"{name}_{code}", detail)

    def rows(self) -> Iterator[dict[str, object]]:
        for index, proposal in enumerate(self.proposals):
            yield {
                "proposal": proposal,
                "choice": self[f"row{index}"],
                "texts": [self[name] for name in self.fields if name.startswith(f"row{index}_")],
                "candidates": [
                    (each.row["number"], list(_compared(each, is_first=rank == 0)))
                    for rank, each in enumerate(_suggested(proposal))
                ],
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


def _compared(
    candidate: Candidate, *, is_first: bool
) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Our wording; in the likeliest type, with the file's differences marked."""
    for code, alignment in candidate.alignments.items():
        ours = candidate.row["text"].get(code, "")
        yield code, Difference(code, ours, alignment.text if is_first else ours).words


def _choices(proposal: Proposal) -> Iterator[tuple[str, str]]:
    for rank, candidate in enumerate(_suggested(proposal)):
        row = candidate.row
        words = {"number": row["number"], "act": label(ACT_NAMES, row.get("act", "notice"))}
        yield f"type:{row['key']}", _("It is our %(number)s (%(act)s); keep our words") % words
        if rank == 0 and not candidate.is_same:
            yield _REWORD, _("It is our %(number)s (%(act)s); take the file's words") % words
    yield _NOTICE, _("A new notice that awaits review")
    yield _SKIP, _("Leave this row out")
