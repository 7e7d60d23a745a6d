"""One-time codes: an authenticator app's (TOTP, through PyOTP), and those for a lost phone."""

import hashlib
import math
import unicodedata
from datetime import datetime, timedelta

import pyotp
from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _
from pyotp.exceptions import OTPVerificationError

from bcs.accounts._audit import record
from bcs.accounts.models import Event
from bcs.network.models import Operator, SecondFactor

_FREE_FAILURES = 5
_LONGEST_WAIT_MINUTES = 60
_RECOVERY_CODES = 8
_RECOVERY_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # 16 of them are 79 bits


class CodeRefused(Exception):
    """Its text is for the user."""


def new_secret() -> str:
    return pyotp.random_base32()


def enrolment_uri(secret: str, user: Operator, host: str) -> str:
    return pyotp.TOTP(secret).provisioning_uri(f"{user.username} ({host})", issuer_name="BCS")


def enrol(user: Operator, secret: str, typed: str, now: datetime) -> tuple[SecondFactor, list[str]]:
    """Also returns the recovery codes, which cannot be shown again."""
    step = _step_of(secret, _cleaned(typed), now)
    if step is None:
        raise CodeRefused(_wrong_code())
    codes = [
        "-".join(get_random_string(4, _RECOVERY_LETTERS) for _group in range(4))
        for _code in range(_RECOVERY_CODES)
    ]
    digests = [_digest(_cleaned(code)) for code in codes]
    factor = SecondFactor(operator=user, secret=secret, last_step=step, recovery_digests=digests)
    factor.save()
    return factor, codes


def use_code(user: Operator, typed: str, now: datetime) -> tuple[SecondFactor, bool]:
    """Also returns whether it was a recovery code. Tries take turns, so each one is counted."""
    code = _cleaned(typed)
    with transaction.atomic():
        factor = SecondFactor.objects.select_for_update().get(operator=user)
        # A recovery code is too long to guess, so another's guesses need not keep its owner out.
        is_recovery = _digest(code) in factor.recovery_digests
        if not is_recovery and (minutes := _minutes_to_wait(factor, now)):
            text = _("Too many wrong codes. Try again in %(minutes)s min, or use a recovery code.")
            raise CodeRefused(text % {"minutes": minutes})
        refusal = ""
        if is_recovery:
            factor.recovery_digests.remove(_digest(code))
        elif (step := _step_of(factor.secret, code, now)) is None:
            refusal = _wrong_code()
        elif step <= factor.last_step:
            refusal = _("This code has been used. Wait for the next one.")
        else:
            factor.last_step = step
        factor.failures, factor.failed_at = (factor.failures + 1, now) if refusal else (0, None)
        factor.save()
        if refusal:
            is_locked = factor.failures >= _FREE_FAILURES
            record(Event.LOCKED if is_locked else Event.FAILED, user, note="TOTP")
        else:
            record(Event.RECOVERY_CODE if is_recovery else Event.SECOND_FACTOR, user)
    if refusal:  # after the commit, which keeps the count
        raise CodeRefused(refusal)
    return factor, is_recovery


def _minutes_to_wait(factor: SecondFactor, now: datetime) -> int:
    if factor.failures < _FREE_FAILURES or factor.failed_at is None:
        return 0
    minutes = min(2 ** (factor.failures - _FREE_FAILURES), _LONGEST_WAIT_MINUTES)
    return max(math.ceil(minutes - (now - factor.failed_at) / timedelta(minutes=1)), 0)


def _step_of(secret: str, code: str, now: datetime) -> int | None:
    try:
        return pyotp.TOTP(secret).verify_and_get_timecode(code, for_time=now, valid_window=1)
    except OTPVerificationError:
        return None


def _wrong_code() -> str:
    return _("This code is wrong. Check the phone's clock, and that the code is for BCS.")


def _cleaned(typed: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", typed))).lower()


def _digest(code: str) -> str:
    return hashlib.sha256(code.encode()).hexdigest()
