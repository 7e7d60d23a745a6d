"""Registries for the network's forms, which higher packages fill in their `AppConfig.ready`."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from django_stubs_ext import StrOrPromise

from bcs.network.models import Link

# Each is given a link before it is saved, and says in words why it could not work.
LINK_CHECKS: list[Callable[[Link], Iterable[str]]] = []
# The sentence of each refusal and reminder for which a rulebook may cite a section, by code.
CITABLE: dict[str, StrOrPromise] = {}


def citation_label(code: str) -> str:
    return CITABLE[code] % defaultdict(lambda: "…") if code in CITABLE else code
