"""For the short run, which cannot wait out the real heartbeat and deadline."""

from bcs.site.settings import *  # noqa: F403

BCS_HEARTBEAT_SECONDS = 0.3
BCS_WRITE_SECONDS = 1.5
