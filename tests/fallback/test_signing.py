import io
import stat
from datetime import timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12
from django.core.management import CommandError, call_command
from django.utils import timezone

from bcs.fallback import keys, scans
from bcs.network.models import Station
from tests.fallback.paper import LINK, SLOVENIAN, poppler, says

pytestmark = pytest.mark.any_database


def test_poppler_calls_the_signature_valid_and_not_after_one_byte_has_changed(form):
    pdf = form().content
    report = poppler("pdfsig", pdf, "-nocert")
    for line in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached", "BCS Hodo"):
        assert line in report
    changed = pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1)
    assert "Digest Mismatch" in poppler("pdfsig", changed, "-nocert")


@pytest.mark.parametrize(
    ("spoil", "warning"),
    [
        (lambda file: file.write_text("rubbish"), "cannot be read"),
        (lambda file: file.unlink(), "cannot be read"),
        (
            lambda file: file.write_bytes(keys.new_key("Hodoš", timedelta(hours=1)).to_pem()),
            "is valid only from",
        ),
    ],
)
def test_a_bad_key_gives_a_warning_and_a_form_marked_unsigned(
    desks, form, data_dir, spoil, warning
):
    spoil(data_dir / "keys/hodos.pem")
    answer = form()
    assert answer["BCS-Signature"] == "unsigned"
    assert says(answer.content, SLOVENIAN, "BREZ ELEKTRONSKEGA PODPISA")
    assert b"/ByteRange" not in answer.content
    hodos = desks.user("hodos")
    hodos.language = "en"
    hodos.save()
    assert warning in desks.browser("hodos").get(f"/fallback/{LINK}").text


def test_a_new_station_gets_a_private_key_and_no_other_key_changes(
    data_dir, django_capture_on_commit_callbacks
):
    before = (data_dir / "keys/hodos.pem").read_bytes()
    with django_capture_on_commit_callbacks(execute=True):
        Station.objects.create(slug="harka", name="Harka", railway_id="gysev")
    assert keys.usable_key("harka").certificate.subject.rfc4514_string() == "CN=BCS Harka"
    assert stat.S_IMODE((data_dir / "keys/harka.pem").stat().st_mode) == 0o600
    assert (data_dir / "keys/hodos.pem").read_bytes() == before


def test_a_railway_installs_its_own_certificate_and_earlier_forms_stay_valid(
    desks, form, data_dir, monkeypatch
):
    earlier = form().content
    authority, private = keys.new_key("Example CA"), rsa.generate_private_key(65537, 2048)
    name = x509.Name.from_rfc4514_string("CN=Example Railway")
    certificate = (
        x509.CertificateBuilder(authority.certificate.subject, name, private.public_key(), 7)
        .not_valid_before(timezone.now() - timedelta(days=1))
        .not_valid_after(timezone.now() + timedelta(days=1))
        .sign(authority.private, hashes.SHA256())
    )
    file = data_dir / "railway.p12"
    file.write_bytes(
        pkcs12.serialize_key_and_certificates(
            None, private, certificate, [authority.certificate], BestAvailableEncryption(b"demo")
        )
    )
    with pytest.raises(CommandError, match="--password"):
        call_command("keys", "hodos", install=file)
    monkeypatch.setattr("sys.stdin", io.StringIO("demo\n"))
    call_command("keys", "hodos", install=file, password=True)

    later = form().content
    report = poppler("pdfsig", later, "-nocert")
    assert "Example Railway" in report
    assert "Signature is Valid" in report
    for pdf in (earlier, later):
        assert scans.read_upload(desks.link(), pdf)[0]["signature"] == "valid"
