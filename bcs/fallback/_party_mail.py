"""A message that goes to a party by e-mail, with documents attached.

The catalogue has its words: the body is a message with the variant `mailed`, and the subject is a
text in the book `mails`. The address is personal, so only its domain is stored or logged.
"""

import hashlib
import mimetypes
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.core.mail import EmailMessage as Mail
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue.editions import current_edition
from bcs.core.errors import Rejected, not_found
from bcs.fallback import _posting as posting
from bcs.fallback._smtp import Attempt
from bcs.fallback.issuing import known_edition
from bcs.journal.appending import writing
from bcs.journal.models import Entry
from bcs.network.models import Link, Operator
from bcs.phrasing import render
from bcs.rules import ACTS
from bcs.rules.acts import MAILED

PARTY_MAIL = "party_mail"  # the kind of its journal entry
SUBJECTS = "mails"  # a book of the catalogue
_LONGEST_NAME = 120
_ANY_ADDRESS = re.compile(r"[^\s<>()]+@")


class DocumentData(TypedDict):
    name: str
    size: int
    sha256: str


class PartyMailData(Attempt):
    """An attempt to e-mail the message `about` to a party, with documents."""

    subject: str
    body: str
    domain: str  # of the address, which is not stored
    documents: list[DocumentData]
    downloaded: bool  # for the operator's own mail program, so its outcome is unknown


class Attachment(NamedTuple):
    name: str
    content: bytes

    @property
    def safe_name(self) -> str:
        stem, dot, ending = posting.one_line(self.name).rpartition(".")
        return f"{stem[:_LONGEST_NAME]}{dot}{ending[:_LONGEST_NAME]}"

    @property
    def content_type(self) -> str:
        """Text and mails would be encoded anew, and no longer match their digest."""
        guessed, packing = mimetypes.guess_type(self.safe_name)
        is_kept = guessed and not packing and guessed.startswith(("application/", "image/"))
        return guessed if guessed and is_kept else "application/octet-stream"


@dataclass(frozen=True)
class Letter:
    entry: Entry
    language: str
    subject: str
    body: str


def letter_for(link: Link, entry: Entry, operator: Operator) -> Letter:
    """Signed by whoever sends it. Only the station that entered the message has one."""
    message, language = entry.message, link.languages[0]
    is_to_a_party = entry.act and ACTS[entry.act].awaits_read_back
    if not (is_to_a_party and message["variant"] == MAILED and entry.sender == operator.desk):
        raise not_found()
    if language not in message["text"]:
        language = next(iter(message["text"]))
    body = f"{message['text'][language]}\n\n{operator.full_name}\n"
    return Letter(entry, language, _subject(link, entry, language), body)


def _subject(link: Link, entry: Entry, language: str) -> str:
    """The text of the same number, or else the first that the message has the values for."""
    day = entry.happened_at.astimezone(link.tzinfo).date()
    values = {"date": day.isoformat(), **entry.message["fields"]}
    fitting = [
        each
        for catalogue in (known_edition(entry.message["edition"]), current_edition())
        for each in catalogue.in_use(link.rulebook_id, SUBJECTS)
        if language in each.text and all(it.optional or it.name in values for it in each.fields)
    ]
    if not fitting:
        detail = _("The catalogue has no e-mail subject for message %(number)s. Ask an editor.")
        raise Rejected(409, "no_subject", detail % {"number": entry.number})
    found = min(fitting, key=lambda each: each.number != entry.number)
    places = link.route(entry.sender).places(language)
    words = render(found.text[language], language, found.fields, values, places, link.tzinfo)
    return posting.one_line(words)


def _require_open(link: Link, operator: Operator, letter: Letter) -> None:
    with writing(link, operator) as journal:
        journal.require_duty()
        if all(call.seq != letter.entry.seq for call in journal.state.calls):
            detail = _("This message is no longer open. To send documents again, enter a new one.")
            raise Rejected(409, "no_open_call", detail)


def _as_mail(link: Link, letter: Letter, address: str, documents: Sequence[Attachment]) -> Mail:
    reply_to = link.station(letter.entry.sender).email
    mail = Mail(letter.subject, letter.body, to=[address], reply_to=[reply_to] if reply_to else [])
    for each in documents:
        mail.attach(each.safe_name, each.content, each.content_type)
    return mail


def send_letter(
    link: Link, operator: Operator, letter: Letter, address: str, documents: Sequence[Attachment]
) -> Entry:
    """Try to send it, and note the outcome in the journal, whichever it is."""
    if not posting.has_smtp():
        raise Rejected(409, "no_mail", _("BCS cannot send this mail itself. Download it instead."))
    _require_open(link, operator, letter)
    mail = _as_mail(link, letter, address, documents)
    attempt = posting.attempt(mail, _without_addresses(address))
    data = _note(letter, address, documents, attempt)
    with posting.noting(link, operator, data, describe_party_mail(data, link)) as journal:
        return journal.add(PARTY_MAIL, data, about=letter.entry.seq, train=letter.entry.train)


def download_letter(
    link: Link, operator: Operator, letter: Letter, address: str, documents: Sequence[Attachment]
) -> bytes:
    """The .eml file. From now on, nobody may be told that the mail has not gone."""
    _require_open(link, operator, letter)
    draft = posting.as_draft(_as_mail(link, letter, address, documents))
    data = _note(letter, address, documents, {"outcome": "unknown"}, is_downloaded=True)
    with writing(link, operator) as journal:
        journal.add(PARTY_MAIL, data, about=letter.entry.seq, train=letter.entry.train)
    return draft


def _note(
    letter: Letter,
    address: str,
    documents: Sequence[Attachment],
    attempt: Attempt,
    is_downloaded: bool = False,
) -> PartyMailData:
    return {
        "subject": letter.subject,
        "body": letter.body,
        "domain": address.rpartition("@")[2],
        "downloaded": is_downloaded,
        "documents": [
            {
                "name": each.safe_name,
                "size": len(each.content),
                "sha256": hashlib.sha256(each.content).hexdigest(),
            }
            for each in documents
        ],
        **attempt,
    }


def _without_addresses(address: str) -> posting.Censor:
    """A server that refuses a recipient usually quotes the address, or its first part."""
    mailbox = re.compile(rf"(?<!\w){re.escape(address.rpartition('@')[0])}(?!\w)", re.IGNORECASE)
    return lambda reply: mailbox.sub("…", _ANY_ADDRESS.sub("…@", reply))


def attempts_at(link: Link, entry: Entry) -> list[Entry]:
    notes = Entry.objects.filter(link=link, kind=PARTY_MAIL, seq__gt=entry.seq, about=entry.seq)
    return list(notes.order_by("-seq")[:10])


def describe_party_mail(entry: PartyMailData, link: Link) -> str:
    outcomes = {
        "sent": _(
            "The mail server accepted it. Only the driver's confirmation shows that it came."
        ),
        "refused": _("NOT sent: the mail server refused it: %(reply)s"),
        "failed": _("NOT sent: the connection to the mail server failed."),
        "no_answer": _("NOT sent: the mail server did not answer in time."),
        "certificate": _(
            "NOT sent: the mail server's certificate is not trusted. Tell your administrator."
        ),
    }
    in_doubt = _("NOT known to be sent: the mail server did not confirm it. Ask the driver.")
    outcome = outcomes.get(entry.get("cause", entry["outcome"]), in_doubt) % entry
    if entry.get("downloaded"):
        outcome = _("Downloaded for your own mail program. BCS cannot know whether it was sent.")
    return _("%(outcome)s E-mail “%(subject)s” to %(address)s, with %(documents)s.") % {
        "outcome": outcome,
        "subject": entry["subject"],
        "address": f"…@{entry['domain']}",
        "documents": ", ".join(each["name"] for each in entry["documents"]),
    }
