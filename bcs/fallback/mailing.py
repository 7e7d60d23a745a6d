"""The form by e-mail. A fax gateway is one more address."""

import logging
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, make_msgid, parseaddr

from django.conf import settings
from django.core.mail import EmailMessage as Mail
from django.db import DatabaseError
from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core._json import Id
from bcs.core.errors import Rejected
from bcs.fallback._smtp import Attempt, Delivery, NotAccepted
from bcs.fallback.labels import labels_for
from bcs.fallback.papers import Paper
from bcs.fallback.slips import Slip
from bcs.journal.appending import writing
from bcs.journal.models import ClockStep, Entry
from bcs.network.models import Link, Operator
from bcs.phrasing import train_digits

logger = logging.getLogger(__name__)

MAIL = "mail"  # the kind of its journal entry
_SMTP_BACKEND = "django.core.mail.backends.smtp.EmailBackend"


class MailData(Attempt):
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
    mail.connection = Delivery()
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
    train = train_digits(slip.values["train"]) if "train" in slip.values else ""
    try:
        about = Entry.objects.filter(uuid=slip.id).values_list("seq", flat=True).first()
        with writing(link, operator) as journal:
            return journal.add(MAIL, data, about=about, train=train)
    except (DatabaseError, Rejected) as error:  # what became of the mail must still be told
        logger.error("A mail's outcome, %s, could not be noted: %r", data["outcome"], error)
        detail = _("%(outcome)s The journal may have no entry for this.")
        outcome = describe_mail(data, link)
        raise Rejected(503, "outcome_unknown", detail % {"outcome": outcome}) from error


def _attempt(mail: Mail) -> Attempt:
    try:
        mail.send()
    except NotAccepted as error:
        logger.warning("A form's mail was not accepted: %r", error.__cause__ or error.attempt)
        if "reply" in error.attempt:
            return {**error.attempt, "reply": _one_line(error.attempt["reply"])[:200]}
        return error.attempt
    return {"outcome": "sent"}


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
    # After the clock has stepped back, a mail can bear an earlier time than its form.
    steps = ClockStep.objects.filter(link=link, before__gte=slip.at)
    since = min([slip.at, *steps.values_list("after", flat=True)])
    notes = Entry.objects.filter(link=link, kind=MAIL, happened_at__gte=since)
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
        "unknown": _(
            "NOT known to be sent: form %(serial)s (%(message_type)s) to %(address)s went out, "
            "but the connection ended before the mail server confirmed it. Ask the neighbour."
        ),
        "failed": _(
            "NOT sent: the connection to the mail server failed for "
            "form %(serial)s (%(message_type)s) to %(address)s."
        ),
    }
    causes = {
        "no_answer": _(
            "NOT sent: the mail server did not answer in time for "
            "form %(serial)s (%(message_type)s) to %(address)s."
        ),
        "certificate": _(
            "NOT sent: form %(serial)s (%(message_type)s) to %(address)s. "
            "The mail server's certificate is not trusted: tell your administrator."
        ),
    }
    return (causes[entry["cause"]] if "cause" in entry else outcomes[entry["outcome"]]) % entry


def may_have_gone(attempt: Attempt) -> bool:
    return attempt["outcome"] in ("sent", "unknown", "timeout") and "cause" not in attempt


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
