"""Notices and dangers."""

from collections.abc import Mapping

from bcs.rules import subjects
from bcs.rules._rows.rule import DONE, Rule
from bcs.rules.acts import PLAN_NEWS, Act
from bcs.rules.effects import hazards as hazard
from bcs.rules.effects import orders as order
from bcs.rules.effects import restrictions as restrict
from bcs.rules.guards import hazards, wording

ROWS: Mapping[Act, Rule] = {
    # Notices
    Act.NOTICE: Rule(),
    Act.FREE_TEXT: Rule(),
    Act.DELAY: Rule(),
    **dict.fromkeys(PLAN_NEWS, Rule()),
    Act.BULLETIN: Rule(restrict.note_bulletin),
    Act.RENUMBERED: Rule(order.renumber),
    Act.CLOSED_ELSEWHERE: Rule(
        wording=(wording.names_another_line,), in_conflict=restrict.close_as_told
    ),
    Act.REOPENED_ELSEWHERE: Rule(wording=(wording.names_another_line,)),
    # Dangers
    Act.EMERGENCY: Rule(hazard.warn),
    Act.STOP_TRAIN: Rule(hazard.warn),
    Act.STATION_INCIDENT: Rule(hazard.warn),
    Act.DANGER_OVER: Rule(
        hazard.end_dangers,
        subjects.own_danger,
        DONE,
        (hazards.danger_ends_after_it_began,),
        releases=True,
        always_stored=True,
    ),
}
