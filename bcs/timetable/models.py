from uuid import uuid4

from django.db import models
from django.utils.translation import gettext_lazy as _

from bcs.network.models import Link
from bcs.timetable._schedule import ScheduleJson


class Version(models.Model):
    """All of one source's trains on a link, after an import or an edit. It never changes."""

    uuid = models.UUIDField(unique=True, default=uuid4)  # unlike the key, no restore reuses it
    link = models.ForeignKey(Link, models.CASCADE, related_name="+")
    source = models.CharField(max_length=40)
    made_at = models.DateTimeField()
    from_day = models.DateField()  # the day on which it was made, in the link's zone
    # The calendar days that it has a plan for. None is no limit.
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    schedules: "models.JSONField[list[ScheduleJson], list[ScheduleJson]]" = models.JSONField()

    class Meta:
        verbose_name = _("timetable")
        verbose_name_plural = _("timetables")

    def __str__(self) -> str:
        return f"{self.link_id}/{self.source}/{self.from_day}"
