"""Reading a PDF as other programs do, and putting it through a fax machine."""

import io
import random
import subprocess
import tempfile

import pypdfium2
from PIL import Image

from tests.support.processes import find_program

LINK = "hodos-oriszentpeter"
REQUEST = {"train": "42020", "time": "18:46"}
# Annex 6 of the Hodoš manual.
SLOVENIAN = "Ali sprejmete vlak številka 42020 z izredno pošiljko, ki bo odpeljal ob 18 uri 46 min?"
HUNGARIAN = (
    "Fogadják-e a rendkívüli küldeményt továbbító 42020 számú vonatot, amely 18.46 órakor indul el?"
)


def poppler(program, pdf, *before, after=()):
    with tempfile.NamedTemporaryFile(suffix=".pdf") as file:
        file.write(pdf)
        file.flush()
        command = [find_program(program), *before, file.name, *after]
        return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def says(pdf, *phrases):
    """Whether the text has each phrase, wherever its lines break."""
    text = "".join(poppler("pdftotext", pdf, "-raw", after=["-"]).split())
    return all("".join(phrase.split()) in text for phrase in phrases)


def page_count(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return len(document)


def picture(pdf, dpi=204, **options):
    with pypdfium2.PdfDocument(pdf) as document:
        return document[0].render(scale=dpi / 72, **options).to_pil().convert("RGB")


def saved(image, format, **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def faxed(pdf, seed=0, speckle=0.02):
    """1 bit at 204×98 dpi, skewed by 2°, speckled and upside down."""
    page = picture(pdf).convert("L")
    skew = 2 if seed % 2 else -2
    page = page.rotate(180 + skew, Image.Resampling.BILINEAR, fillcolor=255)
    page = page.resize((page.width, round(page.height * 98 / 204)), Image.Resampling.BOX)
    page = page.convert("1", dither=Image.Dither.NONE)
    chance, dots = random.Random(seed), page.load()
    for _ in range(int(page.width * page.height * speckle)):
        spot = chance.randrange(page.width), chance.randrange(page.height)
        dots[spot] = 255 - dots[spot]
    return saved(page, "TIFF", compression="group3", dpi=(204, 98))


def streaked(page):
    """With a black band through the whole of the QR code."""
    page = page.copy()
    page.paste("black", (int(page.width * 0.68), 0, int(page.width * 0.84), page.height))
    return page


def stapled(format, first, *others, **options):
    return saved(first, format, save_all=True, append_images=others, **options)
