"""Signed statements of where the journals ended. What is signed is a stored format."""

import hashlib
import json
import logging
from collections.abc import Collection, Iterator
from datetime import UTC
from pathlib import Path
from typing import Literal

from django.conf import settings
from django.core.management import CommandError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import BaseModel, ConfigDict, Field

from bcs.catalogue.models import Edition
from bcs.core.errors import Rejected
from bcs.core.files import write_private
from bcs.core.schemas import Seq
from bcs.journal.models import Entry
from bcs.network.access import readable_links
from bcs.network.models import Link, Operator
from bcs.records import keys

logger = logging.getLogger(__name__)

_LARGEST_FILE = 10 * 1024 * 1024


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class JournalEnd(_Strict):
    link: str
    seq: Seq
    hash: str


class Publication(_Strict):
    """Who wrote, approved and published an edition, and when."""

    published_by: str
    published_at: str
    effective_at: str
    note: str
    approvals: list[dict[str, str]]
    authors_digest: str


class EditionPrint(_Strict):
    number: Seq
    digest: str
    # Checkpoints made before format 3 have none, and were signed without the key.
    publication: Publication | None = Field(None, exclude_if=lambda value: value is None)


class Checkpoint(_Strict):
    format: Literal[1]
    made_at: str
    made_by: str
    journals: list[JournalEnd]
    editions: list[EditionPrint]
    public_key: str
    signature: str

    @property
    def fingerprint(self) -> str:
        return keys.fingerprint(bytes.fromhex(self.public_key))

    def signed_bytes(self) -> bytes:
        content = self.model_dump(exclude={"signature"})
        return json.dumps(content, sort_keys=True, separators=(",", ":")).encode()

    def to_text(self) -> str:
        return self.model_dump_json(indent=2) + "\n"


def checkpoint_for(operator: Operator) -> Checkpoint:
    links = readable_links(operator)
    if not links.exists():
        raise Rejected(403, "forbidden", _("Your account may not do this."))
    return make(links, made_by=operator.username)


def make(links: QuerySet[Link], made_by: str) -> Checkpoint:
    key = keys.signing_key()
    ends = links.values_list("slug", "head__seq", "head__hash")
    editions = Edition.objects.order_by("number").defer("document")
    checkpoint = Checkpoint(
        format=1,
        journals=[JournalEnd(link=slug, seq=seq or 0, hash=end or "") for slug, seq, end in ends],
        editions=[_print_of(each) for each in editions],
        made_at=timezone.now().isoformat(timespec="seconds"),
        made_by=made_by,
        public_key=key.public_key().public_bytes_raw().hex(),
        signature="",
    )
    checkpoint.signature = key.sign(checkpoint.signed_bytes()).hex()
    _keep_a_copy(checkpoint)
    return checkpoint


def _print_of(edition: Edition) -> EditionPrint:
    authors = json.dumps(edition.authors, sort_keys=True, separators=(",", ":"))
    publication = Publication(
        published_by=edition.published_by,
        published_at=edition.published_at.astimezone(UTC).isoformat(),
        effective_at=edition.effective_at.astimezone(UTC).isoformat(),
        note=edition.note,
        approvals=edition.approvals,
        authors_digest=hashlib.sha256(authors.encode()).hexdigest(),
    )
    return EditionPrint(number=edition.number, digest=edition.digest, publication=publication)


def kept_files() -> list[Path]:
    return sorted((settings.BCS_DATA_DIR / "checkpoints").glob("*.json"))


def read(file: Path, trusted: Collection[str] = ()) -> Checkpoint:
    """A checkpoint whose signature holds, by this installation's key or a trusted earlier one."""
    checkpoint = read_signed(file)
    if checkpoint.fingerprint not in trusted and checkpoint.fingerprint != keys.own_fingerprint():
        raise CommandError(
            f"{file} is signed by key {checkpoint.fingerprint}, which is not this installation's. "
            "If you know it as an earlier key, name it with --trust."
        )
    return checkpoint


def read_signed(file: Path) -> Checkpoint:
    from cryptography.exceptions import InvalidSignature  # not at the top: see keys.py
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

    with file.open("rb") as opened:
        content = opened.read(_LARGEST_FILE)
    try:
        checkpoint = Checkpoint.model_validate_json(content.decode("utf-8-sig"))
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(checkpoint.public_key))
        key.verify(bytes.fromhex(checkpoint.signature), checkpoint.signed_bytes())
    except ValueError:
        raise CommandError(f"{file} is not a checkpoint.") from None
    except InvalidSignature:
        raise CommandError(f"{file} has been changed since it was signed.") from None
    return checkpoint


def contradictions(checkpoint: Checkpoint) -> Iterator[str]:
    """Where the database no longer holds what was signed. Means little unless the chains hold."""
    for end in checkpoint.journals:
        hashes = Entry.objects.filter(link__slug=end.link).values_list("seq", "hash")
        seq, found = hashes.filter(seq__lte=end.seq).order_by("-seq").first() or (0, "")
        if seq < end.seq:
            yield f"{end.link}: entry {seq + 1} is missing; the journal once reached {end.seq}"
        elif found != end.hash:
            yield f"{end.link}: entry {seq} or an earlier one has been rewritten"
    digests = dict(Edition.objects.values_list("number", "digest"))
    for edition in checkpoint.editions:
        if digests.get(edition.number) != edition.digest:
            yield f"Edition {edition.number} has been replaced or removed"
        elif edition.publication and not _is_as_signed(edition):
            yield f"Edition {edition.number}: its authors, approvals or publication were changed"


def _is_as_signed(signed: EditionPrint) -> bool:
    try:
        return _print_of(Edition.objects.defer("document").get(number=signed.number)) == signed
    except (ValueError, AttributeError):  # a garbled column
        return False


def _keep_a_copy(checkpoint: Checkpoint) -> None:
    """Outside the database, where someone who can only reach the database cannot remove it."""
    stated = checkpoint.model_dump_json(include={"journals", "editions"})
    name = f"{checkpoint.made_at[:10]}-{hashlib.sha256(stated.encode()).hexdigest()[:12]}.json"
    file = settings.BCS_DATA_DIR / "checkpoints" / name
    try:
        if not file.exists():
            write_private(file, checkpoint.to_text().encode())
    except OSError as error:  # the railway's own copy is the one that matters
        logger.warning("The server's copy of a checkpoint was not kept: %s", error)
