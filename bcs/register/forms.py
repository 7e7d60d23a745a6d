"""What the register's addresses may ask for."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from bcs.core.errors import Rejected
from bcs.phrasing import train_digits
from bcs.register.search import Query

LARGEST_SEQ = 2**62


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    default_validators = [
        MinValueValidator(date(2000, 1, 1), _("Give a date between the years 2000 and 2999.")),
        MaxValueValidator(date(2999, 12, 31), _("Give a date between the years 2000 and 2999.")),
    ]


class QueryForm(forms.Form):
    def __init__(self, query: QueryDict, **defaults: Any) -> None:
        given = {name: value for name, value in query.dict().items() if value}
        super().__init__(defaults | given, label_suffix="")

    def require_valid(self) -> dict[str, Any]:
        if not self.is_valid():
            detail = " ".join(str(error) for errors in self.errors.values() for error in errors)
            raise Rejected(400, "bad_request", detail)
        return self.cleaned_data


class DayForm(QueryForm):
    day = DayField()


class GraphForm(QueryForm):
    hours = forms.IntegerField(min_value=1, max_value=24)


class DaysForm(QueryForm):
    first = DayField(label=_("First day"), required=False)
    last = DayField(label=_("Last day"), required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("The last day is before the first."))


class ExportForm(DaysForm):
    table = forms.ChoiceField(
        label=_("What to export"),
        widget=forms.RadioSelect,
        choices=[
            ("trains", _("Train register")),
            ("closures", _("Closures")),
            ("slow-orders", _("Slow orders")),
            ("faults", _("Fault book")),
            ("entries", _("Every entry of the journal")),
        ],
    )


class SearchForm(DaysForm):
    train = forms.CharField(
        label=_("Train"),
        required=False,
        max_length=20,
        validators=[RegexValidator("[1-9]", _("A train is found by its digits, such as 246."))],
    )
    number = forms.CharField(label=_("Message number"), required=False, max_length=20)
    words = forms.CharField(label=_("Words, in any language"), required=False, max_length=200)
    operator = forms.CharField(label=_("Operator"), required=False, max_length=100)
    receipts = forms.BooleanField(label=_("With deliveries and acknowledgements"), required=False)
    before = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_SEQ)

    def query(self) -> Query:
        asked = {name: value for name, value in self.cleaned_data.items() if name != "before"}
        asked["train"] = train_digits(asked["train"])
        return Query(**asked)
