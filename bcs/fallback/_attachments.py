"""The files in a received mail, and in the mails that it forwards."""

import base64
import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from email import message_from_bytes, policy
from email.errors import CloseBoundaryNotFoundDefect
from email.message import EmailMessage

MAX_DEPTH = 10
MAX_TEXT = 4000
_HEADERS = re.compile(rb"(?:From .*\n)?[!-9;-~]+:")
_MAIL_HEADER = re.compile(rb"(?im)^(?:content-type|from|subject):")
_NEXT_MAIL = re.compile(rb"\n(?=From .*\n[!-9;-~]+:)")  # in an mbox file
_INLINE_PICTURE = re.compile(rb"(?i)data:[\w.+/-]+;base64,([\w+/=\s]*)")
_MAIL_SIGNATURES = ("pkcs7-signature", "x-pkcs7-signature", "pgp-signature")
_MARKUP = re.compile(r"(?is)<(style|script|head)\b.*?(?:</\1>|\Z)|<[^<>]*>")


@dataclass(frozen=True)
class Document:
    name: str
    content: bytes  # empty for what could not be got at
    mail_text: str = ""


def unpacked(file: Document, depth: int = 0) -> Iterator[Document]:
    """The file itself or, if it is a mail, its attachments. A mail without any counts as one."""
    content = file.content.removeprefix(b"\xef\xbb\xbf").lstrip()
    if not (_HEADERS.match(content) and _MAIL_HEADER.search(content)):
        yield file
        return
    try:
        saved = _NEXT_MAIL.split(content) if content.startswith(b"From ") else [content]
        mails = [message_from_bytes(each, policy=policy.default) for each in saved]
        parts = [part for mail in mails for part in _whole(mail)] if depth < MAX_DEPTH else []
        texts = [file.mail_text, *(part for part in parts if isinstance(part, str))]
    except Exception:  # the parser has many ways to fail on a damaged header
        parts, texts = [], [file.mail_text]
    text = "\n\n".join(dict.fromkeys(filter(None, texts)))
    text = f"{text[:MAX_TEXT]} […]" if len(text) > MAX_TEXT else text
    attached = [part for part in parts if isinstance(part, Document)]
    for each in attached or [Document("", b"")]:
        name = " › ".join(filter(None, [file.name, each.name[:200]]))
        yield from unpacked(Document(name, each.content, text), depth + 1)


def _whole(mail: EmailMessage) -> Iterator[Document | str]:
    yield str(mail.get("Subject", "")).strip()
    yield from _parts_of(mail)


def _parts_of(part: EmailMessage) -> Iterator[Document | str]:
    name, kind = part.get_filename(""), part.get_content_type()
    if part.is_multipart():
        yield from _nested_in(part)
    elif kind in ("text/plain", "text/html") and not name and not part.is_attachment():
        yield _text_of(part)
        for picture in _INLINE_PICTURE.findall(_bytes_of(part)):
            yield Document("", _decoded(picture))
    elif part.get_content_subtype() not in _MAIL_SIGNATURES:
        yield Document(name, _bytes_of(part))


def _nested_in(part: EmailMessage) -> Iterator[Document | str]:
    inner = [each for each in part.get_payload() if isinstance(each, EmailMessage)]
    if part.get_content_maintype() == "message":
        for mail in inner:
            if _encoding_of(part) == "base64":  # against the standard, so it was not parsed
                yield Document(part.get_filename(""), _decoded(_bytes_of(mail)))
            else:
                yield from _whole(mail)
        return
    found = [each for child in inner for each in _parts_of(child)]
    if part.get_content_subtype() == "alternative":  # the same text in several formats
        texts = [each for each in found if isinstance(each, str) and each]
        found = [*texts[:1], *(each for each in found if isinstance(each, Document))]
    yield from found
    if any(isinstance(each, CloseBoundaryNotFoundDefect) for each in part.defects):
        yield Document("", b"")  # cut short: there may have been more


def _decoded(text: bytes) -> bytes:
    try:
        return base64.b64decode(text + b"==")
    except ValueError:
        return b""


def _encoding_of(part: EmailMessage) -> str:
    return str(part.get("Content-Transfer-Encoding", "")).strip().lower()


def _bytes_of(part: EmailMessage) -> bytes:
    if encoding := _encoding_of(part):  # with a space after its name, it would not be decoded
        part.replace_header("Content-Transfer-Encoding", encoding)
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def _text_of(part: EmailMessage) -> str:
    try:
        text = _bytes_of(part).decode(part.get_content_charset("utf-8"), "replace")
    except (LookupError, ValueError):
        text = _bytes_of(part).decode("utf-8", "replace")
    if part.get_content_subtype() == "html":
        text = " ".join(html.unescape(_MARKUP.sub(" ", text)).split())
    return text.replace("\r\n", "\n").strip()
