"""The words of the desk's scripts, which have none of their own."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext, pgettext_lazy

from bcs.network.models import Link

SECTION_WORDS = {
    "free": pgettext_lazy("section", "Free"),
    "granted": pgettext_lazy("section", "Granted"),
    "occupied": pgettext_lazy("section", "Occupied"),
    "shunting": pgettext_lazy("section", "Shunting"),
    "closed": pgettext_lazy("section", "Closed"),
}


def desk_strings(link: Link) -> dict[str, object]:
    return {
        **SECTION_WORDS,
        **_line(),
        **_cards(),
        **_status(),
        "delay_rule": _(
            "Report a delay from %(passenger)s min for a passenger train and %(freight)s min for "
            "a freight train, and again when it grows by %(more)s or shrinks by %(less)s."
        )
        % {
            "passenger": link.line.delay_passenger_minutes,
            "freight": link.line.delay_freight_minutes,
            "more": link.line.delay_increase_minutes,
            "less": link.line.delay_decrease_minutes,
        },
    }


def _line() -> dict[str, str]:
    return {
        "no_track": _("No shared track"),
        "towards": _("towards %(station)s"),
        "requested": _("Requested: %(train)s"),
        "revoked": _("revoked"),
        "unusable": _("must not leave"),
        "after_train": _("after %(train)s"),
        "banker": _("with banker"),
        "banker_out": _("banker still out"),
        "trip": _("to km %(km)s and back"),
        "past_border": _("past the border"),
        "work_vehicle": _("work vehicle"),
        "slow_order": _("%(speed)s km/h, km %(km_from)s–%(km_to)s"),
        "on_track": _("track %(track)s"),
        "gang": _("People on the line at km %(km)s"),
        "order_wanted": _("Written order for %(train)s"),
        "block_failed": _("Block failed: report arrivals"),
        "single_voltage": _("Single voltage: %(voltage)s"),
        "power_off": _("Overhead line off"),
        "voltage_normal": _("Voltage normal"),
        "service_break": _("Service break at %(station)s"),
        "unconfirmed": _("State not confirmed"),
        "you": _("your station"),
        "unstaffed": _("Nobody on duty"),
        "connected": _("connected"),
        "disconnected": _("not connected"),
        "simulated": _("simulated"),
    }


def _cards() -> dict[str, str]:
    return {
        "from": _("From %(station)s"),
        "to": _("To %(station)s"),
        "new": pgettext("message", "New"),
        "emergency": _("Emergency"),
        "irregular": _("Irregular"),
        "reason": _("Reason: %(reason)s"),
        "recorded": _("Recorded afterwards"),
        "untranslated": _("Free text, not translated"),
        "reminder": _("Reminder"),
        "in_force": _("In force"),
        "gone": _("No longer open"),
        "acknowledge": _("Acknowledge"),
        "acknowledge_revocation": _("Acknowledge: train %(train)s has not left and will not"),
        "has_left": _("It has left: report that…"),
        "complete": _("complete…"),
        "write_order": _("Write the order…"),
        "write_bulletin": _("Write the bulletin…"),
        "confirm_correction": _("Confirm the correction"),
        "refuse_correction": _("Turn it down"),
        "confirm_state": _("Confirm: the state shown is true"),
        "record": _("Record messages…"),
        "unrecorded": _("Messages passed without BCS that are not yet recorded: %(count)s"),
        "form": _("Fallback form"),
        "unreachable": _("%(station)s is not connected. A message may need the fallback form."),
    }


def _status() -> dict[str, str]:
    return {
        "sending": _("Sending…"),
        "stored": _("stored"),
        "delivered": _("delivered"),
        "acknowledged": _("acknowledged"),
        "not_delivered": _("not yet delivered"),
        "not_sent": _("Not sent"),
        "not_sent_detail": _("The server has not confirmed it. It will not go by itself."),
        "refused": _("Refused"),
        "no_answer": _("The server did not answer. Try again."),
        "retry": _("Send again"),
        "discard": _("Discard"),
        "dismiss": _("Dismiss"),
        "title_waiting": _("Message waiting"),
        "title_lost": _("No connection"),
    }
