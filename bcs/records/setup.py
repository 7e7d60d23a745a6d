from collections.abc import Callable

from bcs.records import keys


def install(report: Callable[[str], object]) -> None:
    keys.record_secret_key()
    keys.create_signing_key()
