"""The stations' signing keys: `keys/STATION.pem` holds a private key and its certificates.

cryptography is imported where it is used: 9 MB that a server needs only once it makes a form.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.files import write_private

if TYPE_CHECKING:
    from cryptography import x509
    from cryptography.hazmat.primitives.asymmetric import ec, rsa

LIFETIME = timedelta(days=3653)


class UnusableKey(Exception):
    """Says why, in the active language."""


@dataclass(frozen=True)
class Key:
    private: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    def to_pem(self) -> bytes:
        from cryptography.hazmat.primitives import serialization

        secret = self.private.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )
        return secret + _as_pem([self.certificate, *self.chain])

    @property
    def fingerprint(self) -> str:
        from cryptography.hazmat.primitives import hashes

        return self.certificate.fingerprint(hashes.SHA256()).hex()


def key_file(station: str) -> Path:
    return Path(settings.BCS_DATA_DIR) / "keys" / f"{station}.pem"


def usable_key(station: str) -> Key:
    try:
        content = key_file(station).read_bytes()
    except OSError:
        raise UnusableKey(_("The signing key cannot be read.")) from None
    return read_key(content)


def read_key(content: bytes, password: bytes | None = None) -> Key:
    """From PEM or PKCS #12. Refuses a key whose signature a reader would not accept today."""
    try:
        key = _parse(content, password)
    except _unreadable():
        raise UnusableKey(_("The signing key cannot be read.")) from None
    start, end = key.certificate.not_valid_before_utc, key.certificate.not_valid_after_utc
    if not start <= timezone.now() <= end:
        detail = _("The signing certificate is valid only from %(start)s to %(end)s.")
        raise UnusableKey(detail % {"start": start.date(), "end": end.date()})
    return key


@lru_cache(maxsize=32)  # loading checks an RSA key, which takes as long as printing a form
def _parse(content: bytes, password: bytes | None) -> Key:
    from cryptography import x509
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric import ec, rsa
    from cryptography.hazmat.primitives.serialization import pkcs12

    private: object
    if b"-----BEGIN" in content:
        private = serialization.load_pem_private_key(content, password)
        certificates = x509.load_pem_x509_certificates(content)
    else:
        private, own, others = pkcs12.load_key_and_certificates(content, password)
        certificates = [own, *others] if own else others
    if not isinstance(private, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey):
        raise ValueError("neither an RSA nor an EC key")
    for certificate in certificates:
        if certificate.public_key() == private.public_key():
            return Key(private, certificate, tuple(c for c in certificates if c != certificate))
    raise ValueError("no certificate belongs to the key")


def new_key(name: str, lifetime: timedelta = LIFETIME) -> Key:
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import ec

    private = ec.generate_private_key(ec.SECP256R1())
    common_name = f"BCS {name}".encode()[:64].decode(errors="ignore")
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,  # non-repudiation, which PDF readers look for
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    start = timezone.now() - timedelta(days=1)  # the reader's clock may be behind
    certificate = (
        x509.CertificateBuilder(subject, subject, private.public_key(), x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + lifetime)
        .add_extension(usage, critical=True)
        .sign(private, hashes.SHA256())
    )
    return Key(private, certificate)


def ensure_key(station: str, name: str) -> None:
    """Make a key where there is none. Even an unreadable one is never replaced unasked."""
    file = key_file(station)
    if not file.exists():
        write_private(file, new_key(name).to_pem(), replace=False)


def replace_key(station: str, key: Key) -> None:
    """The certificate that goes is kept, so that forms signed with it are still recognised."""
    file = key_file(station)
    known = _as_pem(certificates_of(station))
    if known:
        write_private(file.with_suffix(".former"), known)
    write_private(file, key.to_pem())


def certificates_of(station: str) -> list[x509.Certificate]:
    """Those that the station signs with, and has signed with."""
    from cryptography import x509

    file = key_file(station)
    found = []
    with suppress(*_unreadable()):
        found.append(_parse(file.read_bytes(), None).certificate)
    with suppress(*_unreadable()):
        found += x509.load_pem_x509_certificates(file.with_suffix(".former").read_bytes())
    return found


def has_signed_with(station: str, certificate_der: bytes) -> bool:
    from cryptography.hazmat.primitives.serialization import Encoding

    return any(it.public_bytes(Encoding.DER) == certificate_der for it in certificates_of(station))


def _as_pem(certificates: list[x509.Certificate]) -> bytes:
    from cryptography.hazmat.primitives.serialization import Encoding

    return b"".join(each.public_bytes(Encoding.PEM) for each in certificates)


def _unreadable() -> tuple[type[Exception], ...]:
    from cryptography.exceptions import UnsupportedAlgorithm

    return OSError, ValueError, TypeError, UnsupportedAlgorithm
