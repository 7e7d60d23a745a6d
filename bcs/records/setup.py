from collections.abc import Callable

from bcs.records import keys


def install(report: Callable[[str], object]) -> None:
    keys.remember_secret_key()
    keys.create_signing_key()
