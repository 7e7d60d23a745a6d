"""The sentence of each reminder. Its values are given as in `reasons.py`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from bcs.journal import _place_reasons

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise

REMINDERS: Mapping[str, "StrPromise"] = {
    **_place_reasons.REMINDERS,
    "undelivered": _(
        "Your message of %(time)s has not reached %(station)s; use the fallback form or the "
        "telephone."
    ),
    "unacknowledged": _("%(station)s has not acknowledged the message of %(time)s."),
    "grant_owed": _(
        "Train %(train)s is waiting at %(station)s; give the permission as soon as you can, "
        "without being asked again."
    ),
    "shunting_grant_owed": _("%(station)s is waiting for your permission to shunt."),
    "trip_past_border": _(
        "The trip of %(train)s from %(station)s to %(km)s goes past the state border; granting it"
        " gives consent to that."
    ),
    "revocation_waiting": _(
        "The permission for train %(train)s is revoked: %(station)s acknowledges this only if the"
        " train has not left, and otherwise reports its departure."
    ),
    "revocation_needed": _(
        "Train %(train)s must not leave on its permission; %(station)s has to revoke it."
    ),
    "hold_for_voltage": _("Hold train %(train)s: %(station)s is switched to a single voltage."),
    "running_signal_lapsed": _(
        "The running signal for train %(train)s has run out; %(station)s has to cancel it."
    ),
    "permission_unused": _(
        "Train %(train)s has not used its permission of %(time)s; %(station)s should revoke it."
    ),
    "expected_departure_owed": _("Announce the expected departure of train %(train)s."),
    "irregular_movement": _(
        "Train %(train)s left %(station)s irregularly and counts as on the line."
    ),
    "train_overdue": _("Train %(train)s from %(station)s is overdue."),
    "banker_overdue": _(
        "%(station)s has not reported the return of the banker of train %(train)s."
    ),
    "shunting_overdue": _(
        "Shunting from %(station)s was to end at %(time)s, and its end is not reported."
    ),
    "read_back_owed": _("Read back the arrival of train %(train)s at %(station)s."),
    "order_owed": _(
        "%(station)s asked for a written order for train %(train)s; hand it over and confirm with"
        " its number."
    ),
    "gang_warning_owed": _(
        "Warn your people on the line of train %(train)s from %(station)s, then confirm the "
        "pre-advice."
    ),
    "correction_waiting": _(
        "%(station)s proposes a correction of the state; confirm it or turn it down."
    ),
    "confirmation_owed": _(
        "Messages were passed outside BCS; once all are recorded, confirm that the state shown is"
        " true."
    ),
    "found_on_line": _(
        "Train %(train)s is reported to be on the line, and counts as there until it is reported "
        "in."
    ),
    "assistance_void": _(
        "The assisting locomotive for train %(train)s must not leave %(station)s; the agreement has"
        " to be revoked."
    ),
    "assistance_revoked": _(
        "The agreement to assist train %(train)s is revoked: %(station)s acknowledges this only if "
        "the locomotive has not left, and otherwise reports its departure."
    ),
    "shunting_revoked": _(
        "Shunting is revoked. The section stays reserved until %(station)s confirms that nothing "
        "is past the limit marker."
    ),
    "overhead_line_dead": _(
        "An overhead line is reported dead; check that train %(train)s can run without it."
    ),
    "crossing_failed": _(
        "The level crossing at km %(km)s has failed; make sure that train %(train)s is told by "
        "written order."
    ),
    "form_open": _(
        "%(station)s made a form of message %(number)s, which is not in the journal; it has to be "
        "recorded or discarded."
    ),
    "order_still_owed": _(
        "Train %(train)s is held until you confirm its written order, or %(station)s withdraws the "
        "request for one."
    ),
    "claim_outdated": _(
        "The correction that train %(train)s is on the line can no longer be confirmed; turn it "
        "down, or propose it anew."
    ),
    "help_to_moving_train": _(
        "Train %(train)s is not reported as standing; make sure that it has stopped before help "
        "enters."
    ),
    "not_read_back": _(
        "Your message of %(time)s has not been read back; have it read back, or give it up."
    ),
    "read_back_wrongly": _(
        "Your message of %(time)s was read back wrongly and is not delivered; say it again."
    ),
    "check_in_unanswered": _("Answer the check-in of train %(train)s."),
    "work_overdue": _("The work at %(place)s was to end at %(time)s, and its end is not reported."),
    "workers_to_warn": _("People are working at %(place)s; warn them of train %(train)s."),
    "points_failed": _(
        "Points %(points)s have failed; train %(train)s must not run over them unless they are "
        "reported clamped."
    ),
    "signal_failed": _(
        "Signal %(signal)s has failed; make sure that train %(train)s is told by written order."
    ),
    "desk_left": _("%(station)s is unstaffed, although something is still open."),
    "bulletin_due": _("The %(time)s traffic bulletin to %(station)s is due."),
}

# These come from the day's plan, and not from the rules.
PLAN_REMINDERS: Mapping[str, "StrPromise"] = {
    "departure_overdue": _(
        "Train %(train)s was to leave %(station)s at %(time)s, and no departure is reported. "
        "If it has not left, report its delay; that may be longer than the time which has passed."
    ),
    "delay_owed": _(
        "Train %(train)s, planned to leave %(station)s at %(time)s, has a delay that is new or "
        "has changed; report it."
    ),
    "bulletin_incomplete": _(
        "The bulletin of %(time)s did not name every change; send %(station)s the rest."
    ),
}
