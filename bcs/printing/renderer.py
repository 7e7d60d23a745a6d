"""WeasyPrint, kept to the project's fonts. Imported by the worker process only."""

import logging
from typing import Any

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher

from bcs.printing import fonts
from bcs.printing.errors import PrintingError

_FONT_URLS = {path.as_uri() for path in fonts.FACES.values()}


class _Fetcher(URLFetcher):  # type: ignore[misc]
    """WeasyPrint's own would read any file and any address that a page names."""

    refused = ""

    def fetch(self, url: str, headers: Any = None) -> Any:
        if not url.startswith("data:") and url not in _FONT_URLS:
            self.refused = url
            raise ValueError("only data: URLs are allowed")
        return super().fetch(url, headers)


class _Omissions(logging.Handler):
    """WeasyPrint only logs what it leaves out, and a form with a hole in it must not go out."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.characters: set[str] = set()
        self.resource = ""

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if message.startswith(".notdef glyph") and isinstance(record.args, tuple):
            self.characters.add(str(record.args[0]))
        elif message.startswith(("Failed to load", "Failed to render", "Relative URI reference")):
            self.resource = message


_logger = logging.getLogger("weasyprint")
_fetcher = _Fetcher()
_font_config = FontConfiguration()
_stylesheet = CSS(string=fonts.STYLESHEET, font_config=_font_config, url_fetcher=_fetcher)


def render(html: str) -> bytes:
    omissions = _Omissions()
    _fetcher.refused = ""
    _logger.addHandler(omissions)
    try:
        pdf: bytes = HTML(string=html, url_fetcher=_fetcher).write_pdf(
            stylesheets=[_stylesheet], font_config=_font_config
        )
    except Exception as error:  # unpickling WeasyPrint's own would import it into the server
        raise PrintingError("failed", repr(error)) from error
    finally:
        _logger.removeHandler(omissions)
    if _fetcher.refused:
        raise PrintingError("forbidden_url", _fetcher.refused[:200])
    if omissions.resource:
        raise PrintingError("failed", omissions.resource[:200])
    if omissions.characters:
        raise PrintingError("missing_glyph", "".join(sorted(omissions.characters)))
    return pdf
