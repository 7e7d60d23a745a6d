from django.db import models
from django.utils.translation import gettext_lazy as _


class PhoneNumber(models.Model):
    """One that was given with a message. It is kept here because an entry cannot be erased."""

    link = models.ForeignKey(
        "network.Link", models.CASCADE, related_name="+", db_index=False, verbose_name=_("link")
    )
    seq = models.PositiveBigIntegerField(_("Entry"))
    station = models.ForeignKey(  # the only one whose desk is shown it
        "network.Station", models.CASCADE, related_name="+", verbose_name=_("station")
    )
    number = models.CharField(_("telephone number"), max_length=64)
    at = models.DateTimeField(_("created"))

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["link", "seq"], name="phone_by_entry")]
        verbose_name = _("telephone number")
        verbose_name_plural = _("telephone numbers")

    def __str__(self) -> str:
        return f"{self.link.slug}/{self.seq}"  # the admin's history keeps this after an erasure
