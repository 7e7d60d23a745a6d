"""The form by e-mail. A fax gateway is one more address."""

from django.core.mail import EmailMessage as Mail
from django.utils.translation import gettext as _

from bcs.core._json import Id
from bcs.core.errors import Rejected
from bcs.fallback import _posting as posting
from bcs.fallback._posting import has_smtp as has_smtp
from bcs.fallback._posting import one_line
from bcs.fallback._smtp import Attempt
from bcs.fallback.labels import labels_for
from bcs.fallback.papers import Paper
from bcs.fallback.slips import Slip
from bcs.journal.appending import writing
from bcs.journal.models import ClockStep, Entry
from bcs.network.models import Link, Operator
from bcs.phrasing import train_digits

MAIL = "mail"  # the kind of its journal entry


class MailData(Attempt):
    """An attempt to e-mail a form."""

    message: Id
    message_type: str
    serial: str
    address: str
    signed: bool


def send_form(link: Link, operator: Operator, slip: Slip, paper: Paper) -> Entry:
    """Try to send it, and note the outcome in the journal, whichever it is."""
    address = link.neighbour_of(slip.route.sender_slug).email
    if not (has_smtp() and address):
        raise Rejected(409, "no_mail", _("BCS cannot send this mail itself. Download it instead."))
    with writing(link, operator) as journal:
        journal.require_duty()
    data: MailData = {
        "message": str(slip.id),
        "message_type": slip.number,
        "serial": slip.serial,
        "address": one_line(address),
        "signed": paper.is_signed,
        **posting.attempt(_mail(link, slip, paper)),
    }
    train = train_digits(slip.values["train"]) if "train" in slip.values else ""
    with posting.noting(link, operator, data, describe_mail(data, link)) as journal:
        about = Entry.objects.filter(uuid=slip.id).values_list("seq", flat=True).first()
        return journal.add(MAIL, data, about=about, train=train)


def draft_mail(link: Link, slip: Slip, paper: Paper) -> bytes:
    """An .eml file, for the operator's own mail program to send."""
    return posting.as_draft(_mail(link, slip, paper))


def _mail(link: Link, slip: Slip, paper: Paper) -> Mail:
    sender = slip.route.sender_slug
    to, reply_to = link.neighbour_of(sender).email, link.station(sender).email
    mail = Mail(*_words(slip), to=[to] if to else [], reply_to=[reply_to] if reply_to else [])
    mail.attach(paper.name, paper.pdf, "application/pdf")
    return mail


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


def tone_of(attempt: Attempt) -> str:
    if attempt["outcome"] == "sent":
        return "success"
    return "warning" if may_have_gone(attempt) else "error"


def _words(slip: Slip) -> tuple[str, str]:
    labels = labels_for(slip.route, slip.languages)
    serial = f"{' / '.join(labels['serial'])} {slip.serial}"
    subject = f"BCS {slip.number}: {slip.route.sender.name} > {slip.route.receiver.name}, {serial}"
    paragraphs = [
        "\n".join(labels["intro"] + (labels["with_a_party"] if slip.is_with_a_party else [])),
        *(f"{slip.number} [{code}] {slip.wording(code)}" for code in slip.languages),
        f"{' '.join(slip.moment())}, {slip.operator}, {slip.route.sender.name}",
    ]
    if any("\xa0†" in paragraph for paragraph in paragraphs):
        paragraphs.append(f"† {' / '.join(labels['unapproved'])}")
    return one_line(subject), "\n\n".join(paragraphs) + "\n"
