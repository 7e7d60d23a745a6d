"""One-click sign-in for `bcs serve`. `bcs demo` has it too, but first repeats all of `bcs init`."""

from bcs.site.settings import *  # noqa: F403

BCS_DEMO = True
