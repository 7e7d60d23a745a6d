"""One train's form. It reads each value as a table's cell is read."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bcs.network.models import Link
from bcs.timetable._describing import KINDS
from bcs.timetable._reading import BadValue, values
from bcs.timetable._schedule import Schedule


class ValueField(forms.CharField):
    def __init__(
        self, read: Callable[[str], Any], write: Callable[[Any], str] = str, **options: Any
    ) -> None:
        super().__init__(**options)
        self.read, self.write = read, write
        self.stored: Any = None

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else self.write(value)

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        if text and text == self.prepare_value(self.stored):  # a feed allows more than a table
            return self.stored
        try:
            return self.read(text)
        except BadValue as error:
            raise forms.ValidationError(str(error)) from None


def day_field(label: Any) -> ValueField:
    return ValueField(
        lambda text: values.read_date(text) if text else None,
        label=label,
        required=False,
        widget=forms.TextInput({"type": "date"}),
    )


def _time_field(label: Any) -> ValueField:
    widget = forms.TextInput({"size": 8})
    return ValueField(values.read_time, values.write_time, label=label, widget=widget)


def _dates_field(label: Any, **options: Any) -> ValueField:
    options |= {"label": label, "widget": forms.Textarea({"rows": 2, "cols": 60})}
    return ValueField(values.read_dates, values.write_dates, required=False, **options)


class TrainForm(forms.Form):
    train = ValueField(values.read_train, label=_("Train"))
    origin = forms.ChoiceField(label=_("Departs from"), widget=forms.RadioSelect)
    departs = _time_field(_("Departure"))
    arrives = _time_field(_("Arrival"))
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Days of the week"),
        choices=[(day + 1, name) for day, name in WEEKDAYS_ABBR.items()],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    first = day_field(_("First day"))
    last = day_field(_("Last day"))
    also_on = _dates_field(_("Also on"), help_text=_("Such as 2026-05-01, 2026-07-01..2026-07-31"))
    not_on = _dates_field(_("Not on"))
    kind = forms.ChoiceField(
        label=_("Kind of train"), choices=[("", "—"), *KINDS.items()], required=False
    )
    remarks = ValueField(values.read_remarks, label=_("Remarks"), required=False)
    feed_zone = forms.CharField(required=False, disabled=True, widget=forms.HiddenInput)

    def __init__(self, link: Link, initial: dict[str, Any], data: Any = None) -> None:
        super().__init__(data, initial=initial)
        origin: Any = self.fields["origin"]
        origin.choices = list(link.named_ends.items())
        for name, field in self.fields.items():
            if isinstance(field, ValueField):
                field.stored = initial.get(name)
        clock = gettext("In the time zone %(zone)s. 24:30 is 00:30 on the day after a running day.")
        self.fields["departs"].help_text = clock % {"zone": initial.get("feed_zone") or link.zone}

    def clean(self) -> None:
        if self.errors:
            return
        given = self.cleaned_data
        given["weekdays"] = frozenset(given["weekdays"])
        if any(given[end] != self.initial.get(end) for end in ("departs", "arrives")):
            try:
                given["arrives"] = values.arrival_after(given["departs"], given["arrives"])
            except BadValue as error:
                self.add_error("arrives", str(error))
        if given["first"] and given["last"] and given["last"] < given["first"]:
            self.add_error("last", str(values.backward_period(given["first"], given["last"])))
        if not (given["weekdays"] or given["also_on"]):
            self.add_error("weekdays", gettext("Tick a day of the week, or give dates below."))
        if both := given["also_on"] & given["not_on"]:
            self.add_error("not_on", gettext("%(day)s is in both lists.") % {"day": min(both)})

    def schedule(self) -> Schedule:
        return Schedule(**self.cleaned_data)
