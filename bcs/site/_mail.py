"""The mail server's settings."""

import ssl
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from bcs.site import environment

_STARTTLS_PORTS = (25, 587)


def configure(url: str) -> dict[str, object]:
    """django-environ reads `smtps://` as STARTTLS. To everyone else it is TLS from the start."""
    found: dict[str, object] = environ.Env.email_url_config(url)
    parts = urlsplit(url)
    if parts.scheme == "smtps" and parts.port not in _STARTTLS_PORTS:
        found |= {"EMAIL_USE_TLS": False, "EMAIL_USE_SSL": True}
    return found


def authorities(name: str) -> str:
    """Checked at the start, since a mail is first needed when something else has failed."""
    file = environment.text(name)
    try:
        if file:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(file)
    except OSError as error:
        raise ImproperlyConfigured(f"{name} must be a PEM file of certificates: {error}.") from None
    return file
