"""Refusals and reminders as sentences in the active language."""

from collections.abc import Mapping
from datetime import datetime

from django.utils.translation import get_language

from bcs.journal.reasons import REFUSALS, REMINDERS
from bcs.network.models import Link
from bcs.rules import Refusal, Reminder
from bcs.ui.rejections import Rejected


def rejection(link: Link, refusal: Refusal) -> Rejected:
    return Rejected(409, refusal.code, explain(link, refusal), may_insist=refusal.may_insist)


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
