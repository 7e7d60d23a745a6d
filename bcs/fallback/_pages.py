"""A received file's pages as grey pictures. Runs in a worker process, without Django."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import pillow_heif
import pypdfium2
from PIL import Image, ImageOps

from bcs.fallback.qr_reader import is_pdf
from bcs.fallback.scan_limits import MAX_MEGAPIXELS, Undecodable

LONG_SIDE = 2400  # A4 at about 200 dpi
_FORMATS = ("TIFF", "PNG", "JPEG", "BMP", "GIF", "WEBP", "HEIF", "AVIF")
_FAX_WIDTH = 1728
_MOST_FRAMES = 1000  # that are counted
# Of a TIFF that ends too early, Pillow only warns, and then finds no more pages.
_CUT_SHORT = "Corrupt EXIF data|Truncated File Read"

# Draws one page, and must be called before the next is taken. It raises if the page is damaged.
Page = Callable[[], Image.Image]

pillow_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)
Image.MAX_IMAGE_PIXELS = 125_000_000  # Pillow opens twice this; the limit on decoding is our own
warnings.simplefilter("ignore", Image.DecompressionBombWarning)


def pages_of(content: bytes) -> Iterator[Page]:
    """At least one. What cannot be opened counts as a damaged page, as does a lost remainder."""
    try:
        yield from _pdf_pages(content) if is_pdf(content) else _image_pages(content)
    except Exception as error:  # each decoder has its own ways to fail on a damaged file
        yield partial(_fail, error)


def embedded_in(content: bytes) -> list[tuple[str, bytes]]:
    """The names and contents of the files that are attached to a PDF."""
    if not is_pdf(content):
        return []
    try:
        document = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError:  # its pages say so
        return []
    with document:
        return [_embedded(document, index) for index in range(document.count_attachments())]


def _embedded(document: pypdfium2.PdfDocument, index: int) -> tuple[str, bytes]:
    try:
        file = document.get_attachment(index)
        return file.get_name(), bytes(file.get_data())
    except (pypdfium2.PdfiumError, ValueError):
        return "", b""


def _fail(error: Exception) -> Image.Image:
    if isinstance(error, Image.DecompressionBombError):
        raise Undecodable("too_many_pixels")
    raise error


def _pdf_pages(content: bytes) -> Iterator[Page]:
    with pypdfium2.PdfDocument(content) as document:
        document.init_forms()  # or stamps and filled-in fields would not be drawn
        for index in range(len(document) or 1):
            yield partial(_pdf_page, document, index)


def _pdf_page(document: pypdfium2.PdfDocument, index: int) -> Image.Image:
    page = document[index]
    try:
        for picture in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
            _require_size(*picture.get_px_size())
        drawn = page.render(scale=LONG_SIDE / max(page.get_size()), grayscale=True)
        grey: Image.Image = drawn.to_pil().convert("L")
        return grey
    finally:
        page.close()  # frees its decoded pictures


def _image_pages(content: bytes) -> Iterator[Page]:
    with warnings.catch_warnings(record=True) as heard:
        warnings.filterwarnings("always", _CUT_SHORT)
        image = Image.open(io.BytesIO(content), formats=_FORMATS)
    is_cut_short = image.format == "TIFF" and any(
        re.match(_CUT_SHORT, str(each.message)) for each in heard
    )
    with image:
        if image.format == "MPO":  # a phone's JPEG, whose other frames are previews and gain maps
            yield partial(_frame, image)
            return
        for index in range(_MOST_FRAMES):
            try:
                _turn_to(image, index)
            except EOFError:
                if is_cut_short:
                    raise
                return
            except Exception as error:
                if image.tell() != index:  # there is no way past the damage
                    raise
                yield partial(_fail, error)
            else:
                yield partial(_frame, image)
        raise Undecodable("too_many_pages")


def _turn_to(image: Image.Image, index: int) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("error", _CUT_SHORT)
        image.seek(index)


def _require_size(width: int, height: int) -> None:
    if width * height > MAX_MEGAPIXELS * 1_000_000:
        raise Undecodable("too_many_pixels")


def _frame(frame: Image.Image) -> Image.Image:
    stretch = _stretch_of(frame)
    if frame.info.get("progressive"):  # such a JPEG is held whole, however small it is drawn
        _require_size(*frame.size)
    frame.draft("L", _fitted(frame, stretch))
    _require_size(*frame.size)
    frame.load()  # may turn it upright
    size = _fitted(frame, stretch)
    if frame.mode.startswith(("I", "F")):
        page = _scaled_to_8_bits(frame, size)
    elif frame.has_transparency_data:
        frame = frame if frame.mode in ("RGBA", "LA") else frame.convert("LA")
        page = Image.new("L", size, 255)
        page.paste(_shrunk(frame.convert("L"), size), mask=_shrunk(frame.getchannel("A"), size))
    else:
        page = _shrunk(frame if frame.mode in ("L", "RGB") else frame.convert("L"), size)
    try:
        return ImageOps.exif_transpose(page).convert("L")
    except Exception:  # a camera's damaged notes do not make its picture unreadable
        return page.convert("L")


def _stretch_of(frame: Image.Image) -> float:
    """A standard fax has half as many lines to the inch as it has dots."""
    across, down = (float(each) for each in frame.info.get("dpi", (1, 1)))
    stretch = across / down if down > 0 and 0.25 <= across / down <= 4 else 1
    has_lost_its_dpi = stretch == 1 and frame.width == _FAX_WIDTH > frame.height
    return 2 if has_lost_its_dpi else stretch


def _fitted(frame: Image.Image, stretch: float) -> tuple[int, int]:
    scale = LONG_SIDE / max(frame.width, frame.height * stretch)
    return max(1, round(frame.width * scale)), max(1, round(frame.height * stretch * scale))


def _shrunk(picture: Image.Image, size: tuple[int, int]) -> Image.Image:
    return picture.resize(size, Image.Resampling.BILINEAR, reducing_gap=1.5)


def _scaled_to_8_bits(frame: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Pillow's own conversion makes white of everything above 255."""
    deep = _shrunk(frame.convert("F"), size)
    _darkest, lightest = deep.getextrema()
    scale = 255 / lightest if isinstance(lightest, float) and lightest > 0 else 1
    return deep.point(lambda value: value * scale).convert("L")
