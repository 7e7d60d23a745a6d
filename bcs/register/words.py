"""Entries, runs and restrictions in the reader's language."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from django.utils import timezone
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from bcs.journal.models import ClockStep, Entry, Kind
from bcs.journal.summaries import describe
from bcs.network.models import Link
from bcs.register._journey import Journey, Phase
from bcs.register.periods import clock
from bcs.register.restrictions import Restriction
from bcs.register.run import Run
from bcs.register.steps import Step
from bcs.rules import ACTS, Act, Mover, Role
from bcs.rules.values import WORK_VEHICLE
from bcs.ui._reading import reading_order

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# What is noted of a step that has no column of its own, or finds it taken.
_ROLE_LABELS: Mapping[Role | None, "StrOrPromise"] = {
    Role.ASKS: gettext_lazy("requested again"),
    Role.ALLOWS: gettext_lazy("granted again"),
    Role.ENTERS: gettext_lazy("departure reported again"),
}
STEP_LABELS: Mapping[str, "StrOrPromise"] = {
    **{act: _ROLE_LABELS[spec.role] for act, spec in ACTS.items() if spec.role in _ROLE_LABELS},
    Act.WAIT: gettext_lazy("told to wait"),
    Act.WAIT_SHUNTING: gettext_lazy("told to wait"),
    Act.WITHDRAW: gettext_lazy("request withdrawn"),
    Act.WITHDRAW_SHUNTING: gettext_lazy("request withdrawn"),
    Act.REVOKE: gettext_lazy("permission revoked"),
    Act.REVOKE_SHUNTING: gettext_lazy("permission revoked"),
    Act.NOT_DEPARTING: gettext_lazy("revocation asked for"),
    Act.RUNNING_SIGNAL_CANCELLED: gettext_lazy("running signal cancelled"),
    Act.EXPECTED_DEPARTURE: gettext_lazy("departure announced"),
    Act.ARRIVED: gettext_lazy("arrival reported"),
    Act.ASSISTANT_ARRIVED: gettext_lazy("arrival reported"),
    Act.BLOCK_CLEAR: gettext_lazy("block reported clear"),
    Act.SHUNTING_ENDED: gettext_lazy("end reported"),
    Act.NOT_ARRIVED: gettext_lazy("not yet arrived"),
    Act.SET_BACK: gettext_lazy("set back"),
    Act.BANKER_RETURNED: gettext_lazy("banker returned"),
    Act.READ_BACK: gettext_lazy("read back"),
    Act.TRAIN_STOPPED: gettext_lazy("reported standing"),
    Act.EMERGENCY: gettext_lazy("involved in an incident"),
    Act.TRAIN_FAILED: gettext_lazy("reported unable to continue"),
    Act.MOVING_AGAIN: gettext_lazy("reported moving again"),
    Act.SET_BACK_PROPOSED: gettext_lazy("setting back proposed"),
    Act.TRAIN_INCOMPLETE: gettext_lazy("may be incomplete"),
    Act.TRAIN_COMPLETE: gettext_lazy("reported complete"),
    Act.ASSISTANCE_NEEDED: gettext_lazy("assistance asked for"),
    Act.AUTHORITY: gettext_lazy("movement authority"),
    Act.ADMIT: gettext_lazy("leave to enter"),
    Act.LEAVE_TO_PASS: gettext_lazy("leave to pass"),
    Act.AUTHORITY_WITHDRAWN: gettext_lazy("withdrawal of the authority"),
    Act.STOPPED_AT_SIGNAL: gettext_lazy("at the check signal"),
    Act.ARRIVED_AT_PLACE: gettext_lazy("arrival reported"),
    Act.LEFT_PLACE: gettext_lazy("left the passing place"),
    Act.KEY_RELEASE: gettext_lazy("keys released"),
    Act.STABLED: gettext_lazy("stabled"),
    Act.RENUMBERED: gettext_lazy("renumbered"),
    Kind.PROPOSAL_ANSWER: gettext_lazy("state corrected"),
}


def station_name(link: Link, slug: str) -> str:
    """Empty for the sender of an entry that no station made."""
    return link.station(slug).place.name_in(get_language() or "") if slug else ""


def end_name(link: Link, slug: str) -> str:
    """Where that station's trains leave and arrive, which may not be where its desk is."""
    return link.end_names.get(slug) or station_name(link, slug)


def clock_step(link: Link, step: ClockStep) -> str:
    before, after = (clock(each, link.tzinfo, seconds=True) for each in (step.before, step.after))
    return _(
        "The server's clock stepped back: entry %(seq)s is dated %(after)s, "
        "but was stored after one dated %(before)s."
    ) % {"seq": step.seq, "before": before, "after": after}


def texts_of(entry: Entry) -> Mapping[str, str]:
    """By language. Entries of other kinds than messages may have them too."""
    return entry.wording["text"] if entry.wording else {}


def sentence(link: Link, entry: Entry) -> str:
    """A sentence that says what an entry is."""
    if entry.kind != Kind.MESSAGE:
        return describe(entry.to_json(link), link)
    return in_readers_language(link, texts_of(entry))


def in_readers_language(link: Link, texts: Mapping[str, str]) -> str:
    preferred = (code for code in reading_order([*link.languages, *texts]) if code in texts)
    return texts[next(preferred)]


def run_name(run: Run) -> str:
    return run.train or (_("Assistance") if run.assists else _("Shunting"))


def route(link: Link, run: Run) -> str:
    if isinstance(run, Journey):
        return _way_of(link, run)
    origin = end_name(link, run.origin)
    if run.is_trip or run.mover is Mover.SHUNTING:
        return _("%(station)s to km %(km)s and back") % {"station": origin, "km": run.value("km")}
    reached = end_name(link, run.arrival.station) if run.arrival else ""
    if run.assists:
        way = _("%(station)s → train %(train)s") % {"station": origin, "train": run.assists}
        return f"{way} → {reached}" if reached else way
    if not run.is_origin_known:
        return f"? → {reached}" if reached else _("Direction unknown")
    return f"{origin} → {reached or end_name(link, link.neighbour_of(run.origin).slug)}"


def _way_of(link: Link, journey: Journey) -> str:
    end = journey.end
    origin = end_name(link, journey.origin) if journey.is_origin_known else "?"
    goal = end.station if end and journey.arrival else journey.towards
    if end and end.act == Act.SET_BACK:
        return f"{origin} → {end_name(link, end.station)}"
    if not (goal or journey.starts_at_place):
        return _("Direction unknown")
    stops = [journey.place] if journey.starts_at_place else [origin, journey.place]
    if goal and not (end and end.act == Act.STABLED):
        stops.append(end_name(link, goal))
    return " → ".join(stops)


def step_label(run: Run, step: Step) -> str:
    if step in run.departures:
        return _("departure time corrected from")
    label = str(STEP_LABELS[step.act])
    if isinstance(run, Journey) and step.seq in run.withdrawn:
        return _("withdrawn: %(leave)s") % {"leave": label}
    if step.act == Act.REQUEST and run.request and step.seq < run.request.seq:
        return _("requested earlier")
    if step.act == Act.GRANT and not (run.grant and run.grant.seq < step.seq):
        return _("granted earlier")
    if step.act == Act.RENUMBERED:
        label = f"{label} ({step.values['train']})"
    if step.role is Role.FINDS and "km" in step.values:
        label = f"{label} (km {step.values['km']})"
    if step.puts_on_line:
        return _("found on the line: %(report)s") % {"report": label}
    return _("overruled: %(report)s") % {"report": label} if run.is_overruled(step) else label


def traits(run: Run) -> Iterator[str]:
    if run.assists:
        yield _("assisting locomotive")
    if run.has_lapsed:
        yield _("offer lapsed")
    if run.value("vehicle") == WORK_VEHICLE:
        yield _("work vehicle")
    if run.has_banker:
        yield _("with banker")
    if run.is_past_border:
        yield _("past the border")
    if run.step({Act.RUNNING_SIGNAL}):
        yield _("by running signal")
    for other in run.crosses if isinstance(run, Journey) else ():
        yield _("crosses %(train)s") % {"train": other}
    if awaited := run.value("after_train"):
        yield _("after train %(train)s") % {"train": awaited}
    if witness := run.value("witness"):
        yield _("witness: %(name)s") % {"name": witness}


def progress(run: Run) -> str:
    """Where an unfinished run stands."""
    if run.is_finished:
        return _("revocation not acknowledged") if run.is_open else ""
    if not run.is_open:
        return _("no end recorded")
    if run.ending:
        return _("banker still out")
    if isinstance(run, Journey) and run.fixes[-1].phase in (Phase.AT_PLACE, Phase.AT_SIGNAL):
        is_in = run.fixes[-1].phase is Phase.AT_PLACE
        return _("at %(place)s") % {"place": run.place} if is_in else _("at the check signal")
    if run.on_line_since:
        return _("on the line")
    return _("not yet departed") if run.grant else _("not yet granted")


def restriction_title(restriction: Restriction) -> str:
    values = restriction.begun.values
    if restriction.is_danger:
        return _("Emergency")
    if restriction.is_slow_order:
        parts = [_("Slow order: %(speed)s km/h from km %(km_from)s to km %(km_to)s") % values]
    elif restriction.begun.act == Act.PLANNED_CLOSURE:
        parts = [_("Planned closure under order %(order)s") % values]
    elif "track" in values:
        parts = [_("Closure")]
    else:
        parts = [_("Unplanned closure")]
    if "between" in values and "and" in values:
        parts.append(f"{values['between']}–{values['and']}")
    if "track" in values:
        parts.append(_("track %(track)s") % values)
    return ", ".join(parts)


def whose_to_lift(link: Link, restriction: Restriction) -> str:
    """Nothing, if that is only the station which announced it."""
    if len(restriction.owners) > 1:
        return _("to be lifted by both stations")
    others = [each for each in restriction.owners if each != restriction.begun.station]
    if not others:
        return ""
    return _("to be lifted by %(station)s") % {"station": station_name(link, others[0])}


def lifted_by_one(link: Link, step: Step) -> str:
    return _("lifted by %(station)s only") % {"station": station_name(link, step.station)}


def how_it_ended(restriction: Restriction) -> str:
    since, until = restriction.since, restriction.until
    match restriction.ended and restriction.ended.act:
        case None:
            is_coming = restriction.is_slow_order and since > timezone.now()
            return _("not yet in force") if is_coming else _("still in force")
        case Kind.PROPOSAL_ANSWER:
            return _("ended by a correction")
        case Act.DANGER_OVER:
            return _("ended")
        case Act.SLOW_ORDER_LIFTED:
            return _("lifted before it began") if until and until < since else _("lifted")
    return _("lifted") if restriction.is_closure else _("announced anew")
