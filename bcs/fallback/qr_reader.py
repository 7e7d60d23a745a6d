"""Finding QR codes in a received PDF, scan or fax. Runs in a worker process, without Django."""

import io
from collections.abc import Iterator

import pypdfium2
import zxingcpp
from PIL import Image, ImageFilter, ImageOps, ImageSequence

from bcs.fallback.scan_limits import MAX_MEGAPIXELS, MAX_PAGES, Undecodable

_FORMATS = ("TIFF", "PNG", "JPEG", "BMP", "GIF", "WEBP")
_QR_ONLY = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)
_FAX_WIDTH = 1728
_LONG_SIDE = 2400  # A4 at about 200 dpi, which the filters below are sized for


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def find_codes(content: bytes) -> list[bytes]:
    try:
        pages = _pdf_pages(content) if is_pdf(content) else _image_pages(content)
        return list(dict.fromkeys(code for page in pages for code in _codes_on(page)))
    except Undecodable:
        raise
    except Image.DecompressionBombError:
        raise Undecodable("too_many_pixels") from None
    except Exception:  # each decoder has its own ways to fail on a damaged file
        raise Undecodable("not_a_form") from None


def _pdf_pages(content: bytes) -> Iterator[Image.Image]:
    with pypdfium2.PdfDocument(content) as document:
        if len(document) > MAX_PAGES:
            raise Undecodable("too_many_pages")
        for page in document:
            for picture in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
                _require_size(*picture.get_px_size())
            scale = _LONG_SIDE / max(page.get_size())
            yield page.render(scale=scale, grayscale=True).to_pil().convert("L")


def _image_pages(content: bytes) -> Iterator[Image.Image]:
    with Image.open(io.BytesIO(content), formats=_FORMATS) as image:
        if getattr(image, "n_frames", 1) > MAX_PAGES:
            raise Undecodable("too_many_pages")
        for frame in ImageSequence.Iterator(image):
            _require_size(*frame.size)
            yield _with_square_pixels(frame)


def _require_size(width: int, height: int) -> None:
    if width * height > MAX_MEGAPIXELS * 1_000_000:
        raise Undecodable("too_many_pixels")


def _with_square_pixels(frame: Image.Image) -> Image.Image:
    """A standard fax has half as many lines to the inch as it has dots."""
    across, down = (float(each) for each in frame.info.get("dpi", (1, 1)))
    stretch = across / down if down > 0 and 0.25 <= across / down <= 4 else 1
    if stretch == 1 and frame.width == _FAX_WIDTH > frame.height:  # converted, and its dpi lost
        stretch = 2
    scale = _LONG_SIDE / max(frame.width, frame.height * stretch)
    size = (max(1, round(frame.width * scale)), max(1, round(frame.height * stretch * scale)))
    if frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    return frame.convert("L").resize(size, Image.Resampling.BILINEAR)


def _codes_on(page: Image.Image) -> list[bytes]:
    for attempt in _cleaned(page):
        if found := zxingcpp.read_barcodes(attempt, _QR_ONLY):
            return [each.bytes for each in found]
    return []


def _cleaned(page: Image.Image) -> Iterator[Image.Image]:
    """The page as it is, and then with ever more of the line's noise smoothed away."""
    yield page
    page = ImageOps.autocontrast(page)
    for radius in (1.2, 2):
        yield page.filter(ImageFilter.GaussianBlur(radius)).point(lambda grey: 255 * (grey > 127))
    yield page.filter(ImageFilter.MedianFilter(5))
