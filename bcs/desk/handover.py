"""The page on which a desk changes hands."""

from collections.abc import Iterable
from datetime import datetime

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from bcs.core.errors import Rejected
from bcs.journal.as_json import (
    AffectedTrainJson,
    LinkStateJson,
    MessageJson,
    OpenEntryJson,
    PassingJson,
    PlaceJson,
    PlannedTrainJson,
    PlanRestrictionJson,
    SectionJson,
)
from bcs.journal.duty import leave_duty, take_duty
from bcs.journal.reading import head_of
from bcs.network.access import operator_of, readable_links
from bcs.network.models import Link, Operator
from bcs.rules import Act, Bearing
from bcs.rules.reminding import left_open
from bcs.rules.subjects import SAME_RUN
from bcs.timetable._advice import link_state
from bcs.ui.headlines import HEADLINE_WORDS


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def duty(request: HttpRequest) -> HttpResponse:
    operator = operator_of(request)
    links = list(readable_links(operator))
    if not (operator.desk and links):
        raise Rejected(403, "no_desk", _("Your account has no desk."))
    if request.method == "POST":
        try:
            _change_hands(request, operator, links)
        except Rejected as rejected:
            messages.error(request, rejected.detail)
            return redirect("desk:duty")
        return redirect("desk:home")
    states = [link_state(link, operator) for link in links]
    context = {
        "states": list(map(_handed_over, links, states)),
        "holder": states[0]["duty"][operator.desk],
        "holds_desk": states[0]["holds_desk"],
        "has_something_open": _has_something_open(links),
    }
    return render(request, "desk/duty.html", context)


def _change_hands(request: HttpRequest, operator: Operator, links: list[Link]) -> None:
    if request.POST.get("change") == "leave":
        if _has_something_open(links) and not request.POST.get("anyway"):
            detail = _("Something is still open. Confirm that you leave the desk all the same.")
            raise Rejected(409, "left_open", detail)
        leave_duty(operator)
        return
    form = forms.Form(request.POST)
    form.fields["read"] = forms.BooleanField()
    form.fields |= {
        f"seen-{link.slug}": forms.IntegerField(min_value=0, max_value=2**53) for link in links
    }
    if not form.is_valid():
        raise Rejected(422, "not_read", _("Confirm that you have read what is open and in force."))
    take_duty(operator, {link.slug: form.cleaned_data[f"seen-{link.slug}"] for link in links})


def _has_something_open(links: list[Link]) -> bool:
    return any(left_open(head_of(link).read_state()) for link in links)


def _handed_over(link: Link, state: LinkStateJson) -> dict[str, object]:
    is_open = {
        each["seq"]: each
        for each in state["open"]
        if each["bearing"] != Bearing.SETTLED or _is_of_a_coming_run(each, state["now"])
    }
    waiting = {each["seq"]: each for each in state["waiting"]}
    calls = {each.seq for each in head_of(link).read_state().calls}
    shown = [
        _shown(link, waiting.get(seq) or is_open[seq], is_open.get(seq), seq in waiting, calls)
        for seq in sorted(is_open.keys() | waiting.keys())
    ]
    return {
        **state,
        "name": str(link),
        "headline_words": state["headline"] and HEADLINE_WORDS[state["headline"]],
        "parts": _parts(state["passing"]) if "passing" in state else [],
        "entries": sorted(shown, key=lambda entry: not entry["is_alarm"]),
        **_from_the_plan(state),
    }


def _parts(passing: PassingJson) -> list[dict[str, object]]:
    first, last = passing["sections"]
    parts: list[SectionJson | PlaceJson] = [first, *passing["places"], last]
    return [{**each, "words": HEADLINE_WORDS[each["headline"]]} for each in parts]


def _from_the_plan(state: LinkStateJson) -> dict[str, object]:
    """The work to come, and each train that is not simply running to plan."""
    plan = state.get("plan")
    if plan is None:
        return {}
    today = state["now"][:10]

    def listed(restriction: PlanRestrictionJson) -> dict[str, object]:
        return {**restriction, "trains": _timed(restriction["trains"], today)}

    return {
        "stopping": [listed(each) for each in plan["stopping"] if each["trains"]],
        "coming": [listed(each) for each in plan["coming"]],
        "changed_trains": [
            {**each, "name": _timed([each], today)} for each in plan["trains"] if _is_changed(each)
        ],
        "missed": _timed(plan["missed"], today),
    }


def _timed(trains: Iterable[AffectedTrainJson | PlannedTrainJson], day: str) -> str:
    """A day is named only where it begins."""
    names = []
    for train in trains:
        name = train["train"]
        if moment := train["departs"]:
            name += f"\xa0({moment[11:16] if moment[:10] == day else _to_the_minute(moment)})"
            day = moment[:10]
        names.append(name)
    return ", ".join(names)


def _is_changed(train: PlannedTrainJson) -> bool:
    is_late = train["delay"] or train["overdue_minutes"]
    return bool(is_late or train["is_extra"] or train["notes"] or train["status"] == "cancelled")


def _is_of_a_coming_run(entry: OpenEntryJson, now: str) -> bool:
    """A check-in or a ready report, which the relief will rely on."""
    age = datetime.fromisoformat(now) - datetime.fromisoformat(entry["happened_at"])
    return "direction" in entry and age < SAME_RUN


def _shown(
    link: Link,
    entry: OpenEntryJson | MessageJson,
    opened: OpenEntryJson | None,
    is_waiting: bool,
    calls: set[int],
) -> dict[str, object]:
    return {
        **(opened or {}),
        **entry,
        "is_waiting": is_waiting,
        "is_call": entry["seq"] in calls,
        "station": link.station(entry["from"]),
        "time": _to_the_minute(entry["happened_at"]),
        "begins": _to_the_minute((opened and opened["begins_at"]) or ""),
        "is_alarm": (opened and opened["hazard"]) or entry.get("act") == Act.EMERGENCY,
    }


def _to_the_minute(moment: str) -> str:
    return moment[:16].replace("T", " ")
