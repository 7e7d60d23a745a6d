import ssl
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

_only_ascii = RegexValidator(r"^[ -~]*\Z")


def is_safe_address(url: str, *, allow_loopback: bool) -> bool:
    """HTTPS, or plain HTTP that never leaves this computer."""
    try:
        parts = urlsplit(url)
        host = parts.hostname
        if not host or parts.port == 0 or "@" in parts.netloc or any(c in url for c in "#\\ "):
            return False
        if parts.scheme == "http" and allow_loopback:
            return url.isprintable() and (host == "localhost" or ip_address(host).is_loopback)
        return url.isprintable() and parts.scheme == "https"
    except ValueError:
        return False


def validate_issuer(url: str) -> None:
    if "?" in url or "/.well-known/" in url or not is_safe_address(url, allow_loopback=True):
        raise ValidationError(
            _("Enter an https:// address, without a query and without /.well-known/.")
        )


def validate_authorities(text: str) -> None:
    try:
        if "PRIVATE KEY" in text:
            raise ValueError
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=text)
    except (OSError, TypeError, ValueError):
        raise ValidationError(_("Enter only certificates, in the PEM format.")) from None


class Provider(models.Model):
    """A railway's OpenID Connect provider."""

    railway = models.OneToOneField("network.Railway", models.CASCADE, verbose_name=_("railway"))
    is_enabled = models.BooleanField(_("offered on the sign-in page"), default=True)
    issuer = models.CharField(
        _("issuer's address"),
        max_length=300,
        validators=[validate_issuer],
        help_text=_("Exactly as the provider gives it in “issuer”."),
    )
    client_id = models.CharField(_("client ID"), max_length=200, validators=[_only_ascii])
    client_secret = models.CharField(_("client secret"), max_length=500, validators=[_only_ascii])
    name_claim = models.CharField(
        _("claim with the user's name"),
        max_length=100,
        default="preferred_username",
        help_text=_("Choose one that users cannot change themselves."),
    )
    authorities = models.TextField(
        _("certificate authorities"),
        blank=True,
        validators=[validate_authorities],
        help_text=_("In the PEM format. If empty, the server's own list is used."),
    )

    class Meta:
        ordering = ["railway"]
        verbose_name = _("sign-in provider")
        verbose_name_plural = _("sign-in providers")

    def __str__(self) -> str:
        return str(self.railway)


class ProviderAccount(models.Model):
    """Who a user is at a provider: found once by `name`, and from then on by issuer and subject."""

    operator = models.OneToOneField("network.Operator", models.CASCADE, verbose_name=_("user"))
    provider = models.ForeignKey(Provider, models.CASCADE, verbose_name=_("sign-in provider"))
    name = models.CharField(
        _("name at the provider"),
        max_length=255,
        help_text=_("The first person to sign in under exactly this name is tied to the user."),
    )
    issuer = models.CharField(_("issuer's address"), max_length=300, blank=True, editable=False)
    subject = models.CharField(
        _("identifier at the provider"), max_length=255, blank=True, editable=False
    )

    class Meta:
        ordering = ["operator"]
        verbose_name = _("account at a provider")
        verbose_name_plural = _("accounts at providers")
        constraints = [
            models.UniqueConstraint(fields=["provider", "name"], name="one_user_for_a_name"),
            models.UniqueConstraint(
                fields=["provider", "issuer", "subject"],
                condition=~models.Q(subject=""),
                name="one_user_for_a_subject",
            ),
        ]

    def __str__(self) -> str:
        return str(self.operator)
