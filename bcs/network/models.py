from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self
from zoneinfo import ZoneInfo

from django.conf import settings as site_settings
from django.contrib.auth.models import AbstractUser
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from bcs.network._changing import PartOfLink
from bcs.network._passwords import chooser
from bcs.network._phones import PhoneNumber as PhoneNumber
from bcs.network._providers import Provider as Provider
from bcs.network._providers import ProviderAccount as ProviderAccount
from bcs.network._second_factor import SecondFactor as SecondFactor
from bcs.network.route import Place, Route
from bcs.rules import Line

SIMULATOR_PREFIX = "simulator-"  # of the demo accounts that play a neighbour
# The admin's pages narrow these to the railway's own rows.
_ADMINISTRATORS_PERMISSIONS = {"network.view_railway", "network.change_railway"} | {
    f"network.{action}_{model}"
    for action in ("view", "add", "change", "delete")
    for model in ("operator", "station", "token")
}


class Language(models.Model):
    """A language that messages are written in. The interface has its own, fixed four."""

    code = models.SlugField(_("code"), primary_key=True, max_length=12)
    name = models.CharField(_("name"), max_length=60)

    class Meta:
        ordering = ["code"]
        verbose_name = _("language")
        verbose_name_plural = _("languages")

    def __str__(self) -> str:
        return self.name


class Railway(PartOfLink):
    reached_by = ("station_a__railway", "station_b__railway")

    slug = models.SlugField(_("identifier"), primary_key=True)
    name = models.CharField(_("name"), max_length=60)
    must_approve = models.BooleanField(
        _("approves catalogue changes"),
        default=False,
        help_text=_(
            "A change that concerns this railway's links is published only after one of its "
            "editors has approved it."
        ),
    )
    requires_second_factor = models.BooleanField(
        _("requires a second factor"),
        default=False,
        help_text=_(
            "Its editors and administrators need a code from an authenticator app to open "
            "Administration. Only a superuser can switch this off again."
        ),
    )
    help_contact = models.CharField(
        _("whom to call about a password"),
        blank=True,
        max_length=200,
        help_text=_(
            "Such as a hotline that answers at night, and its number. Anyone who opens the "
            "sign-in page can read it."
        ),
    )
    company_code = models.CharField(
        _("company code"),
        blank=True,
        max_length=4,
        validators=[RegexValidator(r"\A[0-9A-Z]{4}\Z", _("Give four digits or capital letters."))],
        help_text=_("Its organisation code, for TAF TSI messages."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("railway")
        verbose_name_plural = _("railways")

    def __str__(self) -> str:
        return self.name


class Station(PartOfLink):
    reached_by = ("station_a", "station_b")

    slug = models.SlugField(_("identifier"), primary_key=True)
    name = models.CharField(_("name"), max_length=60)
    names = models.JSONField(_("name in other languages"), default=dict, blank=True)
    railway = models.ForeignKey(Railway, models.PROTECT, verbose_name=_("railway"))
    email = models.EmailField(_("e-mail or fax gateway address"), blank=True)
    country = models.CharField(
        _("country code"),
        blank=True,
        max_length=2,
        help_text=_("Two letters, by ISO 3166-1. For TAF TSI messages."),
    )
    location_code = models.PositiveIntegerField(
        _("location code"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(99999)],
        help_text=_("Its primary location code, without the country. For TAF TSI messages."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("station")
        verbose_name_plural = _("stations")

    def __str__(self) -> str:
        return self.name

    @property
    def place(self) -> Place:
        return Place(self.slug, self.name, self.names)


class Rulebook(PartOfLink):
    reached_by = ("rulebook",)

    slug = models.SlugField(_("identifier"), primary_key=True)
    name = models.CharField(_("name"), max_length=120)
    settings = models.JSONField(_("settings"), default=dict, blank=True)
    citations = models.JSONField(_("sections cited in refusals"), default=dict, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("rulebook")
        verbose_name_plural = _("rulebooks")

    def __str__(self) -> str:
        return self.name


class LinkQuerySet(models.QuerySet["Link"]):
    def with_stations(self) -> Self:
        return self.select_related("station_a", "station_b", "rulebook")

    def at(self, station: str) -> Self:
        return self.filter(models.Q(station_a=station) | models.Q(station_b=station))


class Link(PartOfLink):
    """Two stations that write to each other under one rulebook."""

    reached_by = ("pk",)

    slug = models.SlugField(_("identifier"), unique=True, max_length=101)
    station_a = models.ForeignKey(
        Station, models.PROTECT, related_name="+", verbose_name=_("first station")
    )
    station_b = models.ForeignKey(
        Station, models.PROTECT, related_name="+", verbose_name=_("second station")
    )
    rulebook = models.ForeignKey(Rulebook, models.PROTECT, verbose_name=_("rulebook"))
    languages = models.JSONField(_("languages, the official one first"), default=list)
    zone = models.CharField(_("time zone"), max_length=60, default="Europe/Ljubljana")
    settings = models.JSONField(_("settings"), default=dict, blank=True)
    nearby = models.CharField(
        _("other stations that its messages name"),
        blank=True,
        max_length=2000,
        help_text=_("With commas between them. They are suggested while an operator types."),
    )

    objects = LinkQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("link")
        verbose_name_plural = _("links")
        constraints = [
            models.CheckConstraint(
                name="link_joins_two_stations",
                condition=~models.Q(station_a=models.F("station_b")),
                violation_error_message=_("A link joins two different stations."),
            )
        ]

    def __str__(self) -> str:
        return " – ".join(self.named_ends.values())

    @property
    def named_ends(self) -> dict[str, str]:
        ends = (self.station_a, self.station_b)
        return {end.slug: str(self.end_names.get(end.slug, end)) for end in ends}

    @property
    def ends(self) -> tuple[str, str]:
        return self.station_a_id, self.station_b_id

    @property
    def tzinfo(self) -> ZoneInfo:
        return ZoneInfo(self.zone)

    @cached_property
    def line(self) -> Line:
        names = {
            end.slug: (end.name, *end.names.values()) for end in (self.station_a, self.station_b)
        }
        return Line.build(self.ends, self.zone, {**self.rulebook.settings, **self.settings}, names)

    def station(self, slug: str) -> Station:
        return self.station_a if slug == self.station_a_id else self.station_b

    def neighbour_of(self, slug: str) -> Station:
        return self.station_b if slug == self.station_a_id else self.station_a

    def route(self, sender: str) -> Route:
        a, b = self.station_a.place, self.station_b.place
        return Route(a, b, sender, self.tzinfo, self.end_names)

    @property
    def end_names(self) -> Mapping[str, str]:
        """Not through `line`: a link whose other settings are wrong must still have its names."""
        named = self.settings.get("end_names") if isinstance(self.settings, dict) else None
        return named if isinstance(named, dict) else {}


class Operator(AbstractUser):
    """Anyone who signs in."""

    class Role(models.TextChoices):
        OPERATOR = "operator", _("Operator: works a station's desk")
        SUPERVISOR = "supervisor", _("Supervisor: reads a railway's journals")
        EDITOR = "editor", _("Editor: keeps the catalogue")
        ADMINISTRATOR = "administrator", _("Administrator: keeps a railway's users and stations")

    class Theme(models.TextChoices):
        AUTO = "auto", _("As the computer")
        DAY = "day", _("Day")
        NIGHT = "night", _("Night")

    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.OPERATOR)
    station = models.ForeignKey(
        Station, models.PROTECT, null=True, blank=True, verbose_name=_("station")
    )
    railway = models.ForeignKey(
        Railway,
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name=_("railway"),
        help_text=_("For whom a supervisor, an editor or an administrator works."),
    )
    language = models.CharField(
        _("language"), max_length=12, choices=site_settings.LANGUAGES, default="en"
    )
    reading_language = models.ForeignKey(
        Language,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("language of sentences"),
        help_text=_("Sentences are shown in it first. If empty, in the interface's language."),
    )
    hears_messages = models.BooleanField(
        _("read arriving messages aloud"),
        default=False,
        help_text=_("At the desk, with this computer's own voices. The alarm sounds as well."),
    )
    theme = models.CharField(_("theme"), max_length=8, choices=Theme, default=Theme.AUTO)
    must_change_password = models.BooleanField(
        _("must change the password"), default=False, editable=False
    )
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["username"]
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def save(self, **options: Any) -> None:
        has_admin_pages = self.is_superuser or self.is_editor or bool(self.administers)
        self.is_staff = self.is_staff or has_admin_pages
        with transaction.atomic():  # with its entry in the audit log
            super().save(**options)

    def set_password(self, raw_password: str | None) -> None:
        super().set_password(raw_password)
        if (chosen_by := chooser.get()) is not None:
            self.must_change_password = chosen_by != self.username

    def set_unusable_password(self) -> None:
        super().set_unusable_password()
        self.must_change_password = False

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        keeps = self.is_active and bool(self.administers) and perm in _ADMINISTRATORS_PERMISSIONS
        return keeps or self._edits(perm.partition(".")[0]) or super().has_perm(perm, obj)

    def has_module_perms(self, app_label: str) -> bool:
        keeps = self.is_active and bool(self.administers) and app_label == "network"
        return keeps or self._edits(app_label) or super().has_module_perms(app_label)

    def _edits(self, app_label: str) -> bool:
        return self.is_active and self.is_editor and app_label == "catalogue"

    @property
    def is_editor(self) -> bool:
        return self.role == self.Role.EDITOR

    @property
    def administers(self) -> str | None:
        """The railway whose users, stations and tokens this person keeps."""
        return self.railway_id if self.role == self.Role.ADMINISTRATOR else None

    @property
    def confined_to(self) -> str | None:
        """The only railway that the admin shows to this person."""
        return None if self.is_superuser else self.administers

    @property
    def reads_audit_log(self) -> bool:
        oversees = self.role in (self.Role.SUPERVISOR, self.Role.ADMINISTRATOR)
        return self.is_superuser or (oversees and bool(self.railway_id))

    @property
    def full_name(self) -> str:
        return self.get_full_name() or self.username

    @property
    def family_name(self) -> str:
        return self.last_name or self.username

    @property
    def desk(self) -> str | None:
        """The station that this person may write for."""
        return self.station_id if self.role == self.Role.OPERATOR else None


class Duty(models.Model):
    """Who holds a station's desk, for all of its links. No row: nobody."""

    station = models.OneToOneField(Station, models.CASCADE, primary_key=True)
    operator = models.ForeignKey(Operator, models.CASCADE)
    since = models.DateTimeField()
    seen_at = models.DateTimeField(null=True)  # when the holder last had a socket open

    class Meta:
        verbose_name = _("duty")
        verbose_name_plural = _("duties")

    def __str__(self) -> str:
        return f"{self.station}: {self.operator}"


class Token(models.Model):
    """An API token. Only its hash is kept; deleting the row revokes it."""

    digest = models.CharField(max_length=64, unique=True, editable=False)
    operator = models.ForeignKey(Operator, models.CASCADE, verbose_name=_("user"))
    created_at = models.DateTimeField(_("created"), auto_now_add=True)

    secret = ""  # the token itself, known only to the request that issues it

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return f"{self.operator} {self.digest[:8]}"
