from django.db import models
from django.utils.translation import gettext_lazy as _


class Edition(models.Model):
    """A published catalogue. It never changes."""

    number = models.PositiveIntegerField(_("number"), primary_key=True)
    document = models.TextField()  # JSON as text, because jsonb would reorder a field's options
    digest = models.CharField(max_length=64)
    effective_at = models.DateTimeField(_("in force from"))
    published_at = models.DateTimeField(_("published"))
    published_by = models.CharField(_("published by"), max_length=320, blank=True)
    note = models.CharField(_("note"), max_length=200, blank=True)

    class Meta:
        ordering = ["-number"]
        verbose_name = _("edition")
        verbose_name_plural = _("editions")

    def __str__(self) -> str:
        return str(self.number)
