"""The installation's secret key, and the key that signs its checkpoints.

cryptography is imported where it is used: 9 MB that a server needs only once it signs.
"""

import hashlib
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.core.files import write_private
from bcs.records.models import KeyPrint

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

OTHER_KEY = "This database was set up with another secret key."
OTHER_KEY_HINT = (
    "Copy secret_key and keys/ from the first host into BCS_DATA_DIR. "
    "If they are lost, run `bcs init --new-keys`."
)


def keep_secret_key() -> None:
    file = settings.BCS_DATA_DIR / "secret_key"
    if not file.exists():
        write_private(file, f"{settings.SECRET_KEY}\n".encode())


def remember_secret_key() -> None:
    KeyPrint.objects.exclude(digest=_secret_key_print()).delete()
    KeyPrint.objects.get_or_create(digest=_secret_key_print())


def belongs_to_another_key() -> bool:
    """Hosts with different secret keys would keep signing each other's operators out."""
    if KeyPrint._meta.db_table not in connection.introspection.table_names():
        return False
    return KeyPrint.objects.exclude(digest=_secret_key_print()).exists()


def require_own_key() -> None:
    if belongs_to_another_key():
        raise CommandError(f"{OTHER_KEY} {OTHER_KEY_HINT}")


def signing_key_file() -> Path:
    return settings.BCS_DATA_DIR / "keys" / "checkpoints.pem"


def create_signing_key() -> None:
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    if not signing_key_file().exists():
        pem = Ed25519PrivateKey.generate().private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )
        write_private(signing_key_file(), pem)


def signing_key() -> "Ed25519PrivateKey":
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives import serialization
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    try:
        key = serialization.load_pem_private_key(signing_key_file().read_bytes(), password=None)
    except (OSError, ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        detail = _("The key that signs checkpoints, keys/checkpoints.pem, cannot be read.")
        raise Rejected(503, "no_signing_key", detail)
    return key


def own_fingerprint() -> str:
    return fingerprint(signing_key().public_key().public_bytes_raw())


def fingerprint(public_key: bytes) -> str:
    return hashlib.sha256(public_key).digest()[:16].hex("-", 2)


def _secret_key_print() -> str:
    return hashlib.sha256(f"bcs key print {settings.SECRET_KEY}".encode()).hexdigest()
