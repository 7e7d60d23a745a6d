"""The finer acts of shipped messages that a release published as notices or emergencies.

A stored edition never changes, so the finer act is applied when it is read. Rows are identified by
their keys, which survive renumbering and rewording.
"""

from collections.abc import Mapping

from bcs.catalogue._shapes import TypeRow
from bcs.rules import ACTS, Act, family_of

FINER_ACTS: Mapping[str, Act] = {
    "closed-elsewhere": Act.CLOSED_ELSEWHERE,
    "reopened-elsewhere": Act.REOPENED_ELSEWHERE,
    "train-renumbered": Act.RENUMBERED,
    "bulletin-extraordinary": Act.TRAFFIC_CHANGED,
    "train-announced": Act.TRAIN_ANNOUNCED,
    "obb-train-introduced": Act.TRAIN_ANNOUNCED,
    "train-cancelled": Act.TRAIN_CANCELLED,
    "obb-train-cancelled": Act.TRAIN_CANCELLED,
    "replacement-buses": Act.TRAIN_CANCELLED,
    "obb-train-timetable": Act.TRAIN_TIMED,
    "obb-relief-train": Act.RELIEF_TRAIN,
    "obb-train-load": Act.LOAD_TAKEN_OVER,
    "on-time": Act.ON_TIME,
    "on-time-again": Act.DELAY_OVER,
    "early": Act.EARLY,
    "train-details": Act.TRAIN_DATA,
    "closure-ahead": Act.CLOSURE_ANNOUNCED,
    "closure-called-off": Act.CLOSURE_CALLED_OFF,
    "closure-expected-end": Act.CLOSURE_EXPECTED_END,
    "not-departed": Act.NOT_DEPARTING,
    "obb-not-departing": Act.NOT_DEPARTING,
    "obb-departure-void": Act.DEPARTURE_TIME_VOID,
    "order-not-delivered": Act.ORDER_NOT_DELIVERED,
    "station-power-lost": Act.STATION_POWER_OFF,
    "station-power-back": Act.STATION_POWER_ON,
    "stop-train": Act.STOP_TRAIN,
    "incident-in-station": Act.STATION_INCIDENT,
    "danger-over": Act.DANGER_OVER,
    "train-divided": Act.TRAIN_INCOMPLETE,
    "tail-signal-missing": Act.TRAIN_INCOMPLETE,
    "train-incomplete": Act.TRAIN_INCOMPLETE,
    "train-complete": Act.TRAIN_COMPLETE,
    "stopped-on-line": Act.TRAIN_STOPPED,
    "moving-again": Act.MOVING_AGAIN,
    "train-failed": Act.TRAIN_FAILED,
    "set-back-proposed": Act.SET_BACK_PROPOSED,
    "assistance-asked": Act.ASSISTANCE_NEEDED,
    "assistance-offered": Act.REQUEST_ASSISTANCE,
    "assistance-agreed": Act.GRANT_ASSISTANCE,
    "assistance-departed": Act.ASSISTANT_DEPARTED,
    "assistance-arrived": Act.ASSISTANT_ARRIVED,
}


def act_of(row: TypeRow) -> str:
    """The finer act, unless an editor chose another or the row lacks a field that it needs."""
    written = str(row.get("act", Act.NOTICE))
    finer = FINER_ACTS.get(row.get("key", ""))
    if finer is None or written != family_of(finer):
        return written
    required = set(row.get("fields", ())) - set(row.get("optional", ()))
    return finer.value if required.issuperset(ACTS[finer].needs) else written
