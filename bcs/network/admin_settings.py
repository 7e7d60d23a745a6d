"""The rules' settings as form fields. One that is left empty is inherited."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from typing_extensions import TypedDict

from bcs.rules import Line
from bcs.rules.line import LARGEST_NUMBER, SETTINGS

PREFIX = "setting_"
LABELS = {
    "has_track": _("The stations share a track"),
    "block": _("The line has block equipment"),
    "block_restored_by_reporter": _("Only who reported a block failure may end it"),
    "conditional_acceptance": _("Trains may be accepted conditionally"),
    "opposing_move_protection": _("Opposing moves are protected by equipment"),
    "read_back": _("Arrival reports are read back"),
    "expected_departure": _("The expected departure is reported"),
    "running_signal": _("Trains run on running signals"),
    "check_in": _("Drivers check in before a permission"),
    "train_ready": _("Trains are reported ready"),
    "starting_places": _("Only trains that check in from these places are reported ready"),
    "witness": _("A permission by voice needs a witness"),
    "witnesses": _("Only these may be the witness"),
    "open_requests": _("Most requests open at once"),
    "request_lead_minutes": _("Earliest request before departure (min)"),
    "permission_unused_minutes": _("Remind of an unused permission after (min)"),
    "running_signal_lead_minutes": _("Latest running signal before departure (min)"),
    "running_signal_valid_minutes": _("A running signal is valid for (min)"),
    "pre_advice_lead_minutes": _("Latest pre-advice before departure (min)"),
    "advice_valid_minutes": _("An advice is valid for (min)"),
    "future_report_minutes": _("A reported time may lie ahead by (min)"),
    "running_minutes": _("Running time (min)"),
    "overdue_minutes": _("A train is overdue after a further (min)"),
    "undelivered_seconds": _("Warn of an undelivered message after (s)"),
    "unacknowledged_seconds": _("Warn of an unacknowledged message after (s)"),
    "bulletin_hours": _("Hours of the traffic bulletin"),
    "bulletin_early_minutes": _("A bulletin may come early by (min)"),
    "delay_passenger_minutes": _("Report a passenger train's delay from (min)"),
    "delay_freight_minutes": _("Report a freight train's delay from (min)"),
    "delay_increase_minutes": _("Report again when a delay grows by (min)"),
    "delay_decrease_minutes": _("Report again when a delay shrinks by (min)"),
    "closures_in_red": _("Closures are entered in red"),
    "line_speed": _("Line speed (km/h)"),
    "longest_train_metres": _("Longest train (m)"),
    "reach": _("From each station to the border"),
    "places": _("Passing place"),
    "controller": _("Station that controls the passing place"),
    "end_names": _("Names of the link's ends"),
    "register_columns": _("Column numbers of the train register"),
}
# These describe the line itself. They come from its fixture, and the forms leave them as they are.
LAYOUT = ("places", "controller", "end_names", "register_columns")
_DEFAULTS = Line.build(("a", "b"), "UTC", {})


class _FieldOptions(TypedDict):
    label: StrOrPromise
    required: bool
    initial: object


class HoursField(forms.CharField):
    """`6, 12, 18`, or `-` for none at all."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) or "-" if isinstance(value, list | tuple) else value

    def clean(self, value: Any) -> tuple[int, ...] | None:
        text = super().clean(value)
        hours = [] if text == "-" else text.replace(",", " ").split()
        if not all(hour.isdecimal() and len(hour) < 3 and int(hour) <= 24 for hour in hours):
            raise forms.ValidationError(gettext("Write hours such as 6, 12, 18, or - for none."))
        return tuple(map(int, hours)) if text else None


class NamesField(forms.CharField):
    """Names with commas between them, or `-` for none at all."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) or "-" if isinstance(value, list | tuple) else value

    def clean(self, value: Any) -> tuple[str, ...] | None:
        text = super().clean(value)
        names = [] if text == "-" else [name.strip() for name in text.split(",")]
        return tuple(filter(None, names)) if text else None


def setting_fields(
    own: Mapping[str, object], inherited: Mapping[str, object]
) -> dict[str, forms.Field]:
    return {
        PREFIX + name: _field(name, own.get(name), inherited.get(name, getattr(_DEFAULTS, name)))
        for name in SETTINGS
        if name not in ("reach", *LAYOUT)
    }


def explain(error: ValueError) -> str:
    """`Line.build` names the setting in English; say it in the user's words."""
    name = str(error).partition(":")[0]
    if name == "reach":
        return gettext("Give each station two different positions, such as 68.304 and 69.178.")
    return gettext("“%(name)s” does not fit the other settings.") % {"name": LABELS.get(name, name)}


def _field(name: str, initial: object, inherited: object) -> forms.Field:
    options: _FieldOptions = {
        "label": LABELS.get(name, name.replace("_", " ")),
        "required": False,
        "initial": initial,
    }
    if isinstance(inherited, bool):
        yes, no = gettext("yes"), gettext("no")
        usual = gettext("as usual: %(value)s") % {"value": yes if inherited else no}
        choices = [("", usual), ("True", yes), ("False", no)]
        return forms.NullBooleanField(widget=forms.Select(choices=choices), **options)
    field: forms.Field
    if name in ("starting_places", "witnesses"):
        field = NamesField(**options)
    elif isinstance(inherited, list | tuple):
        field = HoursField(**options)
    else:
        field = forms.IntegerField(min_value=0, max_value=LARGEST_NUMBER, **options)
    field.widget.attrs["placeholder"] = "" if inherited is None else field.prepare_value(inherited)
    return field
