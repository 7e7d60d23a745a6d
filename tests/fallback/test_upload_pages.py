"""Every page of an upload is read or accounted for, whatever it came in."""

import base64
import io
import warnings
from email.message import EmailMessage

import pillow_heif
import pypdfium2
import pytest
from PIL import Image

from bcs.fallback import codes, scans
from bcs.fallback._pages import pages_of
from bcs.fallback._scanning import scan_files
from tests.fallback.paper import picture, saved, stapled, streaked

pytestmark = pytest.mark.any_database

BLANK = Image.new("L", (60, 80), 255)
_made = {}


@pytest.fixture
def grant(form):
    """A form's PDF, made once for all of these tests."""
    if not _made:
        _made["pdf"] = form("2201", {"train": "246"}).content
    return _made["pdf"]


@pytest.fixture
def sheet(grant):
    return picture(grant, 70).convert("L")


def account(answer):
    """The pages of its forms, the unread pages, and each page's problems."""
    body = answer.json()
    problems = [" ".join(each["code"] for each in page["problems"]) for page in body["pages"]]
    return [form["page"] for form in body.get("forms", [])], body["unread_pages"], problems


def shown(page):
    return Image.open(io.BytesIO(base64.b64decode(page["picture"].partition(",")[2])))


def beside(*pictures):
    page = Image.new("L", (sum(each.width for each in pictures), pictures[0].height), 255)
    for index, each in enumerate(pictures):
        page.paste(each, (index * each.width, 0))
    return page


def mail_with(text, *attachments):
    mail = EmailMessage()
    mail["Subject"] = "Obrazec"
    mail.set_content(text)
    for name, content in attachments:
        kind = () if isinstance(content, EmailMessage) else ("application", "octet-stream")
        mail.add_attachment(content, *kind, filename=name)
    return mail


@pytest.mark.parametrize("format", ["TIFF", "PDF"])
def test_a_page_with_a_streak_through_its_code_is_named_and_shown(upload, sheet, format):
    answer = upload(stapled(format, sheet, streaked(sheet)))
    assert account(answer) == ([1], [2], ["", "no_code"])
    page = shown(answer.json()["pages"][1])
    assert page.getpixel((page.width * 3 // 4, page.height - 5)) < 50  # the streak


def test_a_form_that_cannot_be_recorded_here_does_not_hide_the_others(upload, form, grant):
    other = form("1201", {"train": "246", "minutes": "20"}, link="hodos-sopron").content
    payload = (
        '["BCS1","hodos-oriszentpeter","hodos","0123456789abcdef0123456789abcdef","2101",'
        '"2026-03-11T18:36+01:00",99,"Kovač",{"train":"246"}]'
    )
    page = Image.new("L", (900, 900), 255)
    page.paste(shown({"picture": codes.image_url(payload.encode())}), (100, 100))
    answer = upload(other, saved(page, "PNG"), grant, grant)
    assert account(answer) == ([3], [1, 2], ["other_link", "unknown_edition", "", ""])


def test_a_page_with_two_forms_is_flagged_if_one_is_unreadable(upload, sheet):
    torn = sheet.copy()
    torn.paste(255, (sheet.width * 6 // 10, sheet.height // 2, *sheet.size))
    answer = upload(stapled("TIFF", beside(sheet, torn), beside(sheet, sheet)))
    assert account(answer) == ([1], [], ["partly_read", ""])


def test_a_file_that_is_cut_short_gives_what_it_has_and_says_so(upload, sheet):
    whole = stapled("TIFF", sheet, BLANK, BLANK, compression="tiff_lzw")
    first = len(saved(sheet, "TIFF", compression="tiff_lzw"))
    assert account(upload(whole[: first + 40])) == ([1], [2], ["", "not_a_form"])


def test_no_cut_makes_a_fax_pass_for_a_shorter_one():
    whole = stapled("TIFF", *[BLANK.convert("1")] * 2, compression="group4", dpi=(204, 98))
    with warnings.catch_warnings(action="ignore"):
        for length in range(len(whole)):
            if len(list(pages_of(whole[:length]))) == 1:
                [page] = scan_files([("fax", whole[:length])], 60)
                assert page.flaw == "not_a_form", length


def test_pages_beyond_the_limits_are_listed(upload, grant, monkeypatch):
    answer = upload(grant, *[b"rubbish"] * 9, stapled("TIFF", BLANK, BLANK, BLANK))
    assert account(answer) == ([1], [*range(2, 14)], ["", *["not_a_form"] * 9, "too_many_pages"])
    monkeypatch.setattr(scans, "_LAST_PAGE_BEGINS", 0)
    assert account(upload(grant, grant, grant)) == ([1], [2, 3], ["", "too_slow"])


@pytest.mark.parametrize(("format", "white"), [("PNG", 65535), ("TIFF", 4095)])
def test_a_16_bit_scan_is_read(upload, sheet, format, white):
    deep = sheet.convert("I").point(lambda grey: grey * (0.8 * white / 255) + 0.1 * white)
    assert account(upload(saved(deep.convert("I;16"), format))) == ([1], [], [""])


def test_a_50_megapixel_photo_is_read_and_shown_upright(upload, sheet):
    exif = Image.Exif()
    exif[0x0112] = 6  # the phone was held upright
    photo = sheet.rotate(90, expand=True).resize((8192, 6144), Image.Resampling.NEAREST)
    answer = upload(stapled("MPO", photo, BLANK, exif=exif))  # with a gain map, as phones add
    assert account(answer) == ([1], [], [""])
    page = shown(answer.json()["pages"][0])
    assert page.height > page.width


def test_a_heic_photo_is_read(upload, sheet):
    file = io.BytesIO()
    photo = pillow_heif.from_pillow(sheet.rotate(90, expand=True))
    photo.save(file, enc_params={"preset": "ultrafast"})
    assert account(upload(file.getvalue())) == ([1], [], [""])


def test_a_mails_attachments_and_those_that_it_forwards_are_accounted_for(upload, grant):
    forwarded = mail_with("Ne velja več!", ("obrazec-č.pdf", grant), ("note.docx", b"PK"))
    as_file = mail_with("", ("fax.pdf", b"%PDF-1.7 cut short")).as_bytes()
    mail = mail_with("See below.", ("first.eml", forwarded), ("second.eml", as_file)).as_bytes()
    answer = upload(mail.replace(b": base64", b": BASE64 "))
    assert account(answer) == ([1], [2, 3], ["", "not_a_form", "not_a_form"])
    assert answer.json()["forms"][0]["signature"] == "valid"
    pages = answer.json()["pages"]
    assert pages[0]["mail_text"] == "Obrazec\n\nSee below.\n\nNe velja več!"
    names = [page["file"].removeprefix("received › ") for page in pages]
    assert names == ["obrazec-č.pdf", "note.docx", "second.eml › fax.pdf"]


def test_a_picture_in_a_mails_text_and_a_second_mail_in_its_file_count_too(upload, grant):
    first, second = mail_with("", ("form.pdf", grant)), mail_with("See the picture.")
    inline = base64.b64encode(saved(BLANK, "PNG")).decode()
    second.add_alternative(f'<img src="data:image/png;base64,{inline}">', "html")
    mbox = b"".join(b"From a Thu\n" + each.as_bytes() + b"\n" for each in (first, second))
    assert account(upload(mbox)) == ([1], [2], ["", "no_code"])


def test_a_mail_that_is_cut_short_or_has_only_words_is_not_passed_over(upload, grant):
    mail = mail_with("", ("form.pdf", grant)).as_bytes()
    answer = upload(mail[: mail.rindex(b"\n--")], mail_with("246 ne sme!").as_bytes())
    assert account(answer) == ([1], [2, 3], ["", "not_a_form", "not_a_form"])
    assert answer.json()["pages"][2]["mail_text"] == "Obrazec\n\n246 ne sme!"


def test_a_form_attached_to_a_pdf_is_read(upload, grant):
    cover, file = pypdfium2.PdfDocument.new(), io.BytesIO()
    cover.new_page(100, 5)
    cover.new_attachment("form.pdf").set_data(grant)
    cover.save(file)
    assert account(upload(file.getvalue())) == ([2], [1], ["no_code", ""])
