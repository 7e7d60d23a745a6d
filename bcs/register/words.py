"""Entries, runs and restrictions in the reader's language."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from bcs.journal.describing import describe
from bcs.journal.models import Entry, Kind
from bcs.network.models import Link
from bcs.register.restrictions import Restriction
from bcs.register.runs import Run
from bcs.rules import Act
from bcs.rules.values import WORK_VEHICLE

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# What is noted of a step that has no column of its own.
STEP_LABELS: Mapping[str, "StrOrPromise"] = {
    Act.WAIT: gettext_lazy("told to wait"),
    Act.WAIT_SHUNTING: gettext_lazy("told to wait"),
    Act.WITHDRAW: gettext_lazy("request withdrawn"),
    Act.WITHDRAW_SHUNTING: gettext_lazy("request withdrawn"),
    Act.REVOKE: gettext_lazy("permission revoked"),
    Act.RUNNING_SIGNAL_CANCELLED: gettext_lazy("running signal cancelled"),
    Act.EXPECTED_DEPARTURE: gettext_lazy("departure announced"),
    Act.DEPARTED: gettext_lazy("departure reported again"),
    Act.ARRIVED: gettext_lazy("arrival reported"),
    Act.BLOCK_CLEAR: gettext_lazy("arrival reported"),
    Act.SHUNTING_ENDED: gettext_lazy("end reported"),
    Act.NOT_ARRIVED: gettext_lazy("not yet arrived"),
    Act.SET_BACK: gettext_lazy("set back"),
    Act.BANKER_RETURNED: gettext_lazy("banker returned"),
    Act.READ_BACK: gettext_lazy("read back"),
    Kind.PROPOSAL_ANSWER: gettext_lazy("state corrected"),
}


def station_name(link: Link, slug: str) -> str:
    return link.station(slug).place.name_in(get_language() or "")


def texts_of(entry: Entry) -> Mapping[str, str]:
    """By language. Entries of other kinds than messages may have them too."""
    texts = entry.data.get("text")
    return texts if isinstance(texts, dict) else {}


def sentence(link: Link, entry: Entry) -> str:
    """One line that says what an entry is."""
    if entry.kind != Kind.MESSAGE:
        return describe(entry.to_json(link), link)
    texts = texts_of(entry)
    preferred = (code for code in (get_language() or "", *link.languages, *texts) if code in texts)
    return texts[next(preferred)]


def route(link: Link, run: Run) -> str:
    origin = station_name(link, run.origin)
    if run.is_trip or not run.train:
        return _("%(station)s to km %(km)s and back") % {"station": origin, "km": run.value("km")}
    return f"{origin} → {station_name(link, link.neighbour_of(run.origin).slug)}"


def traits(run: Run) -> Iterator[str]:
    if run.value("vehicle") == WORK_VEHICLE:
        yield _("work vehicle")
    if run.has_banker:
        yield _("with banker")
    if run.is_past_border:
        yield _("past the border")
    if run.step({Act.RUNNING_SIGNAL}):
        yield _("by running signal")
    if awaited := run.value("after_train"):
        yield _("after train %(train)s") % {"train": awaited}


def progress(run: Run) -> str:
    """Where an unfinished run stands."""
    if run.is_finished:
        return ""
    if not run.is_open:
        return _("no end recorded")
    if run.ending:
        return _("banker still out")
    if run.on_line_since:
        return _("on the line")
    return _("not yet departed") if run.grant else _("not yet granted")


def restriction_title(restriction: Restriction) -> str:
    values = restriction.begun.values
    if not restriction.is_closure:
        parts = [_("Slow order: %(speed)s km/h from km %(km_from)s to km %(km_to)s") % values]
    elif restriction.begun.act == Act.PLANNED_CLOSURE:
        parts = [_("Planned closure under order %(order)s") % values]
    elif "track" in values:
        parts = [_("Closure")]
    else:
        parts = [_("Unplanned closure")]
    if "track" in values:
        parts.append(_("track %(track)s") % values)
    return ", ".join(parts)


def how_it_ended(restriction: Restriction) -> str:
    match restriction.ended and restriction.ended.act:
        case None:
            return _("still in force")
        case Kind.PROPOSAL_ANSWER:
            return _("ended by a correction")
        case Act.SLOW_ORDER_LIFTED:
            return _("lifted")
    return _("lifted") if restriction.is_closure else _("announced anew")
