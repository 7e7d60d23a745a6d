"""Making and checking PAdES signatures. Runs in a worker process, without Django."""

import io
import logging
from functools import lru_cache
from typing import Literal

from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.registry import SimpleCertificateStore

_CERTIFICATE = b"-----BEGIN CERTIFICATE-----"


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


def signer_of(pdf: bytes) -> bytes | Literal["broken", "absent"]:
    """The certificate, as DER, whose signature covers every byte; or why there is none."""
    # Whether to trust the certificate is the caller's question, so pyHanko's doubts are noise.
    logging.getLogger("pyhanko").setLevel(logging.CRITICAL)
    try:
        signatures = PdfFileReader(io.BytesIO(pdf), strict=False).embedded_signatures
        if signatures:
            signature = signatures[-1]
            offline = ValidationContext(trust_roots=[], allow_fetching=False)
            status = validate_pdf_signature(signature, offline, skip_diff=True)
            is_whole = status.coverage == SignatureCoverageLevel.ENTIRE_FILE
            if status.intact and status.valid and is_whole:
                return bytes(signature.signer_cert.dump())
            return "broken"
    except Exception:  # a damaged file can fail anywhere in the parser
        pass
    return "broken" if b"/ByteRange" in pdf else "absent"
