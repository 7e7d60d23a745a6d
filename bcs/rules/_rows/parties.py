"""Parties without a desk, and the faults that they find."""

from collections.abc import Mapping
from dataclasses import replace

from bcs.rules import _parties as whom
from bcs.rules import subjects
from bcs.rules._rows.rule import DONE, OWN_END, TRACK, Rule
from bcs.rules.acts import Act
from bcs.rules.effects import _check_ins as crew
from bcs.rules.effects import _parties as party
from bcs.rules.guards import _parties as parties
from bcs.rules.guards import restrictions, runs, wording

_CLOSING_A_CALL = Rule(party.close_call, whom.call, guards=(parties.call_is_open,), releases=True)
_FAULT_ENDED = Rule(party.mend_fault, whom.fault, DONE, OWN_END, releases=True)

ROWS: Mapping[Act, Rule] = {
    # Parties without a desk
    Act.TO_PARTY: Rule(),
    Act.FROM_PARTY: Rule(),
    Act.READ_BACK_RIGHT: replace(
        _CLOSING_A_CALL, guards=(parties.call_is_open, parties.mailed_documents_are_named)
    ),
    Act.READ_BACK_WRONG: replace(_CLOSING_A_CALL, effect=party.mishear),
    Act.CALL_GIVEN_UP: replace(
        _CLOSING_A_CALL, guards=(parties.call_is_open, parties.no_order_is_left_undelivered)
    ),
    Act.CHECK_IN: Rule(
        crew.check_in,
        wording=(parties.taken_by_the_controller,),
        guards=(parties.run_is_not_over,),
        releases=True,
    ),
    Act.CHECK_IN_ANSWERED: Rule(
        crew.answer_check_in, whom.check_in, guards=(parties.check_in_was_made,), releases=True
    ),
    Act.TRAIN_READY: Rule(crew.report_ready, guards=(parties.run_is_not_over,), releases=True),
    Act.STANDSTILL: Rule(party.stand_still),
    Act.ORDER_DICTATED: Rule(guards=(parties.train_is_at_a_standstill,)),
    Act.GANG_WARNED: Rule(
        subject=subjects.pre_advice,
        wording=TRACK,
        guards=(
            parties.gang_is_the_senders,
            runs.pre_advice_was_given,
            parties.warning_names_the_advised_time,
        ),
        when_read_back=party.warn_gang,
    ),
    Act.WORK_PERMITTED: Rule(
        party.permit_work, wording=(wording.ends_after_it_begins, wording.time_has_not_passed)
    ),
    Act.WORK_ENDED: Rule(
        party.end_work,
        whom.work_permit,
        DONE,
        (parties.work_was_permitted, restrictions.ended_by_who_began_it),
        releases=True,
    ),
    # Faults
    Act.SIGNAL_FAILED: Rule(party.note_fault),
    Act.SIGNAL_RESTORED: _FAULT_ENDED,
    Act.FAULT_FOUND: Rule(party.note_fault),
    Act.FAULT_MENDED: _FAULT_ENDED,
}
