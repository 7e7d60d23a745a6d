import io

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.images import PdfImage
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.stamp import StaticStampStyle

from bcs.fallback import keys, signatures
from tests.fallback.paper import picture

pytestmark = pytest.mark.any_database

BELOW_THE_FORM = (40, 20, 240, 70)
ABOVE_THE_SIGNATURE_LINE = (445, 475, 550, 520)
ON_THE_MESSAGE = (120, 560, 400, 620)
UNDER_ITS_WORDS = (120, 440, 250, 470)
ON_THE_CODE = (500, 250, 510, 260)


def countersigned(pdf, box=None, name="Receiver", style=None):
    signer = signatures._signer(keys.new_key("Őriszentpéter").to_pem())
    field = fields.SigFieldSpec(name, box=box)
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    metadata = signers.PdfSignatureMetadata(field_name=name)
    signing = signers.PdfSigner(metadata, signer, stamp_style=style, new_field_spec=field)
    return signing.sign_pdf(writer).getvalue()


def written_on(pdf):
    writer, file = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    bar = generic.StreamObject(stream_data=b"0 g 100 100 200 20 re f")
    writer.add_stream_to_page(0, writer.add_object(bar))
    writer.write(file)
    return file.getvalue()


def test_a_countersigned_form_is_still_the_stations(form, upload, data_dir):
    pdf = countersigned(form().content)
    pdf = countersigned(pdf, BELOW_THE_FORM, "Supervisor")
    pdf = countersigned(pdf, ABOVE_THE_SIGNATURE_LINE, "Relief")
    [read] = upload(pdf).json()["forms"]
    assert (read["signature"], read["countersigned"]) == ("valid", True)
    (data_dir / "keys/hodos.pem").write_bytes(keys.new_key("Hodoš").to_pem())
    assert upload(pdf).json()["forms"][0]["signature"] == "unknown_key"


def test_a_countersignature_does_not_cover_up_a_change(form):
    pdf = form().content
    changed = [
        countersigned(written_on(pdf)),
        written_on(countersigned(pdf)),
        countersigned(pdf) + b"% added later\n",
        countersigned(pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1)),
        *(countersigned(pdf, box) for box in (ON_THE_MESSAGE, UNDER_ITS_WORDS, ON_THE_CODE)),
    ]
    assert [signatures.seal_of(each) for each in changed] == ["broken"] * len(changed)


def test_a_code_in_a_stamp_does_not_borrow_the_stations_signature(form, upload):
    code = picture(form("2201", {"train": "247"}).content, 144).crop((700, 900, 1160, 1360))
    style = StaticStampStyle(background=PdfImage(code), border_width=0)
    forms = upload(countersigned(form().content, (20, 10, 180, 170), style=style)).json()["forms"]
    assert {each["type"]: each["signature"] for each in forms} == {
        "2103": "valid",
        "2201": "broken",
    }
