"""The simulated neighbour's conduct. It sees what a desk sees, and sends what the rules offer."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from django.utils import timezone

from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import MESSAGES
from bcs.demo._trains import change_notice, lateness
from bcs.journal import corrections, messages, receipts
from bcs.journal.as_json import OfferJson, PlannedTrainJson
from bcs.journal.desk_context import read_desk_context
from bcs.journal.models import Entry
from bcs.journal.overview import Overview
from bcs.journal.reading import head_of
from bcs.network.models import Link, Operator
from bcs.phrasing import train_digits
from bcs.rules import ACTS, Act, Headline, Role
from bcs.rules._parties import of_this_run
from bcs.rules.acts import GRANT_FOR, PLAN_NEWS
from bcs.timetable._advice import advised

# Seconds after the message that a step follows. A train runs far faster than a real one, so that
# someone who is trying the desk need not wait for it.
PAUSES: Mapping[str, int] = {
    **dict.fromkeys(GRANT_FOR.values(), 3),
    Act.WAIT: 3,
    Act.WAIT_SHUNTING: 3,
    Act.EXPECTED_DEPARTURE: 4,
    Act.DEPARTED: 10,
    Act.ASSISTANT_DEPARTED: 10,
    Act.ASSISTANT_ARRIVED: 25,
    Act.BLOCK_CLEAR: 25,
    Act.ARRIVED: 25,
    Act.BANKER_RETURNED: 10,
    Act.READ_BACK: 3,
    Act.SHUNTING_ENDED: 25,
    Act.PRE_ADVICE_CONFIRMED: 4,
    Act.ORDER_DELIVERED: 10,
    Act.REVOKE: 4,
    **dict.fromkeys((Act.REQUEST, Act.KEYS_CHECKED, Act.CROSSING_ORDER, Act.AUTHORITY), 4),
    **dict.fromkeys((Act.READ_BACK_RIGHT, Act.CHECK_IN_ANSWERED, Act.ADMIT), 2),
    **dict.fromkeys((Act.STOPPED_AT_SIGNAL, Act.ARRIVED_AT_PLACE), 25),
    Act.UNPLANNED_CLOSURE_ENDED: 25,
    **dict.fromkeys((Act.NOTICE, *PLAN_NEWS), 2),
}
READING = timedelta(seconds=2)
MADE_TO_WAIT = timedelta(seconds=20)
TOWING = timedelta(seconds=20)  # less than the assistant takes, so both come in together
QUIET = timedelta(seconds=45)  # on a free line, before it asks for a train of its own
TRAINS = ("42031", "9526", "45237", "47615", "9528", "42033")
_ASKING = timedelta(seconds=45)  # before a planned train of its own is ready to leave
_LONG_WAIT = timedelta(minutes=5)  # for its first planned train; it then runs an extra one


class Neighbour:
    """One look at one link."""

    def __init__(self, link: Link, simulator: Operator, now: datetime | None = None) -> None:
        self.link, self.me = link, simulator
        self.stamp = now  # without one, the journal reads the clock under its lock
        self.now = now or timezone.now()
        head = head_of(link)
        context = read_desk_context(link, simulator, head.seq, self.now)
        overview = Overview.at(head, context, self.now)
        self.seen, self.state = advised(overview, head)[0], overview.state
        plan = self.seen.get("plan")
        self._has_timetable = bool(plan and plan["numbers"])
        self._planned = [
            each
            for each in (plan["trains"] if plan else [])
            if each["from"] == simulator.desk and each["departs"] and each["status"] != "cancelled"
        ]

    def act(self) -> None:
        """Send one message at most: after that, what it has seen is out of date."""
        incoming = [each for each in self.seen["waiting"] if each["to"] == self.me.desk]
        if fresh := [each["seq"] for each in incoming if not each["delivered_at"]]:
            receipts.note_delivery(self.link, self.me, fresh, self.stamp)
        if draft := next(self._drafts(), None):
            messages.send(self.link, self.me, draft, self.stamp)
            return
        for message in incoming:
            if self.now - datetime.fromisoformat(message["at"]) >= READING:
                receipts.acknowledge(self.link, self.me, message["seq"], self.stamp)
        self._agree()

    def _drafts(self) -> Iterator[messages.Draft]:
        yield from self._from_drivers()
        for offer in self.seen["offers"]:
            if self._is_due(offer) and (fields := self._completed(offer)) is not None:
                yield messages.Draft(offer["type"], fields, about=offer["about"])
        for reminder in self.seen["reminders"]:
            if reminder["code"] == "bulletin_due":
                if (filled := reminder.get("offer")) and filled["text"]:
                    yield messages.Draft(filled["type"], filled["fields"])
                yield from self._unprompted(Act.BULLETIN, time=reminder["since"])
        if self._has_timetable:
            yield from self._by_the_plan()
        elif self._may_send_a_train(QUIET):
            yield from self._unprompted(Act.REQUEST, train=TRAINS[self.seen["seq"] % len(TRAINS)])

    def _from_drivers(self) -> Iterator[messages.Draft]:
        """A controller hears from the driver of each train that is asked for."""
        line, state = self.link.line, self.state
        for request in state.requests if line.controller == self.me.desk else ():
            train, place = request.train, line.name_of(request.station)
            if not train:
                continue
            if line.check_in and not of_this_run(state.check_ins, train, self.now):
                driver = {"name": "Demo", "home_station": place, "phone": "+36 00 000 0000"}
                yield from self._with_some_of(Act.CHECK_IN, train=train, place=place, **driver)
            starts_here = line.train_ready and request.station == self.me.desk
            if starts_here and not of_this_run(state.ready_trains, train, self.now):
                yield from self._with_some_of(Act.TRAIN_READY, train=train, place=place)

    def _with_some_of(self, act: Act, **values: str) -> Iterator[messages.Draft]:
        for each in current_edition(self.now).in_use(self.link.rulebook_id):
            needed = {it.name for it in each.fields if not (it.optional or it.default)}
            if each.act == act and needed <= values.keys():
                yield messages.Draft(each.number, {name: values[name] for name in needed})

    def _by_the_plan(self) -> Iterator[messages.Draft]:
        if not self._may_send_a_train(READING):
            return
        for train in (each for each in self._planned if each["request"]):
            if (late := lateness(train["train"])) >= 5 and train["delay"] is None:
                yield from self._unprompted(Act.DELAY, train=train["train"], minutes=str(late))
            if (request := train["request"]) and self.now >= _ready_at(train) - _ASKING:
                yield messages.Draft(request["type"], request["fields"], about=request["about"])
        if all(_ready_at(each) - self.now > _LONG_WAIT for each in self._planned):
            yield from self._extra_train()

    def _extra_train(self) -> Iterator[messages.Draft]:
        """Once, so that someone who has just switched it on has a train to accept."""
        duty = self.seen["duty"][self.me.desk or ""]
        since = datetime.fromisoformat(duty["since"]) if duty else self.now
        sent = Entry.objects.filter(link=self.link, sender=self.me.desk or "", at__gte=since)
        if sent.filter(data__act=Act.REQUEST).exists():
            return
        train = TRAINS[since.minute % len(TRAINS)]
        key, values = change_notice(self.link, "extra", train, self.me.desk or "")
        notice = current_edition(self.now).by_key.get(key)
        if notice is None or sent.filter(number=notice.number).exists():
            yield from self._unprompted(Act.REQUEST, train=train)
        elif self._is_quiet_for(QUIET):
            yield messages.Draft(notice.number, values)

    def _leaves_at(self, offer: OfferJson) -> datetime:
        train = offer["fields"].get("train")
        return max([self.now, *[_ready_at(it) for it in self._planned if it["train"] == train][:1]])

    def _is_due(self, offer: OfferJson) -> bool:
        act, about = offer["effect"], offer["about"]
        subject = Entry.objects.filter(link=self.link, seq=about or 0).first()
        if act not in PAUSES or subject is None or self._is_held_back(offer):
            return False
        age = self.now - subject.at
        if act == Act.REVOKE and not any(p.void for p in self.state.permissions if p.seq == about):
            return False
        # Trains whose number ends in 5 are made to wait first, so that this can be practised.
        is_held = train_digits(offer["fields"].get("train", "")).endswith("5")
        if act in GRANT_FOR.values() and is_held:
            return age >= MADE_TO_WAIT
        return age >= timedelta(seconds=PAUSES[act])

    def _is_held_back(self, offer: OfferJson) -> bool:
        """The rules would accept it, but it cannot be true yet."""
        state, act = self.state, offer["effect"]
        if ACTS[Act(act)].direction and not offer["routine"]:
            return True
        if act == Act.EXPECTED_DEPARTURE:
            return bool(self.seen["holds"])
        if act == Act.DEPARTED:
            return self._leaves_at(offer) > self.now
        if act == Act.UNPLANNED_CLOSURE_ENDED:  # a closure falls to it when the danger is near it
            return not self._is_quiet_for(timedelta(seconds=PAUSES[act]))
        if offer["role"] != Role.CLEARS:
            return False
        train = offer["fields"].get("train", "")
        if self.seen["headline"] == Headline.DANGER or any(
            it.concerns(train) for it in state.dangers
        ):
            return True
        is_towed = any(it.assists and self.now - it.since >= TOWING for it in state.movements)
        return any(it.concerns(train) for it in state.standing) and not is_towed

    def _is_quiet_for(self, pause: timedelta) -> bool:
        last = Entry.objects.filter(link=self.link, seq=self.seen["seq"]).first()
        return bool(last and self.now - last.at >= pause)

    def _completed(self, offer: OfferJson) -> dict[str, str] | None:
        """The offer's values and those that an operator would add, if they are enough."""
        local = self._leaves_at(offer).astimezone(self.link.tzinfo)
        mine = {"time": f"{local:%H:%M}", "order": str((offer["about"] or 0) % 50 + 1)}
        fields = dict(offer["fields"])
        if offer["effect"] == Act.GRANT and offer["text"] is None and self.link.line.witnesses:
            fields["witness"] = self.link.line.witnesses[0]
        for field in current_edition(self.now).by_key[offer["key"]].fields:
            if not (field.name in fields or field.optional or field.default):
                if field.name not in mine:
                    return None
                fields[field.name] = mine[field.name]
        return fields

    def _unprompted(self, act: Act, **values: str) -> Iterator[messages.Draft]:
        """The link's types for this act that need no other values."""
        for each in current_edition(self.now).phonograms:
            is_usable = each.book == MESSAGES and each.belongs_to(self.link.rulebook_id)
            is_plain = not each.variant and {f.name for f in each.fields if not f.default} == {
                *values
            }
            if each.act == act and is_usable and is_plain and not each.retired:
                yield messages.Draft(each.number, values)

    def _may_send_a_train(self, quiet: timedelta) -> bool:
        state = self.state
        other = self.seen["duty"][self.link.neighbour_of(self.me.desk or "").slug]
        is_busy = state.requests or state.shunting_requests or state.gangs or state.service_breaks
        if self.seen["headline"] != Headline.FREE or state.dangers or is_busy:
            return False
        return bool(other and other["connected"] and self._is_quiet_for(quiet))

    def _agree(self) -> None:
        """It has no line to look at, so it takes the other desk's word."""
        correction, doubt = self.state.correction, self.state.unconfirmed
        if correction and correction.station != self.me.desk and not correction.outdated:
            corrections.answer_proposal(
                self.link, self.me, correction.seq, confirmed=True, now=self.stamp
            )
        elif doubt and self.me.desk in doubt.waiting_for:
            corrections.confirm_state(self.link, self.me, self.seen["seq"], self.stamp)


def _ready_at(train: PlannedTrainJson) -> datetime:
    planned = datetime.fromisoformat(train["departs"] or "")
    return planned + timedelta(minutes=lateness(train["train"]))
