"""The words of the desk's scripts, which have none of their own."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from bcs.network.models import Link
from bcs.ui.headlines import HEADLINE_WORDS

SECTION_WORDS = {
    name: HEADLINE_WORDS[name] for name in ("free", "granted", "occupied", "shunting", "closed")
}


def desk_strings(link: Link) -> dict[str, object]:
    return {
        **HEADLINE_WORDS,
        **_line(),
        **_cards(),
        **_plan(),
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


def alarm_strings() -> dict[str, str]:
    """For the banner and the Emergency button, which are on every page."""
    return {
        "emergency": _("Emergency"),
        "from": _("From %(station)s"),
        "to": _("To %(station)s"),
        "acknowledge": _("Acknowledge"),
        "go_to_desk": _("Go to the desk"),
        "no_answer": _("The server did not answer. Try again."),
        "no_emergencies": _("Your station's links have no emergency messages."),
        "lost": _("No connection to the server"),
        "database": _("The server cannot use its database"),
        "signed-out": _("You are signed out"),
        "reset": _("The journal was restored from a backup"),
    }


def _line() -> dict[str, str]:
    return {
        "no_track": _("No shared track"),
        "towards": _("towards %(station)s"),
        "requested": _("Requested: %(train)s"),
        "waits": _("Told to wait: %(train)s"),
        "assistant": _("Assistance for %(train)s"),
        "on_the_line": _("on the line"),
        "as_far_as": _("to km %(km)s"),
        "is_revoked": _("revoked"),
        "closure": _("Closed until %(station)s reopens the line"),
        "coming": _("From %(time)s: %(what)s"),
        "crossing": _("Level crossing failed at km %(km)s"),
        "points_failed": _("Points failed: %(what)s"),
        "signal_failed": _("Signal failed: %(what)s"),
        "fault_found": _("Fault: %(what)s"),
        "work": _("Work at %(place)s until %(time)s"),
        "checked_in": _("Checked in: %(trains)s"),
        "ready": _("Reported ready: %(trains)s"),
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
        "station_power_off": _("Overhead line off at %(station)s"),
        "voltage_normal": _("Voltage normal"),
        "service_break": _("Service break at %(station)s"),
        "out_of_date": _("Out of date. Last heard: %(time)s"),
        "unanswered": _("Unanswered"),
        "brief_authorised": _("has an authority"),
        "brief_running": _("on the line"),
        "brief_at_signal": _("at the check signal"),
        "brief_at_place": _("at %(place)s"),
        "brief_unknown": _("position not known"),
        "check_signal": _("Check signal"),
        "to_signal": _("to the check signal"),
        "to_station": _("as far as %(station)s"),
        "at_signal": _("at the check signal"),
        "may_be_here": _("may be here"),
        "may_be_gone": _("may have left"),
        "being_withdrawn": _("Being withdrawn"),
        "keys_out": _("Keys released"),
        "sheet": _("Train sheet"),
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
        "renamed": _("%(name)s (now %(current)s)"),
        "to_party": _("%(station)s → driver or staff"),
        "from_party": _("Driver or staff → %(station)s"),
        "carried": _("Taken on another link"),
        "not_read_back": _("Not read back"),
        "phone": _("Telephone: %(number)s"),
        "new": pgettext("message", "New"),
        "emergency": _("Emergency"),
        "irregular": _("Irregular"),
        "reason": _("Reason: %(reason)s"),
        "recorded": _("Recorded afterwards"),
        "untranslated": _("Free text, not translated"),
        "reminder": _("Reminder"),
        "in_force": _("In force"),
        "begins": _("Begins %(time)s"),
        "told_to_wait": _("Told to wait"),
        "ends_dangers": _("This ends:"),
        "lifts_dangers": _("This correction also ends every danger in force."),
        "gone": _("No longer open"),
        "acknowledge": _("Acknowledge"),
        "acknowledge_revocation": _("Acknowledge: train %(train)s has not left and will not"),
        "acknowledge_assistant": _(
            "Acknowledge: the assisting locomotive has not left and will not"
        ),
        "acknowledge_shunting": _(
            "Acknowledge: nothing is past the shunting limit marker, and nothing will pass it"
        ),
        "has_left": _("It has left: report that…"),
        "complete": _("complete…"),
        "write_order": _("Write the order…"),
        "send_mail": _("Attach the documents and e-mail it…"),
        "not_mailed": _("BCS has not e-mailed this message."),
        "write_bulletin": _("Write the bulletin…"),
        "confirm_correction": _("Confirm the correction"),
        "refuse_correction": _("Turn it down"),
        "confirm_state": _("Confirm: the state shown is true"),
        "record_first": _("First record or discard the messages passed without BCS."),
        "record": _("Record messages…"),
        "unrecorded": _("Messages passed without BCS that are not yet recorded: %(count)s"),
        "form": _("Fallback form"),
        "unreachable": _("%(station)s is not connected. A message may need the fallback form."),
    }


def _plan() -> dict[str, str]:
    return {
        "due": _("Train %(train)s is due"),
        "open_request": _("Open its request"),
        "change": _("Change it first…"),
        "more_trains": _("%(count)s more"),
        "minutes": _("%(minutes)s min"),
        "overdue": _("%(minutes)s min past its time"),
        "cancelled": pgettext("train", "cancelled"),
        "extra": pgettext("train", "extra"),
        "is_requested": pgettext("train", "requested"),
        "stabled": _("stabled"),
        "will_be_held": pgettext("train", "will wait"),
        "too_long": pgettext("train", "too long"),
        "missed": _("Nothing was reported of: %(trains)s"),
        "announced": _("Announced"),
        "call_off": _("Call it off…"),
        "affects": _("Affects: %(trains)s"),
        "affects_at_first": _("Affects, in its first hours: %(trains)s"),
        "stops": _("Will stop: %(trains)s"),
        "stops_at_first": _("Will stop, in the next hours: %(trains)s"),
        "not_planned": _("Train %(train)s is not in today's plan."),
        "other_way": _("Train %(train)s is planned in the opposite direction."),
        "is_cancelled": _("Train %(train)s is cancelled."),
        "nearest": _("The nearest number that is planned: %(train)s."),
        "take_nearest": _("Take %(train)s instead"),
    }


def _status() -> dict[str, str]:
    return {
        "sending": _("Sending…"),
        "stored": _("stored"),
        "delivered": _("delivered"),
        "acknowledged": _("acknowledged"),
        "not_delivered": _("not yet delivered"),
        "not_sent": _("Not sent"),
        "draft_kept": _("Not sent. Enter sends this message, and Esc clears it."),
        "not_sent_detail": _("It is not in the journal, and will not go by itself."),
        "not_known": _("Not known whether sent"),
        "not_known_detail": _(
            "It may be in the journal, or get there yet. The desk is finding out. "
            "Until then, allow for both."
        ),
        "press_not_known": _("If it was stored, this card goes by itself. Otherwise press again."),
        "sent_after_all": _("Sent after all"),
        "sent_after_all_detail": _(
            "It was in doubt, discarded or shown as not sent, but it is in the journal and the "
            "neighbour may rely on it. If it must not apply, tell the neighbour at once."
        ),
        "refused": _("Refused"),
        "instead": _("Open message %(type)s instead"),
        "too_soon": _("This is far sooner than expected. Time in the section: %(elapsed)s."),
        "retry": _("Send again"),
        "discard": _("Discard"),
        "dismiss": _("Dismiss"),
        "title_waiting": _("Message waiting"),
        "title_lost": _("No connection"),
    }
