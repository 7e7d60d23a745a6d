"""What is said of a mail, by how far it got."""

import socket
import ssl
import threading
from contextlib import contextmanager, suppress
from datetime import timedelta
from ipaddress import ip_address

import pytest
from aiosmtpd.controller import Controller
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.mail import EmailMessage
from django.utils import timezone

from bcs.fallback import _posting, keys, mailing
from bcs.fallback._smtp import Delivery
from bcs.site import _mail
from tests.support.processes import LOOPBACK, free_port, wait_until
from tests.support.services import Mailbox

BODY = "First\n.\n..second\n"
FORM = {"serial": "1", "message_type": "2201", "address": "desk@example.org"}
SCRIPT = [b"220 ready", b"250 hello", b"250 sender", b"250 recipient", b"354 go ahead"]


@pytest.fixture
def attempt(settings):
    def send(url, connection=Delivery):
        for name, value in _mail.configure(url).items():
            setattr(settings, name, value)
        headers = {"Message-ID": "<1@example.org>"}
        mail = EmailMessage("Form", BODY, to=[FORM["address"]], headers=headers)
        mail.connection = connection()
        return _posting.attempt(mail)

    return send


@contextmanager
def scripted(replies, then=lambda client: None):
    """A server that gives these replies, reads what follows the last, calls `then` and hangs up."""

    def serve():
        client, _address = server.accept()
        with client, client.makefile("rb") as lines, suppress(OSError):
            for reply in replies:
                client.sendall(reply + b"\r\n")
                while lines.readline() not in (b".\r\n", b"") and reply.startswith(b"354"):
                    pass
            then(client)

    with socket.create_server((LOOPBACK, 0)) as server:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        yield f"smtp://{LOOPBACK}:{server.getsockname()[1]}"
        thread.join()


@pytest.mark.parametrize(
    ("replies", "outcome", "words"),
    [
        (SCRIPT[:-1], "failed", "NOT sent"),
        ([*SCRIPT[:-2], b"550 no such desk"], "refused", "NOT sent"),
        (SCRIPT, "unknown", "NOT known"),
        ([*SCRIPT, b"garbled"], "unknown", "NOT known"),
        ([*SCRIPT, b"250 " + b"long " * 2000], "unknown", "NOT known"),
        ([*SCRIPT, b"554 spam"], "refused", "NOT sent"),
        ([*SCRIPT, b"250 queued", b"500 no farewell"], "sent", "The mail server accepted"),
    ],
)
def test_a_server_that_hangs_up(attempt, replies, outcome, words):
    with scripted(replies) as url:
        result = attempt(url)
    assert result["outcome"] == outcome
    assert mailing.describe_mail(FORM | result, None).startswith(words)


@pytest.mark.parametrize(("replies", "words"), [([], "NOT sent"), (SCRIPT, "NOT known")])
def test_a_server_that_never_finishes_its_reply_is_cut_off(attempt, settings, replies, words):
    is_trickling = threading.Event()

    def trickle(client):
        is_trickling.set()
        while not threading.Event().wait(0.01):
            client.sendall(b"250-wait\r\n")

    def expiring_meanwhile():
        """Its time begins only when the server stalls, however long it took to get there."""
        delivery = Delivery()
        wait = delivery._ended.wait
        delivery._ended.wait = lambda _seconds: is_trickling.wait(60) and wait(0.05)
        return delivery

    with scripted(replies, trickle) as url:
        result = attempt(url, expiring_meanwhile)
    assert result["outcome"] == "timeout"
    assert mailing.describe_mail(FORM | result, None).startswith(words)


def test_a_hanging_name_lookup_is_given_up_and_the_mail_does_not_go_later(
    attempt, settings, mailbox, monkeypatch
):
    may_answer, look_up, threads = threading.Event(), socket.getaddrinfo, []

    def hanging(*question):
        threads.append(threading.current_thread())
        may_answer.wait(60)
        return look_up(*question)

    monkeypatch.setattr(socket, "getaddrinfo", hanging)
    monkeypatch.setattr(socket, "getfqdn", hanging)
    settings.EMAIL_TIMEOUT = 0.1
    assert attempt(mailbox.url) == {"outcome": "timeout", "cause": "no_answer"}
    may_answer.set()
    wait_until(lambda: threads and not threads[0].is_alive(), "the attempt to end")
    assert mailbox.messages == []


@pytest.fixture
def tls(settings, tmp_path):
    """A server's TLS context, and the file of the private CA that vouches for it."""
    authority, own = keys.new_key("Example CA"), keys.new_key("Mail")
    issuer, now = authority.certificate.subject, timezone.now()

    def issue(key, *extensions):
        public = key.private.public_key()
        builder = x509.CertificateBuilder(
            issuer, key.certificate.subject, public, x509.random_serial_number()
        )
        builder = builder.not_valid_before(now - timedelta(1)).not_valid_after(now + timedelta(1))
        by = x509.AuthorityKeyIdentifier.from_issuer_public_key(authority.private.public_key())
        for extension in (by, x509.SubjectKeyIdentifier.from_public_key(public), *extensions):
            builder = builder.add_extension(extension, isinstance(extension, x509.BasicConstraints))
        return builder.sign(authority.private, hashes.SHA256())

    signs_certificates = x509.KeyUsage(*[False] * 5, True, *[False] * 3)
    root = issue(authority, x509.BasicConstraints(True, None), signs_certificates)
    leaf = issue(own, x509.SubjectAlternativeName([x509.IPAddress(ip_address(LOOPBACK))]))
    (tmp_path / "ca.pem").write_bytes(root.public_bytes(Encoding.PEM))
    (tmp_path / "mail.pem").write_bytes(keys.Key(own.private, leaf).to_pem())
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "mail.pem")
    return context, str(tmp_path / "ca.pem")


@pytest.mark.parametrize(("scheme", "how"), [("smtps", "ssl_context"), ("smtp+tls", "tls_context")])
def test_a_private_ca_is_trusted_once_it_is_named(attempt, settings, tls, scheme, how):
    (context, ca_file), mailbox, port = tls, Mailbox(), free_port()
    options = {how: context, "server_hostname": "localhost", "ready_timeout": 30}
    server = Controller(mailbox, LOOPBACK, port, **options)
    server.start()
    try:
        untrusted = attempt(f"{scheme}://{LOOPBACK}:{port}")
        settings.BCS_EMAIL_CA_FILE = ca_file
        trusted = attempt(f"{scheme}://{LOOPBACK}:{port}")
    finally:
        server.stop()
    assert "certificate is not trusted" in mailing.describe_mail(FORM | untrusted, None)
    assert trusted == {"outcome": "sent"}
    assert [mail.get_content().splitlines() for mail in mailbox.messages] == [BODY.splitlines()]


def test_smtps_on_the_submission_port_still_means_starttls():
    found = _mail.configure("smtps://mail.example.org:587")
    assert (found["EMAIL_USE_TLS"], found.get("EMAIL_USE_SSL")) == (True, None)
