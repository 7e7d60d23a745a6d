"""A sentence in the active language for each entry that is not a message."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from bcs.journal._change_words import describe_change
from bcs.journal._passing import claim_in_words
from bcs.journal.as_json import EntryJson
from bcs.journal.payloads import (
    PAYLOADS,
    DutyData,
    FormSettledData,
    ProposalAnswerData,
    ProposalData,
)
from bcs.network.models import Link

Data = TypeVar("Data")
Describer = Callable[[Any, Link], str]  # given an entry's JSON, which includes its payload


def describe(entry: EntryJson, link: Link) -> str:
    """A kind that nobody describes shows its name."""
    describer = _DESCRIBERS.get(entry["kind"])
    return describer(entry, link) if describer else entry["kind"]


def describe_kind(
    kind: str, describer: Callable[[Data, Link], str], payload: type[Data] | None = None
) -> None:
    """Register a higher layer's kind of entry: how it is summarised, and what its `data` holds."""
    _DESCRIBERS[kind] = describer
    if payload:
        PAYLOADS[kind] = payload


def _duty(entry: DutyData, link: Link) -> str:
    if entry.get("withdrawn"):
        return _("%(operator)s no longer holds the desk: the account was changed.") % entry
    if entry["change"] == "left":
        return _("%(operator)s has left the desk.") % entry
    if entry["relieved"]:
        return _("%(operator)s has taken over the desk from %(relieved)s.") % entry
    return _("%(operator)s has taken the desk.") % entry


def _proposal(entry: ProposalData, link: Link) -> str:
    if whereabouts := entry.get("whereabouts"):
        trains = "; ".join(claim_in_words(link, each) for each in whereabouts)
        claim = _("Correction proposed: %(trains)s.") % {"trains": trains}
    elif entry["train"]:
        claim = _("Correction proposed: only train %(train)s from %(station)s is on the line.") % {
            "train": entry["train"],
            "station": link.end_names.get(entry["origin"]) or link.station(entry["origin"]),
        }
    else:
        claim = _("Correction proposed: the section is free.")
    lifted = _("Dangers, closures and other holds end.") if entry["lift_restrictions"] else ""
    return " ".join(filter(None, [claim, lifted, _("Reason: %(reason)s") % entry]))


def _proposal_answer(entry: ProposalAnswerData, link: Link) -> str:
    return _("Correction confirmed.") if entry["confirmed"] else _("Correction turned down.")


def _form_settled(entry: FormSettledData, link: Link) -> str:
    if entry["discarded"]:
        return _("The form of message %(type)s was discarded: it was never passed on.") % entry
    return _("The form of message %(type)s is recorded.") % entry


_DESCRIBERS: dict[str, Describer] = {
    "delivery": lambda entry, link: _("Message %(about)s delivered.") % entry,
    "acknowledgement": lambda entry, link: _("Message %(about)s acknowledged.") % entry,
    "duty": _duty,
    "proposal": _proposal,
    "proposal_answer": _proposal_answer,
    "outage": lambda entry, link: _("The desk has worked without BCS."),
    "confirmation": lambda entry, link: _("The state shown is confirmed."),
    "form_made": lambda entry, link: _("A form was made of message %(type)s.") % entry,
    "form_settled": _form_settled,
    "link_changed": describe_change,
}


def summarised(entry: EntryJson, link: Link) -> EntryJson:
    return entry if entry["kind"] == "message" else entry | {"summary": describe(entry, link)}
