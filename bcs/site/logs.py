"""Log lines, as JSON or as text, with anything that looks like a secret taken out."""

import json
import logging
import re
from datetime import UTC, datetime
from urllib.parse import unquote, urlsplit

from django.conf import settings

from bcs.site.environment import one_for_each_host

_SHAPES = re.compile(
    r"\bbcs_[\w-]{43}"  # an API token
    r"|AGE-SECRET-KEY-1\w+"  # a backup's private key, given in place of its file
    r"|(?<=://)[^/@\s]*:[^/\s]*(?=@)"  # a URL's user and password
    r"|(?:(?<=Bearer )|(?<=password=)|(?<=sessionid=)|(?<=csrftoken=))[^\s;&'\"]+"
)
_SHORTEST_SECRET = 6  # hiding a shorter one would garble ordinary words, and so give it away


def redact(text: str) -> str:
    if settings.configured:
        urls = (*one_for_each_host(settings.DATABASE_URL), settings.REDIS_URL, settings.EMAIL_URL)
        passwords = [unquote(urlsplit(url).password or "") for url in urls]
        for secret in (settings.SECRET_KEY, settings.BCS_METRICS_TOKEN, *passwords):
            if len(secret) >= _SHORTEST_SECRET:
                text = text.replace(secret, "[hidden]")
    return _SHAPES.sub("[hidden]", text)


class JsonFormatter(logging.Formatter):
    """One object a line. `extra={"context": {...}}` adds keys to it."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **getattr(record, "context", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        safe = {key: redact(each) if isinstance(each, str) else each for key, each in line.items()}
        return json.dumps(safe, default=str)


class TextFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")

    def formatMessage(self, record: logging.LogRecord) -> str:
        pairs = (f"{key}={value!r}" for key, value in getattr(record, "context", {}).items())
        return " ".join([super().formatMessage(record), *pairs])

    def format(self, record: logging.LogRecord) -> str:
        return redact(super().format(record))
