"""Refusals and reminders as sentences in the active language."""

from collections.abc import Mapping
from datetime import datetime

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.journal.reasons import REFUSALS, REMINDERS
from bcs.network.models import Link
from bcs.rules import Refusal, Reminder
from bcs.ui.rejections import Rejected


def rejection(link: Link, refusal: Refusal, train: str = "") -> Rejected:
    """`train` is the refused message's, which a reason such as a closure does not name."""
    detail = explain(link, refusal)
    if train and train not in refusal.params.values():
        detail = _("Train %(train)s: %(reason)s") % {"train": train, "reason": detail}
    return Rejected(409, refusal.code, detail, may_insist=refusal.may_insist)


def explain(link: Link, subject: Refusal | Reminder) -> str:
    sentences = REFUSALS if isinstance(subject, Refusal) else REMINDERS
    sentence = sentences[subject.code] % _readable(link, subject.params)
    citation = link.rulebook.citations.get(subject.code)
    return f"{sentence} ({citation})" if citation else sentence


def _readable(link: Link, params: Mapping[str, str]) -> dict[str, str]:
    readable = dict(params)
    for name, value in params.items():
        if name == "station":
            readable[name] = link.station(value).place.name_in(get_language() or "")
        elif name.endswith("time") and value:
            readable[name] = f"{datetime.fromisoformat(value).astimezone(link.tzinfo):%H:%M}"
    return readable
