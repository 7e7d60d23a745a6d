import subprocess
import sys

import pypdfium2
import pytest

from bcs.printing import PrintingError, render_pdf, run_isolated

LETTERS = "Őriszentpéter ő ű č š ž ß"


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return document[0].get_textpage().get_text_bounded()


def fonts_of(pdf):
    listing = subprocess.run(["pdffonts", "-"], input=pdf, capture_output=True, check=True)
    return {line.split()[0].partition("+")[2] for line in listing.stdout.decode().splitlines()[2:]}


def failure(html):
    with pytest.raises(PrintingError) as caught:
        render_pdf(html)
    return caught.value


def test_every_weight_of_the_projects_font_is_embedded_without_being_declared():
    pdf = render_pdf(f"{LETTERS} <b>{LETTERS}</b> <i>{LETTERS}</i> <p style='font-weight:600'>ő")
    assert text_of(pdf).count(LETTERS) == 3
    fonts = fonts_of(pdf)
    assert len(fonts) == 4
    assert all(font.startswith("Source-Sans-Pro") for font in fonts)


def test_a_character_that_no_font_has_fails_that_document_only():
    error = failure("<p>vlak \U0010fffd")
    assert (error.code, error.detail) == ("missing_glyph", "\U0010fffd")
    assert text_of(render_pdf("<p>vlak")) == "vlak"


def test_an_image_in_a_data_url_is_drawn():
    svg = "<svg viewBox='0 0 90 30'><text y='20'>QR</text></svg>"
    assert text_of(render_pdf(f'<img src="data:image/svg+xml,{svg}">')) == "QR"


@pytest.mark.parametrize(
    "markup",
    [
        '<img src="{}">',
        '<link rel="stylesheet" href="{}">',
        '<link rel="attachment" href="{}">',
        '<style>@import url("{}");</style>',
        '<style>@font-face {{ font-family: x; src: url("{}") }}</style>',
    ],
)
def test_a_page_cannot_read_files(markup, tmp_path):
    file = tmp_path / "private.css"
    file.write_text("p { color: red }")
    assert failure(markup.format(file.as_uri())).code == "forbidden_url"


@pytest.mark.parametrize("source", ["data:image/png;base64,AAAA", "logo.png"])
def test_an_image_that_cannot_be_loaded_is_not_silently_left_out(source):
    assert failure(f'<img src="{source}">').code == "failed"


def test_the_calling_process_never_imports_weasyprint():
    script = "import sys, bcs.printing as p; p.render_pdf('x'); print('weasyprint' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_the_worker_stays_warm_between_documents():
    render_pdf("x")
    assert run_isolated(eval, "'weasyprint' in __import__('sys').modules")
