"""Forms that collect their fields into the network's JSON columns, and check the result."""

from collections.abc import Iterator
from copy import copy
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from babel import Locale, UnknownLocaleError
from babel.core import get_global
from django import forms
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm
from django.utils.translation import gettext as _

from bcs.network._admin_stale import SharedForm
from bcs.network.admin_base import gathered
from bcs.network.admin_settings import LAYOUT, PREFIX, explain
from bcs.network.hooks import LINK_CHECKS
from bcs.network.models import Language, Link, Operator, Railway, Rulebook, Station

LANGUAGE_FIELDS = ("language_1", "language_2", "language_3", "language_4")
REACH_FIELDS = (("reach_a_station", "reach_a_border"), ("reach_b_station", "reach_b_border"))


class LanguageForm(forms.ModelForm[Language]):
    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"].lower()
        try:
            Locale.parse(code, sep="-")  # dates and plurals come from its data
        except (UnknownLocaleError, ValueError):
            raise forms.ValidationError(_("Use the language's ISO code, such as hr.")) from None
        return code


class RailwayForm(SharedForm[Railway]):
    pass


class StationForm(SharedForm[Station]):
    is_for_one_railway = False

    def clean_country(self) -> str:
        code: str = self.cleaned_data["country"].upper()
        # Babel also has groups, such as EU, and these have no population of their own.
        if code and (code == "ZZ" or code not in get_global("territory_languages")):
            raise forms.ValidationError(_("Use the country's ISO code, such as HR."))
        return code

    def clean(self) -> None:
        super().clean()
        self.instance.names = gathered(self.cleaned_data, "name_")
        codes = [self.cleaned_data.get(name, "faulty") for name in ("country", "location_code")]
        if codes[1] and not codes[0]:
            self.add_error("country", _("A location code needs its country."))
        if self.is_for_one_railway:
            self._refuse_a_neighbours_name(self.instance.pk)

    def _refuse_a_neighbours_name(self, slug: str) -> None:
        """The sentences that both railways read tell a link's ends apart by name alone."""
        neighbours = [link.neighbour_of(slug) for link in Link.objects.with_stations().at(slug)]
        taken = {
            name.casefold() for each in neighbours for name in (each.name, *each.names.values())
        }
        for field, name in list(self.cleaned_data.items()):
            if field.startswith("name") and field in self.changed_data and name.casefold() in taken:
                self.add_error(field, _("The station at the other end of a link has this name."))


class RulebookForm(SharedForm[Rulebook]):
    def clean(self) -> None:
        super().clean()
        rulebook = self.instance
        rulebook.settings = gathered(self.cleaned_data, PREFIX) | _layout(rulebook.settings)
        rulebook.citations = gathered(self.cleaned_data, "cite_")
        links = list(Link.objects.with_stations().filter(rulebook=rulebook.pk))
        for link in links or [Link(station_a=Station("a"), station_b=Station("b"))]:
            link.rulebook = rulebook
            for objection in _objections(link, ask_above=bool(links)):
                self.add_error(None, objection)


class LinkForm(SharedForm[Link]):
    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        values, link = self.cleaned_data, copy(self.instance)
        for name in values.keys() & {"station_a", "station_b", "rulebook", "zone"}:
            setattr(link, name, values[name])
        if link.station_a_id == link.station_b_id:
            return  # the model's constraint says so
        link.languages = list(dict.fromkeys(filter(None, map(values.get, LANGUAGE_FIELDS))))
        link.settings = gathered(values, PREFIX) | _layout(link.settings)
        ends = zip(link.ends, REACH_FIELDS, strict=True)
        typed = {end: [values[name].replace(",", ".") for name in names] for end, names in ends}
        if reach := {end: positions for end, positions in typed.items() if any(positions)}:
            link.settings["reach"] = reach
        if not link.pk and _joins_the_same(link):
            self.add_error(None, _("These stations have a link under this rulebook already."))
        for objection in _objections(link, ask_above=True):
            self.add_error(None, objection)
        self.instance.languages, self.instance.settings = link.languages, link.settings


def _layout(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: settings[name] for name in LAYOUT if name in settings}


def link_fields(link: Link | None) -> dict[str, forms.Field]:
    languages = [("", "—"), *Language.objects.values_list("code", "name")]
    zones = sorted({*_european_zones(), (link or Link()).zone})
    fields: dict[str, forms.Field] = {
        "zone": forms.ChoiceField(
            label=_("Time zone"), choices=[(zone, zone) for zone in zones], initial=Link().zone
        )
    }
    chosen = dict(zip(LANGUAGE_FIELDS, link.languages if link else (), strict=False))
    for name in LANGUAGE_FIELDS:
        is_official = name == LANGUAGE_FIELDS[0]
        fields[name] = forms.ChoiceField(
            label=_("Official language") if is_official else _("Further language"),
            choices=languages,
            required=is_official,
            initial=chosen.get(name),
        )
    labels = (_("First station's position (km)"), _("Second station's position (km)"))
    for index, (station, border) in enumerate(REACH_FIELDS):
        reach = link.settings.get("reach", {}).get(link.ends[index]) if link else None
        start, end = reach or ("", "")
        fields[station] = forms.CharField(label=labels[index], required=False, initial=start)
        fields[border] = forms.CharField(
            label=_("The border, in the same count"), required=False, initial=end
        )
    return fields


@cache
def _european_zones() -> list[str]:
    return [zone for zone in available_timezones() if zone.startswith("Europe/")]


def _joins_the_same(link: Link) -> bool:
    same_rulebook = Link.objects.filter(rulebook=link.rulebook)
    return same_rulebook.at(link.station_a_id).at(link.station_b_id).exists()


def _objections(link: Link, *, ask_above: bool) -> Iterator[str]:
    vars(link).pop("line", None)  # built from the settings as they were
    try:
        link.line  # noqa: B018
    except ValueError as error:
        yield explain(error)
        return
    for check in LINK_CHECKS if ask_above else ():
        yield from check(link)


class _AccountRules(forms.ModelForm[Operator]):
    """Entries and forms are signed with the full name, and a role may need a station or railway."""

    is_for_one_railway = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.fields.keys() & {"first_name", "last_name"}:
            self.fields[name].required = True

    def clean(self) -> dict[str, Any]:
        super().clean()
        values = self.cleaned_data
        role = values.get("role")
        if role == Operator.Role.OPERATOR and not (
            values.get("station") or values.get("is_superuser")
        ):
            self.add_error("station", _("An operator needs a station."))
        if role == Operator.Role.SUPERVISOR and not values.get("railway"):
            self.add_error("railway", _("A supervisor needs a railway."))
        if role == Operator.Role.ADMINISTRATOR and not values.get("railway"):
            self.add_error("railway", _("An administrator needs a railway."))
        # An editor of no railway would escape its administrators, second factor and audit log.
        if role == Operator.Role.EDITOR and self.is_for_one_railway and not values.get("railway"):
            self.add_error("railway", _("An editor needs a railway."))
        account = self.instance
        if not (account.pk and (account.groups.exists() or account.user_permissions.exists())):
            account.is_staff = False  # saving gives it back to editors and administrators
        return values


class AccountCreationForm(_AccountRules, AdminUserCreationForm):  # type: ignore[type-arg]
    pass


class AccountChangeForm(SharedForm[Operator], _AccountRules, UserChangeForm):  # type: ignore[type-arg]
    pass
