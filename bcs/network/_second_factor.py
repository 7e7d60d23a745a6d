from django.db import models
from django.utils.translation import gettext_lazy as _


class SecondFactor(models.Model):
    """A user's one authenticator app. Another app is another row, so old proofs lapse."""

    operator = models.OneToOneField("network.Operator", models.CASCADE, verbose_name=_("user"))
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    secret = models.CharField(max_length=64, editable=False)
    last_step = models.BigIntegerField(editable=False)  # the half minute of the last code used
    recovery_digests = models.JSONField(default=list, editable=False)
    failures = models.PositiveIntegerField(default=0, editable=False)
    failed_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["operator"]
        verbose_name = _("second factor")
        verbose_name_plural = _("second factors")

    def __str__(self) -> str:
        return str(self.operator)
