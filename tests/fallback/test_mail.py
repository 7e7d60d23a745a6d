import socket
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from django.db import OperationalError
from django.utils import timezone

from bcs.journal.appending import Journal
from bcs.journal.models import Entry
from bcs.network.models import Operator, Station
from tests.fallback.paper import HUNGARIAN, LINK, SLOVENIAN, says

ADDRESS = "fax-gateway@example.org"
PAGE = f"/fallback/{LINK}?id=00000000-0000-4000-8000-000000000001&type=2103&train=42020&time=18:46"


@pytest.fixture
def hodos(desks):
    Station.objects.filter(slug="oriszentpeter").update(email=ADDRESS)
    Operator.objects.filter(username="hodos").update(language="en")
    return desks.browser("hodos")


@pytest.fixture
def smtp(settings, mailbox):
    settings.EMAIL_URL = mailbox.url
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", mailbox.port
    return mailbox


def outcomes():
    return [entry.data["outcome"] for entry in Entry.objects.filter(kind="mail").order_by("seq")]


def test_the_mail_has_both_texts_and_the_form_and_the_journal_has_the_outcome(hodos, smtp):
    page = hodos.post(PAGE, {"action": "mail"}, follow=True).text
    [mail] = smtp.messages
    assert smtp.recipients == [[ADDRESS]]
    assert SLOVENIAN in mail.get_body().get_content()
    assert HUNGARIAN in mail.get_body().get_content()
    assert says(next(mail.iter_attachments()).get_content(), SLOVENIAN)
    assert outcomes() == ["sent"]
    assert f"accepted form 1 (2103) for {ADDRESS}" in page


def test_a_refusal_is_shown_and_a_retry_sends_the_same_form(desks, hodos, smtp):
    seq = desks.send("hodos", "2101", train="246").seq
    path = f"/fallback/{LINK}/messages/{seq}"
    smtp.reply = "451 Try again later"
    page = hodos.post(path, {"action": "mail"}, follow=True).text
    assert "NOT sent" in page
    assert "451 Try again later" in page
    assert "Send again" in page
    smtp.reply = smtp.ACCEPTED
    hodos.post(path, {"action": "mail"})
    assert outcomes() == ["refused", "sent"]
    notes = Entry.objects.filter(kind="mail")
    assert {(note.about, note.data["serial"]) for note in notes} == {(seq, "1")}


def test_a_silent_or_stopped_mail_server_is_never_reported_as_sent(hodos, smtp, settings):
    smtp.stop()
    hodos.post(PAGE, {"action": "mail"})
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = silent.getsockname()[1], 0.2
        page = hodos.post(PAGE, {"action": "mail"}, follow=True).text
    assert outcomes() == ["failed", "timeout"]
    assert "NOT sent: the mail server did not answer in time" in page


def test_a_newline_in_a_name_reaches_no_header(hodos, smtp):
    Station.objects.filter(slug="hodos").update(name="Hodoš\r\nBcc: other@example.org")
    Operator.objects.filter(username="hodos").update(last_name="Novak\nCc: other@example.org")
    hodos.post(PAGE, {"action": "mail"})
    draft = message_from_bytes(hodos.post(PAGE, {"action": "eml"}).content, policy=policy.default)
    assert smtp.recipients == [[ADDRESS]]
    for mail in (smtp.messages[0], draft):
        assert not {"Bcc", "Cc"} & set(mail.keys())


def test_without_smtp_there_is_a_ready_eml_and_nothing_counts_as_sent(hodos):
    assert "Send by e-mail" not in hodos.get(PAGE).text
    assert "cannot send this mail" in hodos.post(PAGE, {"action": "mail"}, follow=True).text
    mail = message_from_bytes(hodos.post(PAGE, {"action": "eml"}).content, policy=policy.default)
    assert (mail["To"], mail["X-Unsent"]) == (ADDRESS, "1")
    assert HUNGARIAN in mail.get_body().get_content()
    assert says(next(mail.iter_attachments()).get_content(), HUNGARIAN)
    assert outcomes() == []


def test_the_outcome_is_told_even_if_the_journal_cannot_note_it(hodos, smtp, monkeypatch):
    def fail(*_args, **_options):
        raise OperationalError("gone")

    hodos.post(PAGE, {"action": "eml"})  # so that the form itself needs no further entry
    monkeypatch.setattr(Journal, "add", fail)
    page = hodos.post(PAGE, {"action": "mail"}).text
    assert f"accepted form 1 (2103) for {ADDRESS}. The journal may have no entry" in page


def test_a_mail_that_fails_after_the_clock_stepped_back_is_shown(desks, hodos, smtp, monkeypatch):
    seq = desks.send("hodos", "2101", train="246").seq
    earlier = timezone.now() - timedelta(minutes=7)
    monkeypatch.setattr(timezone, "now", lambda: earlier)
    smtp.reply = "550 No such user"
    page = hodos.post(f"/fallback/{LINK}/messages/{seq}", {"action": "mail"}, follow=True).text
    assert "550 No such user" in page
