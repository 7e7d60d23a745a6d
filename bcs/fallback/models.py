from django.db import models
from django.utils.translation import gettext_lazy as _

from bcs.network.models import Link, Station


class IssuedForm(models.Model):
    """A form that a station has made: its running number, and the message as it then stood."""

    id = models.UUIDField(primary_key=True)  # the message's
    link = models.ForeignKey(Link, models.CASCADE, related_name="+")
    station = models.ForeignKey(Station, models.CASCADE, related_name="+", db_index=False)
    serial = models.PositiveIntegerField()
    edition = models.PositiveIntegerField()
    number = models.CharField(max_length=20)
    fields = models.JSONField()
    operator = models.CharField(max_length=320)
    at = models.DateTimeField()
    is_settled = models.BooleanField(default=False)  # in the journal, or discarded

    class Meta:
        verbose_name = _("fallback form")
        verbose_name_plural = _("fallback forms")
        constraints = [
            models.UniqueConstraint(fields=["station", "serial"], name="form_serial_per_station")
        ]

    def __str__(self) -> str:
        return f"{self.station_id}/{self.serial}"


class Repetition(models.Model):
    """A record that was taken for a message which the journal had already.

    It is kept because a later record may show that the two were different messages after all.
    """

    id = models.UUIDField(primary_key=True)  # the record's own
    link = models.ForeignKey(Link, models.CASCADE, related_name="+", db_index=False)
    twin = models.PositiveBigIntegerField()  # the seq of the entry that it was taken for
    sender = models.CharField(max_length=50)
    edition = models.PositiveIntegerField()
    number = models.CharField(max_length=20)
    fields = models.JSONField()
    channel = models.CharField(max_length=10)
    signed_by = models.TextField(blank=True)
    happened_at = models.DateTimeField()

    class Meta:
        verbose_name = _("repeated message")
        verbose_name_plural = _("repeated messages")
        indexes = [models.Index(fields=["link", "happened_at"], name="repetition_by_time")]

    def __str__(self) -> str:
        return f"{self.link_id}/{self.twin}"
