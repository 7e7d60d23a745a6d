"""Reading settings from the environment. A bad value is named, and never echoed if secret."""

import os
import re
from collections.abc import Sequence
from ipaddress import ip_network
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from django.core.exceptions import ImproperlyConfigured

_POSTGRES_HOSTS = re.compile(r"(postgres(?:ql)?://(?:[^/?#]*@)?)([^/?#]*)(.*)", re.DOTALL)


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def items(name: str, default: str = "") -> list[str]:
    return text(name, default).replace(",", " ").split()


def number(name: str, default: int, minimum: int = 0) -> int:
    value = text(name, str(default))
    if not (value.isascii() and value.isdigit() and len(value) < 16 and int(value) >= minimum):
        raise ImproperlyConfigured(f"{name} must be a whole number from {minimum}, not {value!r}.")
    return int(value)


def choice(name: str, choices: Sequence[str]) -> str:
    """The first choice is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def time_zone(name: str, default: str) -> str:
    value = text(name, default)
    try:
        ZoneInfo(value)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(
            f"{name} must be a time zone such as {default}, not {value!r}."
        ) from None
    return value


def networks(name: str, default: str) -> list[str]:
    values = items(name, default)
    try:
        for value in values:
            ip_network(value)
    except ValueError as error:
        raise ImproperlyConfigured(f"{name} must list addresses or networks: {error}.") from None
    return values


def url(name: str, schemes: Sequence[str], example: str) -> str:
    value = text(name)
    if value and not all(_is_url(each, schemes) for each in one_for_each_host(value)):
        raise ImproperlyConfigured(f"{name} cannot be read. Write it like {example}")
    return value


def one_for_each_host(url: str) -> list[str]:
    """A PostgreSQL URL may list several hosts, and `urlsplit` can read only one."""
    if not (found := _POSTGRES_HOSTS.fullmatch(url)):
        return [url]
    before, hosts, after = found.groups()
    return [f"{before}{host}{after}" for host in hosts.split(",")]


def origin(name: str) -> SplitResult:
    example = "https://bcs.example.org"
    parts = urlsplit(url(name, ("http", "https"), example).lower().rstrip("/"))
    if parts.scheme and (not parts.hostname or parts.path or parts.query or parts.username):
        raise ImproperlyConfigured(f"{name} takes a host and no path. Write it like {example}")
    # Browsers leave the usual port out of an origin.
    usual_port = ":443" if parts.scheme == "https" else ":80"
    return parts._replace(netloc=parts.netloc.removesuffix(usual_port))


def _is_url(value: str, schemes: Sequence[str]) -> bool:
    try:
        parts = urlsplit(value)
        return parts.scheme in schemes and "://" in value and parts.port != 0
    except ValueError:
        return False
