"""Settings for a server whose heartbeat the test chooses."""

import os

from bcs.site.settings import *  # noqa: F403

BCS_HEARTBEAT_SECONDS = float(os.environ["TEST_HEARTBEAT_SECONDS"])
