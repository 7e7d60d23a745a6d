"""The refusals and reminders of a link with a passing place, as in `reasons.py`.

A `place` and a `where` are names already: of a station, or of a section's two ends.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise

REFUSALS: Mapping[str, "StrPromise"] = {
    "no_passing_place": _("This link has no passing place."),
    "not_with_a_place": _(
        "This message is not used on a line with a passing place such as %(place)s."
    ),
    "unknown_place": _(
        "%(place)s, named for train %(train)s, is not on this link; it has %(places)s."
    ),
    "not_the_passing_place": _(
        "Train %(train)s: this message is about %(passing_place)s, not %(place)s."
    ),
    "not_your_station": _(
        "Train %(train)s: this message reports from your own station, not from %(place)s."
    ),
    "not_the_controller": _("Only %(station)s, which controls %(place)s, can enter this."),
    "no_check_signal": _("%(station)s has no check signal; train %(train)s runs into the station."),
    "authority_without_check_in": _(
        "Train %(train)s has not checked in, so it gets no authority for %(place)s."
    ),
    "train_elsewhere": _(
        "Train %(train)s is elsewhere (%(where)s), so this message for %(place)s does not fit it."
    ),
    "place_not_next": _("%(place)s is not the next place for train %(train)s; that is %(next)s."),
    "train_not_at_place": _(
        "Train %(train)s is not reported in at %(passing_place)s, so this message for %(place)s "
        "does not fit it."
    ),
    "train_not_approaching": _(
        "Train %(train)s has no movement authority towards %(place)s; check the number."
    ),
    "no_authority": _(
        "Train %(train)s has no movement authority that fits this message; check the number and "
        "the place."
    ),
    "already_authorised": _(
        "Train %(train)s has a movement authority from %(station)s; it stands until its "
        "withdrawal is read back."
    ),
    "already_admitted": _("Train %(train)s already has leave to enter %(place)s."),
    "no_leave_to_enter": _(
        "Train %(train)s may go only as far as the check signal of %(place)s; it has no leave to "
        "enter."
    ),
    "withdrawal_pending": _(
        "The authority of train %(train)s is being withdrawn; enter the read-back, or give the "
        "withdrawal up."
    ),
    "already_left": _(
        "Train %(train)s is already out in the section %(where)s, and holds it until it is "
        "reported in."
    ),
    "authority_still_held": _(
        "Train %(train)s is not reported as having left; withdraw its authority instead."
    ),
    "section_held": _("Train %(train)s is in the way (%(where)s)."),
    "beyond_permission": _(
        "%(station)s has permitted train %(train)s only as far as the check signal of %(place)s."
    ),
    "keys_not_checked": _("Check first that train %(train)s carries its keys."),
    "keys_released": _(
        "The keys at %(place)s are released for train %(train)s, and the end is not reported."
    ),
    "keys_out_for_work": _(
        "The keys at %(place)s are released for work by %(name)s, and the end is not reported."
    ),
    "keys_of_another_place": _("This link has the keys of %(passing_place)s, not of %(place)s."),
    "keys_not_released": _("The keys at %(place)s are not released for train %(train)s."),
    "train_near_the_points": _(
        "The keys stay locked while train %(train)s may be running to or from %(place)s."
    ),
    "other_train_entering": _(
        "Train %(other)s may be entering %(place)s; train %(train)s may go only as far as the "
        "check signal until that one is reported in."
    ),
    "train_ahead": _(
        "Train %(other)s is ahead of train %(train)s and is not yet reported in at %(station)s."
    ),
    "second_must_stop": _(
        "Train %(other)s stands at %(place)s, so train %(train)s has to stop: first at the check "
        "signal, then in the station."
    ),
    "place_full": _("Every main track at %(place)s is taken: %(trains)s."),
    "track_in_doubt": _(
        "Train %(train)s might run onto the track of train %(other)s at %(place)s. Send that one "
        "on first or, if it stands on the other track, enter their crossing."
    ),
    "section_not_closed": _(
        "The section %(where)s is not closed; use the ordinary message for train %(train)s."
    ),
    "section_of_another_link": _(
        "The section %(where)s belongs to another link; enter its closure there."
    ),
    "not_its_turn": _(
        "Train %(other)s enters %(place)s first; train %(train)s may go only as far as the check "
        "signal until that one is reported in."
    ),
    "would_lock_up": _(
        "Train %(train)s has to wait: %(place)s could not take it, and the trains there could not"
        " get out."
    ),
    "passing_forbidden": _(
        "Train %(train)s has to stop: no train for %(station)s passes %(place)s."
    ),
    "crossing_not_done": _(
        "Train %(train)s has yet to cross train %(other)s at %(place)s; wait for that, or drop "
        "the crossing."
    ),
    "crossing_order_owed": _(
        "Train %(train)s first needs its written order about the crossing with train %(other)s at"
        " %(place)s."
    ),
    "no_crossing_order": _(
        "This is not the order that train %(train)s is owed for %(place)s; check the crossing and"
        " who enters first."
    ),
    "not_opposing": _(
        "Trains %(train)s and %(other)s do not run towards each other; check the numbers."
    ),
    "no_room_to_cross": _("%(place)s has only one main track, so no trains cross there."),
    "crossing_known": _("Train %(train)s is already to enter %(place)s before train %(other)s."),
    "crossing_too_late": _(
        "Train %(train)s is in %(place)s, or has leave to enter or go on; that leave has to be "
        "withdrawn first."
    ),
    "help_from_other_end": _(
        "Train %(train)s is not in the section next to %(station)s; help has to come from the "
        "other end."
    ),
    "correction_unclear": _(
        "Say once where train %(train)s is on this link, and which way it runs."
    ),
    "correction_omits_train": _(
        "The correction leaves out train %(train)s (%(where)s); say where it really is."
    ),
}

REMINDERS: Mapping[str, "StrPromise"] = {
    "authority_overdue": _("Train %(train)s is overdue in the section %(where)s."),
    "whereabouts_unknown": _(
        "Train %(train)s may be in the section %(where)s, and holds it until it is reported in."
    ),
    "authority_endangered": _(
        "Train %(train)s has an authority for the section %(where)s, despite a danger or a "
        "closure; make sure that it is stopped."
    ),
    "waiting_at_signal": _("Train %(train)s is still waiting at the check signal of %(place)s."),
    "authority_unheard": _(
        "Train %(train)s has not read back its authority, which still occupies the section "
        "%(where)s; find out where it is, or withdraw it."
    ),
    "crossing_order_due": _(
        "Train %(train)s needs a written order about the crossing with train %(other)s at "
        "%(place)s."
    ),
    "boarding_first": _(
        "If train %(train)s has passengers on the far track at %(place)s, admit train %(other)s "
        "only once boarding is reported complete."
    ),
}
