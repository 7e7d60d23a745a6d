"""Random nights that keep to the rules, and what it means to end less restrictive than one."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

from bcs import rules
from bcs.rules import Accepted, Acknowledgement, Message, Proposal, ProposalAnswer
from tests.rules.playing import EAST, SHUNT, SLOW, WEST, Play

TRAINS = ("246", "247")
_RUN = ("request", "grant", "departed", "arrived", "block_clear", "revoke", "set_back")
_HELP = ("request_assistance", "grant_assistance", "assistant_departed", "assistant_arrived")
_TRIP = "train=9 km=69.000"
# A night keeps to the run of a train and a few of these, so that their messages meet.
_THEMES = [
    ["emergency", "emergency km=403+24", "station_incident", "stop_train {train}", "danger_over"],
    ["emergency incident=fire {train}", "danger_over"],
    ["unplanned_closure", "unplanned_closure_ended"],
    ["planned_closure order=7", "planned_closure_ended order=7"],
    ["not_arrived {train}", "not_departing {train}", "block_failed", "block_restored"],
    ["train_incomplete {train}", "train_complete {train}"],
    [f"{act} {{train}}" for act in ("train_failed", "moving_again", *_HELP)],
    [f"{act} {{train}}" for act in ("request_banker", "grant_banker", "banker_returned")],
    [f"{act} {_TRIP}" for act in ("request_trip", "grant_trip", "departed", "arrived")],
    [f"{act}_conditional train=247 after_train=246" for act in ("request", "grant")],
    [f"request_shunting {SHUNT}", "grant_shunting km=69.100", "shunting_ended", "revoke_shunting"],
    [
        *("gang_out km=69.000", "gang_back km=69.000"),
        *("pre_advice {train} time=+5", "pre_advice_confirmed {train}"),
    ],
    [
        *("order_requested {train} variant=general", "order_not_delivered {train}"),
        *("order_delivered {train} variant=general order=1", "order_withdrawn {train}"),
        "renumbered train=246 other_train=250",
    ],
    ["single_voltage voltage=3kv", "normal_voltage", "service_break", "service_resumed"],
    [f"slow_order {SLOW}", f"slow_order_lifted {SLOW}", "power_off", "power_on"],
]


def night(random, length):
    """The desks as they end, and the events that got them there."""
    play, events = Play(conditional_acceptance=True), []
    texts = [f"{act} {{train}}" for act in _RUN * 2]
    texts += [text for theme in random.sample(_THEMES, 2) for text in theme]
    pauses = random.choice([(5, 15), (20, 60, 200)])

    def happen(event):
        is_accepted = isinstance(verdict := play.submit(event), Accepted)
        assert not (is_accepted and verdict.conflict)
        events.extend([event] * is_accepted)
        return is_accepted

    while len(events) < length:
        desk, train = random.choice((WEST, EAST)), random.choice(TRAINS)
        if train == "246" and play.state.renumberings and random.random() < 0.5:
            train = "250"
        other = play.line.neighbour(desk)
        if random.random() < 0.004:
            happen(play.event(Proposal, desk, train=random.choice(("", train)), origin=desk))
            happen(play.event(ProposalAnswer, other, about=play.seq, confirmed=True))
            play.later(1)  # or a record of the same minute could be from before or after it
        elif happen(play.message(f"{desk} {random.choice(texts).format(train=f'train={train}')}")):
            happen(play.event(Acknowledgement, other, about=play.seq))
        else:
            continue
        play.now += timedelta(seconds=random.choice(pauses))
    return play, events


def recorded_afterwards(events, now, random):
    """BCS has the first few live, and the others from logs in any order.

    A correction is always made live, with only some of what came before it recorded by then.
    """
    play, live = Play(conditional_acceptance=True), random.randrange(len(events) // 2)
    has_seconds, unrecorded = random.random() < 0.3, []

    def record(count):
        random.shuffle(unrecorded)
        for message in [unrecorded.pop() for _ in range(count)]:
            at = message.at if has_seconds else message.at.replace(second=0)
            play.submit(replace(message, seq=play.seq + 1, at=at, recorded=True))

    for index, event in enumerate(events):
        play.now = event.at
        if isinstance(event, Proposal):
            record(random.randint(0, len(unrecorded)))
        if isinstance(event, ProposalAnswer):
            event = replace(event, about=play.state.correction.seq)
        if isinstance(event, Proposal | ProposalAnswer) or index < live:
            assert isinstance(play.submit(replace(event, seq=play.seq + 1)), Accepted)
        elif isinstance(event, Message):
            unrecorded.append(event)
    play.now = now
    record(len(unrecorded))
    return play


def lost_restrictions(line, truth, state, now):
    """Whatever holds in `truth` and not in `state`, once both desks have confirmed that."""
    state = replace(state, unconfirmed=None)
    lost = list(_in_force(truth) - _in_force(state))
    order = list(rules.Headline)
    true_word, word = (rules.headline(line, each, now) for each in (truth, state))
    if order.index(word) > order.index(true_word):
        lost.append(f"{word} in place of {true_word}")
    return lost + sorted(_allowed(line, state, now) - _allowed(line, truth, now))


def _in_force(state):
    parts = ("dangers", "closures", "slow_orders", "gangs", "single_voltage", "service_breaks")
    found = Counter((part, each.act) for part in parts for each in getattr(state, part))
    for part in ("movements", "shunting", "standing", "incomplete", "power_off"):
        found.update({(part, each.train) for each in getattr(state, part)})
    return found + Counter(["block_failure"] * bool(state.block_failure))


def _allowed(line, state, now):
    """The trains that could leave, at once or after a grant that nothing would refuse."""
    allowed = set()
    for desk in line.stations:
        other = line.neighbour(desk)
        for train in (*TRAINS, "250", "9", "1"):
            for acts in (("departed",), ("request", "grant", "departed")):
                tried = replace(state, requests=())
                for act in acts:
                    sender, receiver = (other, desk) if act == "grant" else (desk, other)
                    ends = {"sender": sender, "receiver": receiver, "at": now}
                    step = Message(seq=0, **ends, act=rules.Act(act), values={"train": train})
                    verdict = rules.decide(line, tried, step, now)
                    if not isinstance(verdict, Accepted) or tried.movements:
                        break
                    tried = rules.apply(tried, rules.settled(step, verdict))
                else:
                    allowed.add(f"{train} from {desk} may leave after {len(acts)} messages")
    return allowed
