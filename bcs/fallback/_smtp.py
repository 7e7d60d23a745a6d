"""Handing a mail to the server within one time limit, and knowing how far it got.

Django's own backend cannot tell a failure before the mail's last byte from one after it. Its time
limit starts anew with each read, and leaves out the DNS.
"""

import re
import smtplib
import socket
import ssl
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, Literal, NotRequired

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import sanitize_address
from typing_extensions import TypedDict

_GO_AHEAD = 354


class Attempt(TypedDict):
    outcome: Literal["sent", "refused", "timeout", "failed", "unknown"]
    reply: NotRequired[str]  # the mail server's, if it refused
    cause: NotRequired[Literal["no_answer", "certificate"]]  # only of a mail that surely stayed


class NotAccepted(Exception):
    def __init__(self, attempt: Attempt) -> None:
        super().__init__(attempt)
        self.attempt = attempt


class _Connection(smtplib.SMTP):
    """Makes itself known before it connects, so that a slow greeting can be cut short too."""

    def __init__(self, announce: Callable[[smtplib.SMTP], None], **options: Any) -> None:
        announce(self)
        super().__init__(**options)

    def getreply(self) -> tuple[int, bytes]:
        try:
            return super().getreply()
        except smtplib.SMTPResponseException as error:  # smtplib's own "500 Line too long"
            raise smtplib.SMTPServerDisconnected(error) from error


class _TlsConnection(_Connection, smtplib.SMTP_SSL):
    pass


class Delivery(EmailBackend):
    """One attempt at one mail. It runs in a thread, as nothing can interrupt a DNS lookup."""

    def __init__(self) -> None:
        super().__init__()
        self._smtp: smtplib.SMTP | None = None
        self._ended = threading.Event()
        self._error: Exception | None = None
        self._turn = threading.Lock()  # either the mail goes or the attempt is given up, not both
        self._is_handed_over = self._is_given_up = False

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        [mail] = email_messages
        threading.Thread(target=self._run, args=[mail], name="mail", daemon=True).start()
        error = self._error if self._ended.wait(self.timeout) else self._give_up()
        if error:
            raise NotAccepted(self._explain(error)) from error
        return 1

    def _give_up(self) -> TimeoutError:
        with self._turn:
            self._is_given_up = True
        if self._smtp and (sock := self._smtp.sock):
            with suppress(OSError):
                # Not SSLSocket's own, after which a write in progress would go on in the clear.
                socket.socket.shutdown(sock, socket.SHUT_RDWR)
        return TimeoutError(f"no outcome in {self.timeout} s")

    def _explain(self, error: Exception) -> Attempt:
        if isinstance(error, smtplib.SMTPResponseException) and 400 <= error.smtp_code < 600:
            reply = error.smtp_error
            words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
            return {"outcome": "refused", "reply": f"{error.smtp_code} {words}"}
        # smtplib turns a timeout into a disconnection.
        is_late = isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError)
        if self._is_handed_over:
            return {"outcome": "timeout" if is_late else "unknown"}
        if is_late:
            return {"outcome": "timeout", "cause": "no_answer"}
        if isinstance(error, ssl.SSLCertVerificationError):
            return {"outcome": "failed", "cause": "certificate"}
        return {"outcome": "failed"}

    def _run(self, mail: EmailMessage) -> None:
        try:
            self._hand_over(self._connect(), mail)
        except Exception as error:  # for the waiting thread to report
            self._error = error
        self._ended.set()
        if self._smtp:
            with suppress(OSError):  # whatever becomes of the farewell, the outcome is settled
                self._smtp.putcmd("QUIT")
            self._smtp.close()

    def _connect(self) -> smtplib.SMTP:
        def announce(smtp: smtplib.SMTP) -> None:
            self._smtp = smtp

        options = {"host": self.host, "port": self.port or 0, "timeout": self.timeout}
        options["local_hostname"] = socket.gethostname()  # smtplib would ask the DNS
        if self.use_ssl:
            smtp: smtplib.SMTP = _TlsConnection(announce, context=_trust(), **options)
        else:
            smtp = _Connection(announce, **options)
        self._require_time_left()
        if "." not in smtp.local_hostname and smtp.sock:  # servers may refuse a bare name
            address = smtp.sock.getsockname()[0]
            smtp.local_hostname = f"[IPv6:{address}]" if ":" in address else f"[{address}]"
        if self.use_tls:
            smtp.starttls(context=_trust())
        smtp.ehlo_or_helo_if_needed()
        if self.username and self.password:
            smtp.login(self.username, self.password)
        return smtp

    def _hand_over(self, smtp: smtplib.SMTP, mail: EmailMessage) -> None:
        content = mail.message().as_bytes(linesep="\r\n")  # type: ignore[call-arg]
        content = re.sub(rb"(?m)^\.", b"..", content)
        _require_success(*smtp.mail(sanitize_address(mail.from_email, "utf-8")))
        for address in mail.recipients():
            _require_success(*smtp.rcpt(sanitize_address(address, "utf-8")))
        code, reply = smtp.docmd("DATA")
        if code != _GO_AHEAD:
            raise smtplib.SMTPDataError(code, reply)
        smtp.send(content.removesuffix(b"\r\n"))
        with self._turn:
            self._require_time_left()
            self._is_handed_over = True
        smtp.send(b"\r\n.\r\n")
        _require_success(*smtp.getreply())

    def _require_time_left(self) -> None:
        if self._is_given_up:
            raise TimeoutError


def _require_success(code: int, reply: bytes) -> None:
    if not 200 <= code < 300:
        raise smtplib.SMTPResponseException(code, reply)


def _trust() -> ssl.SSLContext:
    context = ssl.create_default_context()
    if settings.BCS_EMAIL_CA_FILE:
        context.load_verify_locations(settings.BCS_EMAIL_CA_FILE)
    return context
