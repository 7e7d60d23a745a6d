"""Making and checking PAdES signatures. Runs in a worker process, without Django."""

import io
import logging
from functools import lru_cache
from typing import Literal

from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import (
    EmbeddedPdfSignature,
    SignatureCoverageLevel,
    validate_pdf_signature,
)
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.registry import SimpleCertificateStore

from bcs.fallback.scan_limits import Seal, Signer

_CERTIFICATE = b"-----BEGIN CERTIFICATE-----"
_SIGNING = (ModificationLevel.LTA_UPDATES, ModificationLevel.FORM_FILLING)


def sign(pdf: bytes, key_pem: bytes) -> bytes:
    metadata = signers.PdfSignatureMetadata(
        field_name="Station", md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES
    )
    signed = signers.PdfSigner(metadata, _signer(key_pem)).sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(pdf)),
        bytes_reserved=2 * len(key_pem) + 4096,  # spares pyHanko a trial signature
    )
    return bytes(signed.getvalue())


@lru_cache(maxsize=16)
def _signer(key_pem: bytes) -> signers.SimpleSigner:
    secret, marker, rest = key_pem.partition(_CERTIFICATE)
    own, *chain = load_certs_from_pemder_data(marker + rest)
    private = load_private_key_from_pemder_data(secret, passphrase=None)
    store = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    store.register_multiple(chain)
    return signers.SimpleSigner(own, private, store)


def seal_of(pdf: bytes) -> Seal:
    """Who signed it first, if nothing but countersignatures came after; or why there is nobody."""
    # Whether to trust the certificate is the caller's question, so pyHanko's doubts are noise.
    for library in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    try:
        signatures = PdfFileReader(io.BytesIO(pdf), strict=False).embedded_signatures
        if signatures:
            return _first_signer(pdf, signatures) or "broken"
    except Exception:  # a damaged file can fail anywhere in the parser
        pass
    return "broken" if b"/ByteRange" in pdf else "absent"


def signer_of(pdf: bytes) -> bytes | Literal["broken", "absent"]:
    """The certificate of `seal_of`, as DER."""
    seal = seal_of(pdf)
    return seal.certificate if isinstance(seal, Signer) else seal


def _first_signer(pdf: bytes, signatures: list[EmbeddedPdfSignature]) -> Signer | None:
    from bcs.fallback._stamps import codes_left_clear  # its decoders are not for making forms

    first, *later = sorted(signatures, key=lambda each: each.signed_revision)
    offline = ValidationContext(trust_roots=[], allow_fetching=False)
    status = validate_pdf_signature(first, offline, skip_diff=not later)
    if not (status.intact and status.valid):
        return None
    certificate = bytes(first.signer_cert.dump())
    if status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        return Signer(certificate)
    only_signed = (
        status.coverage == SignatureCoverageLevel.ENTIRE_REVISION
        and status.modification_level in _SIGNING
        and pdf.rstrip().endswith(b"%%EOF")
    )
    if not (later and only_signed):
        return None
    # pyHanko lets a signature's stamp lie anywhere, even over the message.
    codes = codes_left_clear(pdf[: first.byte_range[2] + first.byte_range[3]], pdf)
    return None if codes is None else Signer(certificate, codes)
