"""What every mail has in common: the attempt, the note of its outcome, and the file to download."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, make_msgid, parseaddr

from django.conf import settings
from django.core.mail import EmailMessage as Mail
from django.db import DatabaseError
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.fallback._smtp import Attempt, Delivery, NotAccepted
from bcs.journal.appending import Journal, writing
from bcs.network.models import Link, Operator

logger = logging.getLogger(__name__)

SMTP_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
Censor = Callable[[str], str]


def has_smtp() -> bool:
    """Django's other backends would report a mail as sent that went nowhere."""
    return bool(settings.EMAIL_URL) and settings.EMAIL_BACKEND == SMTP_BACKEND


def attempt(mail: Mail, censor: Censor = str) -> Attempt:
    """Call it outside the link's lock: a slow mail server must not hold up messages."""
    mail.connection = Delivery()
    mail.extra_headers["Message-ID"] = _message_id()
    try:
        mail.send()
    except NotAccepted as error:
        cause = repr(error.__cause__ or error.attempt)
        logger.warning("A mail was not accepted: %s", censor(cause))
        if "reply" in error.attempt:
            return {**error.attempt, "reply": one_line(censor(error.attempt["reply"]))[:200]}
        return error.attempt
    return {"outcome": "sent"}


@contextmanager
def noting(link: Link, operator: Operator, tried: Attempt, words: str) -> Iterator[Journal]:
    """If the journal cannot take the note, what became of the mail must still be told."""
    try:
        with writing(link, operator) as journal:
            yield journal
    except (DatabaseError, Rejected) as error:
        logger.error("A mail's outcome, %s, could not be noted: %r", tried["outcome"], error)
        detail = _("%(outcome)s The journal may have no entry for this.")
        raise Rejected(503, "outcome_unknown", detail % {"outcome": words}) from error


def as_draft(mail: Mail) -> bytes:
    """An .eml file, for the operator's own mail program to send."""
    draft = EmailMessage(SMTP)
    for header, addresses in (("From", mail.reply_to), ("To", mail.to)):
        if addresses:
            draft[header] = one_line(addresses[0])
    draft["Subject"] = mail.subject
    draft["Date"] = format_datetime(timezone.now())
    draft["X-Unsent"] = "1"  # opens it as a draft
    draft.set_content(mail.body)
    for name, content, content_type in mail.attachments:
        draft.add_attachment(content, *content_type.split("/"), filename=name)
    return draft.as_bytes()


def one_line(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def _message_id() -> str:
    # Left to itself, Django looks this host up in the DNS, which may be what has failed.
    return make_msgid(domain=parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2] or "bcs")
