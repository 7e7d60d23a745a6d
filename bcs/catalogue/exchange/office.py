"""What Word and Excel files have in common: both are zip archives of XML."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from bcs.catalogue.exchange.contents import MAX_UNPACKED_BYTES, BadFile

_MAX_PARTS = 2000


@contextmanager
def unpacking(data: bytes) -> Iterator[None]:
    """Refuse a zip bomb by its declared sizes, past which `zipfile` never reads."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            detail = _("The file unpacks to more than %(megabytes)s MB.")
            raise BadFile(detail % {"megabytes": MAX_UNPACKED_BYTES // 2**20})
        with warnings.catch_warnings(action="ignore"):  # about styles that we do not read
            yield
    except BadFile:
        raise
    except Exception as error:  # the libraries raise anything at all for a damaged file
        detail = _("The file is damaged, or is not what its name says. Open it and save it again.")
        raise BadFile(detail) from error
