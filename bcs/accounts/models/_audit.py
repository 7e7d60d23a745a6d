from typing import NotRequired, Self, TypedDict

from django.db import models
from django.db.models.functions import StrIndex
from django.utils.translation import gettext_lazy as _


class Event(models.TextChoices):
    """The values are stored. The column does not list them, so a new one needs no migration."""

    SIGNED_IN = "signed_in", _("Signed in")
    SIGNED_OUT = "signed_out", _("Signed out")
    FAILED = "failed", _("Failed sign-in")
    LOCKED = "locked", _("Locked")
    UNLOCKED = "unlocked", _("Unlocked")
    SECOND_FACTOR = "second_factor", _("Second factor given")
    RECOVERY_CODE = "recovery_code", _("Recovery code used")
    ADDED = "added", _("Added")
    CHANGED = "changed", _("Changed")
    DELETED = "deleted", _("Deleted")
    ERASED = "erased", _("Old entries erased")


class Change(TypedDict):
    """One field's values, as JSON. A secret has neither."""

    field: str
    old: NotRequired[object]
    new: NotRequired[object]


class AuditQuerySet(models.QuerySet["AuditEntry"]):
    def concerning(self, railway: str) -> Self:
        # Not `contains`, which ignores case on SQLite.
        place = StrIndex("railways", models.Value(f" {railway} "))
        return self.alias(place=place).filter(place__gt=0)


class AuditEntry(models.Model):
    """It holds names and no references, so it outlives what it speaks of."""

    at = models.DateTimeField(db_index=True)
    event = models.CharField(max_length=30)
    actor = models.CharField(max_length=150, blank=True)  # the user who was signed in
    road = models.CharField(max_length=60, blank=True)  # a command, where there was no request
    address = models.CharField(max_length=45, blank=True)
    model = models.CharField(max_length=100, blank=True)  # such as network.station
    subject = models.CharField(max_length=200, blank=True)
    railways = models.TextField(blank=True)  # who reads it: slugs, each between spaces
    changes = models.JSONField(default=list)
    note = models.CharField(max_length=200, blank=True)
    times = models.PositiveBigIntegerField(default=1)  # repeated failures share an entry
    last_at = models.DateTimeField(null=True)  # of those

    objects = AuditQuerySet.as_manager()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.event} {self.subject}"
