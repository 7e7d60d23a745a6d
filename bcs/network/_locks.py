"""Which accounts django-axes has locked. `bcs.accounts.lockout` says how failures are counted."""

from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.utils import timezone

# The form strips what is typed, so no one can type a name that ends in a space.
OWN_BROWSER = " (own browser) "


def locked_names() -> set[str]:
    """Those that are locked at any address."""
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccessAttempt.objects.filter(attempt_time__gte=since, username__isnull=False)
    counts = recent.values("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    locks = counts.filter(failures__gte=settings.AXES_FAILURE_LIMIT)
    return {str(each["username"]).removesuffix(OWN_BROWSER) for each in locks}
