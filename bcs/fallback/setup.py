from collections.abc import Callable

from bcs.fallback import snapshot


def install(report: Callable[[str], object]) -> None:
    snapshot.refresh()
