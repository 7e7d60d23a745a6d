import io
from uuid import uuid4

import pytest
import zxingcpp
from PIL import Image

from bcs.fallback import codes, keys
from bcs.journal.models import Entry
from tests.fallback.paper import faxed, picture, saved

pytestmark = pytest.mark.any_database

BLANK = Image.new("1", (400, 600), 1)


def test_a_received_pdf_fills_in_the_message_and_stores_nothing(form, upload):
    id, entries = str(uuid4()), Entry.objects.count()
    [read] = upload(form(id=id).content).json()["forms"]
    assert (read["id"], read["from"], read["type"]) == (id, "hodos", "2103")
    assert (read["fields"]["train"], read["fields"]["time"][11:16]) == ("42020", "18:46")
    assert (read["signed_by"], read["signature"]) == ("Demo Prometnik", "valid")
    assert Entry.objects.count() == entries


def test_a_changed_or_extended_file_has_a_broken_signature(form, upload):
    pdf = form().content
    for changed in (pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1), pdf + b"% added later\n"):
        assert upload(changed).json()["forms"][0]["signature"] == "broken"


def test_a_signature_by_any_other_key_is_not_valid(form, upload, data_dir):
    pdf = form().content
    (data_dir / "keys/hodos.pem").write_bytes(keys.new_key("Hodoš").to_pem())
    assert upload(pdf).json()["forms"][0]["signature"] == "unknown_key"


@pytest.mark.parametrize("seed", [0, 1])
def test_the_code_survives_a_skewed_speckled_upside_down_standard_fax(form, upload, seed):
    text = ("Tovorni vlak čaka pred uvoznim signalom. " * 5)[: 30 + 170 * seed].strip()
    [read] = upload(faxed(form("1901", {"text": text}).content, seed)).json()["forms"]
    assert (read["fields"], read["signature"]) == ({"text": text}, "absent")


def test_a_value_too_long_for_the_code_is_left_to_be_typed(form, upload):
    [read] = upload(form("1901", {"text": "ž" * 1000}).content).json()["forms"]
    assert (read["type"], read["fields"], read["signed_by"]) == ("1901", {}, "Demo Prometnik")


def test_every_form_behind_a_cover_page_is_read_from_tiff_and_scanned_pdf(form, upload):
    pages = [picture(form("2101", {"train": train}).content, 100) for train in ("246", "247")]
    for format in ("TIFF", "PDF"):
        file = saved(BLANK.convert("RGB"), format, save_all=True, append_images=pages)
        forms = upload(file).json()["forms"]
        assert [each["fields"]["train"] for each in forms] == ["246", "247"]


def other_code():
    barcode = zxingcpp.create_barcode("https://example.org/", zxingcpp.BarcodeFormat.QRCode)
    modules = memoryview(barcode.to_image(scale=4))
    return saved(Image.frombytes("L", (len(modules),) * 2, modules.tobytes()), "PNG")


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: b"", "not_a_form"),
        (lambda: b"a letter", "not_a_form"),
        (lambda: b"%PDF-1.7 cut short", "not_a_form"),
        (lambda: saved(BLANK, "PNG")[:60], "not_a_form"),
        (lambda: saved(BLANK, "PNG"), "no_code"),
        (other_code, "foreign_code"),
        (lambda: saved(Image.new("1", (8400, 8400)), "PNG"), "too_many_pixels"),
        (lambda: saved(Image.new("1", (8400, 8400)), "PDF"), "too_many_pixels"),
        (lambda: saved(BLANK, "TIFF", save_all=True, append_images=[BLANK] * 10), "too_many_pages"),
        (lambda: saved(BLANK, "PDF", save_all=True, append_images=[BLANK] * 10), "too_many_pages"),
    ],
)
def test_an_upload_that_is_no_form_is_told_why(upload, make, code):
    answer = upload(make())
    assert (answer.status_code, answer.json()["code"]) == (422, code)
    assert answer.json()["unread_pages"] == list(range(1, 12 if code == "too_many_pages" else 2))


def test_a_form_of_another_link_and_a_file_too_large_are_refused(form, upload, settings):
    pdf = form("1201", {"train": "246", "minutes": "20"}, link="hodos-sopron").content
    assert upload(pdf).json()["code"] == "other_link"
    settings.BCS_MAX_UPLOAD_BYTES = 1000
    assert upload(pdf).status_code == 413


def test_a_fax_that_lost_its_resolution_in_conversion_is_still_read(form, upload):
    page = Image.open(io.BytesIO(faxed(form().content)))
    widened = Image.new("1", (1728, page.height), 1)
    widened.paste(page)
    assert upload(saved(widened, "PNG")).json()["forms"][0]["type"] == "2103"


def test_a_code_printed_by_the_first_release_is_still_understood():
    code = codes.read_payload(
        '["BCS1","hodos-oriszentpeter","hodos","0123456789abcdef0123456789abcdef","2101",'
        '"2026-03-11T18:36+01:00",1,"Kovač",{"train":"246"}]'.encode()
    )
    assert (code.sender, code.number, code.values) == ("hodos", "2101", {"train": "246"})
    assert (code.at.timestamp(), code.operator) == (1773250560, "Kovač")
