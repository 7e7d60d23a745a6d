"""The sentence that an operator reads for each refusal of the rules.

A `station` is given as a slug and a `...time` as an ISO instant, to be made readable before use.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from bcs.journal import _place_reasons
from bcs.journal._reminder_words import PLAN_REMINDERS as PLAN_REMINDERS
from bcs.journal._reminder_words import REMINDERS as REMINDERS

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise

REFUSALS: Mapping[str, "StrPromise"] = {
    **_place_reasons.REFUSALS,
    "no_track": _(
        "This link shares no track with %(station)s, so it carries notices only; use the link to "
        "the neighbouring station."
    ),
    "no_conditional_acceptance": _(
        "Trains are not accepted conditionally on this link; ask for train %(train)s once the "
        "section is free."
    ),
    "no_running_signal": _(
        "This link does not work by running signals; ask for a permission for train %(train)s."
    ),
    "no_block": _(
        "This line has no block equipment; report the arrival of train %(train)s instead."
    ),
    "time_in_future": _(
        "It is not yet %(time)s, and this message reports something already done; check the time."
    ),
    "date_in_future": _(
        "That day has not come yet, and this message takes effect at once; check the date or send "
        "it then."
    ),
    "request_too_early": _(
        "Ask for train %(train)s no earlier than %(minutes)s min before it departs."
    ),
    "pre_advice_too_late": _(
        "The pre-advice for train %(train)s must come at least %(minutes)s min before it departs;"
        " name a later time."
    ),
    "running_signal_mistimed": _(
        "Give the running signal for train %(train)s between %(least)s and %(most)s min before it"
        " departs."
    ),
    "times_out_of_order": _(
        "The end, %(end_time)s, comes before the start, %(start_time)s; check the times."
    ),
    "position_off_line": _(
        "Position %(km)s is not on this line, which runs from %(start)s at %(station)s to the "
        "border at %(border)s."
    ),
    "shunting_past_border": _(
        "Shunting from %(station)s may go as far as the border at %(border)s, not to %(km)s."
    ),
    "section_occupied": _("The section is occupied by train %(train)s from %(station)s."),
    "banker_on_line": _(
        "The banker of train %(train)s is still on the line; %(station)s has to report its return."
    ),
    "section_reserved": _("The section is reserved for train %(train)s from %(station)s."),
    "revocation_unacknowledged": _(
        "The section stays reserved until %(station)s acknowledges the revocation for train "
        "%(train)s."
    ),
    "section_shunting": _("%(station)s is shunting in the section and has not reported the end."),
    "line_closed": _("The line is closed: %(station)s closed it at %(time)s."),
    "neighbour_off_duty": _("No operator is on duty at %(station)s."),
    "service_break": _("%(station)s is on a service break and has not resumed service."),
    "state_unconfirmed": _(
        "Messages were passed outside BCS; %(station)s must first confirm the state of the section."
    ),
    "single_voltage": _(
        "Train %(train)s cannot run while %(station)s is switched to a single voltage."
    ),
    "order_not_delivered": _(
        "%(station)s asked for a written order for train %(train)s, and its delivery is not yet "
        "confirmed."
    ),
    "pre_advice_needed": _(
        "%(station)s has people on the line, so train %(train)s needs a pre-advice first."
    ),
    "pre_advice_unconfirmed": _(
        "%(station)s has not yet confirmed that its people on the line were warned of train "
        "%(train)s."
    ),
    "no_pre_advice": _("No pre-advice has been given for train %(train)s."),
    "already_requested": _(
        "You have already asked %(station)s for train %(train)s; wait for the answer or withdraw "
        "the request."
    ),
    "too_many_requests": _(
        "Your requests to %(station)s for %(trains)s are still open; withdraw one first."
    ),
    "shunting_already_requested": _(
        "You have already asked %(station)s to allow shunting; wait for the answer or withdraw "
        "the request."
    ),
    "wrong_direction": _(
        "Train %(train)s is running towards %(station)s; use the conditional offer that names "
        "that station."
    ),
    "no_request": _("%(station)s has no open request for train %(train)s."),
    "no_shunting_request": _("%(station)s has no open request for shunting."),
    "wrong_reply": _(
        "This is not the reply to what %(station)s asked; use the one offered with the request."
    ),
    "wrong_vehicle": _(
        "%(station)s asked for %(train)s as another kind of vehicle; check whether it is a train "
        "or a work vehicle."
    ),
    "times_differ": _(
        "The request from %(station)s names %(time)s; the reply must name the same time."
    ),
    "values_differ": _(
        "The request from %(station)s says %(asked)s, but this reply says %(given)s."
    ),
    "no_permission": _("%(station)s has given no permission for train %(train)s."),
    "already_departed": _("Train %(train)s has already left %(station)s."),
    "nothing_to_revoke": _("Train %(train)s has no permission or running signal to take back."),
    "not_the_grantor": _(
        "Only %(station)s, which gave it, can take back the permission for train %(train)s."
    ),
    "wrong_revocation": _(
        "A permission is revoked and a running signal is cancelled; use the other message for "
        "train %(train)s."
    ),
    "permission_revoked": _("%(station)s has revoked the permission for train %(train)s."),
    "permission_void": _(
        "The permission for train %(train)s can no longer be used, after what has been reported "
        "since; %(station)s must revoke it."
    ),
    "condition_not_met": _(
        "Train %(train)s may leave only once the arrival of train %(after_train)s is reported."
    ),
    "running_signal_expired": _(
        "The running signal for train %(train)s was valid until %(time)s; cancel it and give a "
        "new one."
    ),
    "departure_not_reported": _("%(station)s has not reported the departure of train %(train)s."),
    "not_on_line": _("Train %(train)s is not on the line; check the number."),
    "not_yours_to_report": _("It is for %(station)s to report this of train %(train)s."),
    "arrival_report_needed": _(
        "A clear block does not prove that %(train)s has arrived; make sure it is complete and "
        "report its arrival."
    ),
    "no_banker": _("Train %(train)s has no uncoupled banker."),
    "banker_before_arrival": _(
        "Report the banker's return only after %(station)s has reported the arrival of train "
        "%(train)s."
    ),
    "nothing_to_read_back": _(
        "There is no arrival report from %(station)s for train %(train)s to read back."
    ),
    "no_shunting": _("Nobody is shunting in the section."),
    "not_yours_to_end": _("This belongs to %(station)s, and only that station can end it."),
    "closure_already_begun": _("%(station)s has already begun the closure under order %(order)s."),
    "no_such_closure": _("No such closure is in force; check its kind, order number and track."),
    "work_vehicle_out": _(
        "The closure cannot end until %(station)s reports that %(train)s is off the line."
    ),
    "no_such_slow_order": _(
        "No such slow order is in force; check the positions, speed and track."
    ),
    "no_such_gang": _("No such guard or work gang is announced; check the position."),
    "no_order_requested": _(
        "%(station)s has not asked for this written order for train %(train)s."
    ),
    "block_not_failed": _("The block has not been reported as failed."),
    "voltage_not_switched": _("No station is switched to a single voltage."),
    "power_not_off": _("The power has not been reported as off."),
    "no_service_break": _("No service break has been announced."),
    "recorded_out_of_order": _(
        "This message is older than the one of %(time)s that it would answer or end, so that one "
        "still stands."
    ),
    "danger": _("%(station)s reported a danger at %(time)s and has not said that it is over."),
    "train_stopped": _(
        "%(station)s has ordered train %(train)s stopped and has not said that the danger is over."
    ),
    "train_on_line": _("Train %(train)s is reported to be on the line."),
    "train_incomplete": _(
        "Part of train %(train)s may be on the line; check the train and report it complete first."
    ),
    "train_in_trouble": _(
        "The line is not clear: train %(train)s is standing on it or may be incomplete."
    ),
    "no_train_to_assist": _(
        "Train %(train)s is not reported as standing on the line or incomplete."
    ),
    "no_assistance_offered": _(
        "%(station)s has not offered an assisting locomotive for train %(train)s."
    ),
    "assistance_not_agreed": _(
        "The assisting locomotive for train %(train)s has no valid agreement from %(station)s."
    ),
    "assistance_agreed": _(
        "The section is reserved for the assisting locomotive from %(station)s to train %(train)s."
    ),
    "assistant_out": _(
        "The assisting locomotive from %(station)s to train %(train)s is still on the line."
    ),
    "no_assistant_out": _("No assisting locomotive for train %(train)s is on the line."),
    "train_claimed": _(
        "%(station)s proposes the correction that train %(train)s is on the line, and that has "
        "to be answered first."
    ),
    "form_not_recorded": _(
        "%(station)s made a form of message %(number)s, which has to be recorded or discarded "
        "first."
    ),
    "order_not_given": _(
        "%(station)s could not give train %(train)s a written order, and has not confirmed one "
        "since."
    ),
    "over_before_it_began": _(
        "The danger was reported only at %(time)s, so it is still in force; check the time."
    ),
    "banker_not_named": _(
        "A written order says that train %(train)s has an uncoupled banker; it has to be asked for "
        "with its banker."
    ),
    "before_advised_time": _(
        "The people on the line expect train %(train)s at %(time)s; wait until %(from_time)s or "
        "give a new pre-advice."
    ),
    "departed_before_permission": _(
        "Train %(train)s was given its permission only at %(time)s; check the time of departure."
    ),
    "time_has_passed": _("%(time)s has already passed; check the times."),
    "no_shunting_to_revoke": _("%(station)s has no permission to shunt that you could revoke."),
    "shunting_already_revoked": _(
        "The section stays reserved until %(station)s acknowledges that its shunting is revoked."
    ),
    "no_failed_crossing": _("No level crossing is reported as failed there; check the position."),
    "closes_this_line": _("That is this very line, and this message does not close it."),
    "reopens_this_line": _("That is this very line, and this message does not end its closure."),
    "no_open_call": _("No such message of yours is waiting for a read-back."),
    "several_calls": _("Several messages are waiting for a read-back; answer on the card of one."),
    "not_checked_in": _("The driver of train %(train)s has not checked in."),
    "not_ready": _("Train %(train)s has not been reported ready."),
    "order_not_read_back": _(
        "%(station)s is dictating an order to train %(train)s, which is not yet read back "
        "correctly."
    ),
    "dictation_stays_open": _(
        "Train %(train)s does not have its order, and is held. Dictate it again, hand it over on "
        "paper, or withdraw the dictation with a reason."
    ),
    "only_the_controller": _("The driver of train %(train)s must check in with %(station)s."),
    "documents_not_confirmed": _(
        "The driver of train %(train)s has not yet confirmed the e-mailed documents by their "
        "numbers."
    ),
    "other_documents": _(
        "The e-mail for train %(train)s says %(sent)s, but this confirmation says %(named)s."
    ),
    "train_is_moving": _(
        "Train %(train)s is on the line and not reported as standing; have it stopped first."
    ),
    "order_open_elsewhere": _(
        "An order to train %(train)s is not yet read back or confirmed. It was given on the "
        "controller's other link."
    ),
    "train_moving_elsewhere": _(
        "Train %(train)s is on the line on your other link; have it stopped there first."
    ),
    "other_witness": _("Only %(witness)s can witness the permission for train %(train)s."),
    "witness_is_involved": _(
        "%(station)s takes part in the permission for train %(train)s and cannot be its witness."
    ),
    "witness_needed": _("The permission for train %(train)s is given by voice; name its witness."),
    "not_the_advised_time": _(
        "The pre-advice for train %(train)s names %(time)s; the warning must name the same time."
    ),
    "no_work_permit": _("No such work is permitted at %(place)s; check the place and the name."),
    "several_work_permits": _("Several work permits are open at %(place)s; say whose this is."),
    "no_such_fault": _("No such fault is open; check the equipment and the place."),
    "correction_needs_origin": _("Say which station train %(train)s left."),
    "correction_pending": _(
        "%(station)s has already proposed a correction; it must be confirmed or turned down first."
    ),
    "no_correction": _("That correction is no longer open."),
    "own_correction": _("You proposed this correction, so %(station)s has to confirm it."),
    "correction_outdated": _(
        "The section has changed since %(station)s proposed this correction; propose a new one if"
        " it is still needed."
    ),
    "nothing_to_confirm": _("Your desk has nothing to confirm."),
}
