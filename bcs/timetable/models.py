from collections.abc import Sequence
from functools import lru_cache
from uuid import UUID, uuid4

from django.db import models
from django.utils.translation import gettext_lazy as _

from bcs.network.models import Link
from bcs.timetable._schedule import PackedSchedules, Schedule, unpacked


class Version(models.Model):
    """All of one source's trains on a link, after an import or an edit. It never changes."""

    uuid = models.UUIDField(unique=True, default=uuid4)  # unlike the key, no restore reuses it
    link = models.ForeignKey(Link, models.CASCADE, related_name="+")
    source = models.CharField(max_length=40)
    made_at = models.DateTimeField()
    zone = models.CharField(max_length=60)  # the link's at that time
    from_day = models.DateField()  # the day on which it was made, in that zone
    # The calendar days that it has a plan for. None is no limit.
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    file_name = models.CharField(max_length=200, blank=True)  # of the source's last import
    is_by_hand = models.BooleanField(default=False)
    count = models.PositiveIntegerField()  # of its schedules; none once the source is removed
    schedules: "models.JSONField[PackedSchedules, PackedSchedules]" = models.JSONField()

    class Meta:
        default_permissions = ()
        verbose_name = _("timetable")
        verbose_name_plural = _("timetables")

    def __str__(self) -> str:
        return f"{self.link}: {self.source}"

    @property
    def trains(self) -> Sequence[Schedule]:
        return _schedules_of(self.uuid)


@lru_cache(maxsize=16)
def _schedules_of(version: UUID) -> Sequence[Schedule]:
    stored = Version.objects.filter(uuid=version).values_list("schedules", flat=True).first()
    return unpacked(stored or [])  # it may have been removed just now
