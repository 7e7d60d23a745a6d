"""For the short run, which cannot wait out the real heartbeat, deadline and silence."""

from bcs.site.settings import *  # noqa: F403
from bcs.site.settings import DATABASE_URL, DATABASES

BCS_HEARTBEAT_SECONDS = 0.3
BCS_WRITE_SECONDS = 1.5
if DATABASE_URL:
    DATABASES["default"]["OPTIONS"]["tcp_user_timeout"] = 1000
