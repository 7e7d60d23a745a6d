"""What the world's operators would send.

They ask, grant, revoke and end almost anything at any time. They report only what they can see, but
may do so late, twice, or when it is not their turn.
"""

from bcs.rules import Acknowledgement, Act, Event, Message
from tests.safety.world import (
    DEPARTURES,
    END_OF,
    LINE,
    OBSTRUCTED,
    REQUESTS,
    Matter,
    Said,
    Train,
    Trouble,
    World,
)

_SAID_TWICE = {Act.EMERGENCY, Act.UNPLANNED_CLOSURE}


def would_send(world: World, event: Event) -> bool:
    if isinstance(event, Acknowledgement):
        # A holder whose train has already left reports that instead.
        return not any(each.unreported_from == event.sender for each in world.trains)
    assert isinstance(event, Message)
    act, sender = event.act, event.sender
    if act in END_OF:
        matter = Matter(act, world.owner(act, sender), event.variant)
        return world.in_force.count(matter) < (2 if act in _SAID_TWICE else 1)
    if act == Act.DANGER_OVER and world.obstacle:  # to let help in, once a closure protects it
        return Matter(Act.UNPLANNED_CLOSURE, OBSTRUCTED) in world.in_force
    if act == Act.UNPLANNED_CLOSURE_ENDED and world.obstacle:
        return sender != OBSTRUCTED  # the other station cannot see it
    return "train" not in event.values or _would_say(world, world.mover(event), event)


def _would_say(world: World, train: Train, message: Message) -> bool:
    act, sender = message.act, message.sender
    if act in DEPARTURES:
        return _would_report_departure(world, train, message)
    if act in REQUESTS or act == Act.RUNNING_SIGNAL:
        return train.is_ready_at(sender)
    is_running = train.place == LINE
    mistaken = is_running and Trouble.OVERLOOKED in train.troubles and not train.said
    if act == Act.BLOCK_CLEAR:
        detectable = (each for each in world.trains if each.place == LINE or each.banker_out)
        return mistaken or all(each.unseen for each in detectable)
    seen = {
        # An assistant is announced to a gang under the number of the train that it helps.
        Act.PRE_ADVICE: train.is_ready_at(sender) or train.needs_help,
        Act.RUNNING_SIGNAL_CANCELLED: train.unreported_from != sender,
        Act.ARRIVED: train.place == sender or mistaken,  # even if it is only the front
        Act.ASSISTANT_ARRIVED: train.place == sender,
        Act.SET_BACK: train.place == sender,
        Act.BANKER_RETURNED: not train.banker_out,
        Act.NOT_ARRIVED: is_running,
        Act.TRAIN_STOPPED: is_running,
        Act.TRAIN_FAILED: is_running,
        Act.MOVING_AGAIN: is_running and Said.STANDING in train.said and not train.failed,
        Act.TRAIN_INCOMPLETE: train.divided,
        Act.TRAIN_COMPLETE: not train.divided,
    }
    return seen.get(act, True)


def _would_report_departure(world: World, train: Train, report: Message) -> bool:
    if train.unreported_from == report.sender:
        return True
    # An operator may also report first, and send the train if BCS does not object.
    allowed = world.authority(report.sender, train.number) is not None
    ordinary = not (train.banker or train.trip)
    return not report.insisted and train.is_ready_at(report.sender) and (allowed or ordinary)
