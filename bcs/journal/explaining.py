"""Refusals and reminders as sentences in the active language."""

from collections.abc import Mapping
from datetime import datetime

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected
from bcs.journal.as_json import MessageJson
from bcs.journal.models import Entry
from bcs.journal.reasons import PLAN_REMINDERS, REFUSALS, REMINDERS
from bcs.network.models import Link
from bcs.rules import Act, Refusal, Reminder

_REMINDERS = {**REMINDERS, **PLAN_REMINDERS}


def rejection(link: Link, refusal: Refusal, train: str = "") -> Rejected:
    """`train` is the refused message's, which a reason such as a closure does not name."""
    detail = explain(link, refusal)
    if train and train not in refusal.params.values():
        detail = _("Train %(train)s: %(reason)s") % {"train": train, "reason": detail}
    return Rejected(409, refusal.code, detail, may_insist=refusal.may_insist)


def suggest(
    rejected: Rejected, link: Link, act: Act, values: Mapping[str, str], now: datetime
) -> None:
    """Add the message that should be sent instead, with the values that carry over."""
    fitting = (each for each in current_edition(now).in_use(link.rulebook_id) if each.act == act)
    if instead := min(fitting, key=lambda each: len(each.fields), default=None):
        fields = {name: values[name] for name in instead.signature.fields & values.keys()}
        rejected.extra["instead"] = {"type": instead.number, "fields": fields}
        rejected.detail += " " + _("Send message %(number)s instead.") % {"number": instead.number}


def explain(link: Link, subject: Refusal | Reminder) -> str:
    sentences = REFUSALS if isinstance(subject, Refusal) else _REMINDERS
    sentence = sentences[subject.code] % _readable(link, subject.params)
    citation = link.rulebook.citations.get(subject.code)
    return f"{sentence} ({citation})" if citation else sentence


def with_conflict_explained(message: Entry, link: Link) -> MessageJson:
    described = message.to_message_json(link)
    if conflict := message.conflict:
        described["conflict_detail"] = explain(link, conflict)
    return described


def _readable(link: Link, params: Mapping[str, str]) -> dict[str, str]:
    readable = dict(params)
    for name, value in params.items():
        if name == "station":
            readable[name] = link.station(value).place.name_in(get_language() or "")
            if end := link.end_names.get(value):  # a reason may mean the place or its desk
                readable[name] = f"{end} ({readable[name]})"
        elif name.endswith("time") and value:
            readable[name] = f"{datetime.fromisoformat(value).astimezone(link.tzinfo):%H:%M}"
    return readable
