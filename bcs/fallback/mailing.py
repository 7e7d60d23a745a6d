"""The form by e-mail. A fax gateway is one more address."""

import logging
import smtplib
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, make_msgid, parseaddr
from typing import Literal, NotRequired

from django.conf import settings
from django.core.mail import EmailMessage as Mail
from django.utils import timezone
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.core._json import Id
from bcs.core.errors import Rejected
from bcs.fallback.labels import labels_for
from bcs.fallback.papers import Paper
from bcs.fallback.slips import Slip
from bcs.journal.appending import writing
from bcs.journal.models import Entry
from bcs.network.models import Link, Operator
from bcs.phrasing import train_digits

logger = logging.getLogger(__name__)

MAIL = "mail"  # the kind of its journal entry
_SMTP_BACKEND = "django.core.mail.backends.smtp.EmailBackend"


class _Attempt(TypedDict):
    outcome: Literal["sent", "refused", "timeout", "failed"]
    reply: NotRequired[str]  # the mail server's, if it refused


class MailData(_Attempt):
    """An attempt to e-mail a form."""

    message: Id
    message_type: str
    serial: str
    address: str
    signed: bool


def has_smtp() -> bool:
    """Django's other backends would report a mail as sent that went nowhere."""
    return bool(settings.EMAIL_URL) and settings.EMAIL_BACKEND == _SMTP_BACKEND


def send_form(link: Link, operator: Operator, slip: Slip, paper: Paper) -> Entry:
    """Try to send it, and note the outcome in the journal, whichever it is."""
    address = link.neighbour_of(slip.route.sender_slug).email
    if not (has_smtp() and address):
        raise Rejected(409, "no_mail", _("BCS cannot send this mail itself. Download it instead."))
    with writing(link, operator) as journal:
        journal.require_duty()
    subject, body = _words(slip)
    reply_to = link.station(slip.route.sender_slug).email
    mail = Mail(subject, body, to=[address], reply_to=[reply_to] if reply_to else [])
    mail.extra_headers["Message-ID"] = _message_id()
    mail.attach(paper.name, paper.pdf, "application/pdf")
    data: MailData = {
        "message": str(slip.id),
        "message_type": slip.number,
        "serial": slip.serial,
        "address": _one_line(address),
        "signed": paper.is_signed,
        **_attempt(mail),  # outside the link's lock: a slow mail server must not hold up messages
    }
    about = Entry.objects.filter(uuid=slip.id).values_list("seq", flat=True).first()
    train = train_digits(slip.values["train"]) if "train" in slip.values else ""
    with writing(link, operator) as journal:
        return journal.add(MAIL, data, about=about, train=train)


def _attempt(mail: Mail) -> _Attempt:
    try:
        mail.send()
    except smtplib.SMTPRecipientsRefused as error:
        return _refused(*next(iter(error.recipients.values())))
    except smtplib.SMTPResponseException as error:
        return _refused(error.smtp_code, error.smtp_error)
    except (OSError, ValueError) as error:
        logger.warning("A form could not be mailed: %r", error)
        # smtplib turns a timeout into a disconnection.
        is_late = isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError)
        return {"outcome": "timeout" if is_late else "failed"}
    return {"outcome": "sent"}


def _refused(code: int, reply: bytes | str) -> _Attempt:
    words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return {"outcome": "refused", "reply": _one_line(f"{code} {words}")[:200]}


def draft_mail(link: Link, slip: Slip, paper: Paper) -> bytes:
    """An .eml file, for the operator's own mail program to send."""
    subject, body = _words(slip)
    sender = slip.route.sender_slug
    mail = EmailMessage(SMTP)
    for header, station in (("From", link.station(sender)), ("To", link.neighbour_of(sender))):
        if station.email:
            mail[header] = _one_line(station.email)
    mail["Subject"] = subject
    mail["Date"] = format_datetime(timezone.now())
    mail["X-Unsent"] = "1"  # opens it as a draft
    mail.set_content(body)
    mail.add_attachment(paper.pdf, "application", "pdf", filename=paper.name)
    return mail.as_bytes()


def mails_about(link: Link, slip: Slip) -> list[Entry]:
    notes = Entry.objects.filter(link=link, kind=MAIL, happened_at__gte=slip.at)
    return list(notes.filter(data__message=str(slip.id)).order_by("-seq")[:10])


def describe_mail(entry: MailData, link: Link) -> str:
    outcomes = {
        "sent": _("The mail server accepted form %(serial)s (%(message_type)s) for %(address)s."),
        "refused": _(
            "NOT sent: the mail server refused form %(serial)s (%(message_type)s) "
            "for %(address)s: %(reply)s"
        ),
        "timeout": _(
            "NOT known to be sent: the mail server did not answer in time for "
            "form %(serial)s (%(message_type)s) to %(address)s."
        ),
        "failed": _(
            "NOT sent: the connection to the mail server failed for "
            "form %(serial)s (%(message_type)s) to %(address)s."
        ),
    }
    return outcomes[entry["outcome"]] % entry


def _words(slip: Slip) -> tuple[str, str]:
    labels = labels_for(slip.route, slip.languages)
    serial = f"{' / '.join(labels['serial'])} {slip.serial}"
    subject = f"BCS {slip.number}: {slip.route.sender.name} > {slip.route.receiver.name}, {serial}"
    paragraphs = [
        "\n".join(labels["intro"]),
        *(f"{slip.number} [{code}] {slip.wording(code)}" for code in slip.languages),
        f"{' '.join(slip.moment())}, {slip.operator}, {slip.route.sender.name}",
    ]
    if any("\xa0†" in paragraph for paragraph in paragraphs):
        paragraphs.append(f"† {' / '.join(labels['unapproved'])}")
    return _one_line(subject), "\n\n".join(paragraphs) + "\n"


def _message_id() -> str:
    # Left to itself, Django looks this host up in the DNS, which may be what has failed.
    return make_msgid(domain=parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2] or "bcs")


def _one_line(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())
