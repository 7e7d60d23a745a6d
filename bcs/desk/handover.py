"""The page on which a desk changes hands."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from bcs.desk.strings import SECTION_WORDS
from bcs.journal.duty import leave_duty, take_duty
from bcs.journal.overview import overview
from bcs.network.access import operator_of, readable_links
from bcs.network.models import Link, Operator
from bcs.ui.rejections import Rejected

# Kept in the state for reminders only; nothing about them is left to do or to obey.
_SETTLED = ("last_arrivals", "last_bulletins", "expected_departures", "pre_advices")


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
    states = [_handed_over(link, operator) for link in links]
    context = {
        "states": states,
        "holder": states[0]["duty"][operator.desk],
        "holds_desk": states[0]["holds_desk"],
    }
    return render(request, "desk/duty.html", context)


def _change_hands(request: HttpRequest, operator: Operator, links: list[Link]) -> None:
    if request.POST.get("change") == "leave":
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


def _handed_over(link: Link, operator: Operator) -> dict[str, Any]:
    state = overview(link, operator)
    settled = {item["seq"] for name in _SETTLED for item in state["line"][name]}
    entries = {entry["seq"]: entry for entry in state["open"] if entry["seq"] not in settled}
    entries |= {entry["seq"]: entry | {"is_waiting": True} for entry in state["waiting"]}
    return state | {
        "name": str(link),
        "section_word": SECTION_WORDS.get(state["section"]),
        "entries": [
            entry
            | {"station": link.station(entry["from"]), "time": entry["at"][:16].replace("T", " ")}
            for _seq, entry in sorted(entries.items())
        ],
    }
