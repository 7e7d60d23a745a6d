"""Every state that the rules of a link with a passing place and its world can reach together."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import fields, replace
from functools import cache
from operator import attrgetter
from typing import cast

from bcs import rules
from bcs.rules import Accepted, Act, Event, Headline, Line, Message, State
from bcs.rules.acts import INTO_CLOSURE
from bcs.rules.headlines import place_headline, section_headline
from bcs.rules.state import Authority, Call, Item, Stay
from tests.safety.alphabet import NOW
from tests.safety.places.deeds import Bound, Deed, Said, deeds, said
from tests.safety.places.world import CONTROLLER, ENDS, OUTER, PLACE, At, World, check, happenings
from tests.safety.promises import UnsafeError
from tests.safety.search import Result
from tests.safety.walking import Node, Walk

_PARTS = attrgetter(*(each.name for each in fields(State) if each.name != "last_arrivals"))
_SAYS_EMPTY = (Headline.FREE, Headline.NO_TRAINS, Headline.GRANTED, Headline.HELD)
_CLAIM = ("train", "where", "towards")
_CALLS = ("seq", "unread", "withdrawal")  # compared by the call that they stand for
# Only shown. The clock stands still, so every time is the same.
_UNREAD = {Authority: ("act", "station", "values"), Stay: ("act", "station", "values")}


def _as_said(call: Call) -> Said:
    return Said(call.station, cast(Act, call.act), tuple(call.values.items()), call.variant)


@cache
def _compared(kind: type) -> Callable[[Item], Hashable]:
    ignored = {
        "values",
        "since",
        "moved_at",
        "affirmed_at",
        "misheard",
        *_CALLS,
        *_UNREAD.get(kind, ()),
    }
    return attrgetter(*(each.name for each in fields(kind) if each.name not in ignored))


def _key(state: State) -> Hashable:
    calls = {each.seq: _as_said(each) for each in state.calls}

    def of(item: Item) -> Hashable:
        kind: type = type(item)
        seqs = (getattr(item, name, None) for name in _CALLS[1:])
        linked = (calls.get(item.seq), *(seq and calls.get(seq, "closed") for seq in seqs))
        values = () if kind in _UNREAD else frozenset(item.values.items())
        closed_since = item.variant == INTO_CLOSURE and any(
            it.seq > item.seq for it in state.closures
        )
        return _compared(kind)(item), linked, values, closed_since

    return frozenset(
        (index, of(item)) for index, part in enumerate(_PARTS(state)) if part for item in part
    )


class _Search(Walk[Deed | str]):
    def __init__(self, bound: Bound) -> None:
        settings = {"controller": CONTROLLER, "places": {PLACE: {"tracks": bound.tracks}}}
        self.line, self.deeds = Line.build(ENDS, "UTC", settings), deeds(bound)
        self.states: list[State] = []
        self.worlds: list[World] = []
        self.acts: set[Act] = set()
        self._states: dict[Hashable, int] = {}
        self._worlds: dict[World, int] = {}
        self._seq, self._bound = 0, bound
        self._open = cache(lambda number: [_as_said(it) for it in self.states[number].calls])
        self._after, self._options = cache(self._work_out), cache(self._find_options)
        self._shown, self._checked = cache(self._show), cache(self._check)
        state: State | None = State()
        for train in (each for each in bound.trains if not each.from_siding):
            assert state
            state = self._told(state, said(train.origin, Act.KEYS_CHECKED, train=train.number))
        assert state
        super().__init__((self._state(state), self._world(World(bound.trains, bound.tracks))))

    def _state(self, state: State) -> int:
        number = self._states.setdefault(_key(state), len(self.states))
        if number == len(self.states):
            self.states.append(state)
        return number

    def _world(self, world: World) -> int:
        number = self._worlds.setdefault(world, len(self.worlds))
        if number == len(self.worlds):
            self.worlds.append(world)
        return number

    def _told(self, state: State, words: Said) -> State | None:
        calls = (each.seq for each in state.calls if _as_said(each) == words.about)
        self._seq += 1
        message = Message(
            seq=self._seq,
            sender=words.desk,
            receiver=self.line.neighbour(words.desk),
            at=NOW,
            act=words.act,
            variant=words.variant,
            values=dict(words.values),
            about=next(calls) if words.about else None,
        )
        verdict = rules.decide(self.line, state, message, NOW)
        if not isinstance(verdict, Accepted):
            return None
        self.acts.add(words.act)
        state = rules.apply(state, rules.settled(message, verdict))
        if words.act == Act.REVOKE:  # the search of a plain link has the time until this comes
            state = rules.apply(state, _acknowledgement(message))
        return replace(state, last_arrivals=()) if state.last_arrivals else state

    def _corrected(self, state: State, deed: Deed) -> State:
        claims = tuple(dict(zip(_CLAIM, each, strict=True)) for each in deed.claims)
        self._seq += 2
        proposal = rules.Proposal(
            seq=self._seq - 1, sender=CONTROLLER, receiver=OUTER, at=NOW, whereabouts=claims
        )
        answer = rules.ProposalAnswer(
            seq=self._seq,
            sender=OUTER,
            receiver=CONTROLLER,
            at=NOW,
            about=proposal.seq,
            confirmed=True,
        )
        for event in (proposal, answer):
            assert isinstance(rules.decide(self.line, state, event, NOW), Accepted)
            state = rules.apply(state, event)
        return state

    def _work_out(self, number: int, deed: int) -> tuple[int, Deed] | None:
        """None if the rules refuse it, or it leads out of the bound."""
        before, done = self.states[number], self.deeds[deed]
        if done.claims:
            return self._state(self._corrected(before, done)), done
        first = done.messages[0]
        if first.about and first.about not in self._open(number):
            return None
        state: State | None = before
        for words in done.messages:
            if (state := state and self._told(state, words)) is None:
                return None
        assert state
        if sum(it.act == Act.AUTHORITY_WITHDRAWN for it in state.calls) > self._bound.withdrawals:
            return None
        if first.act == Act.REVOKE and not any(it.void for it in before.permissions):
            done = done._replace(is_a_way_out=False)
        return self._state(state), done

    def _find_options(
        self, number: int
    ) -> tuple[list[tuple[str, int]], list[tuple[int, int | UnsafeError]]]:
        world, tried = self.worlds[number], []
        for index, deed in enumerate(self.deeds):
            outcome: int | UnsafeError
            try:
                if (changed := deed.told(world)) is None:
                    continue
                outcome = self._world(_without_a_finished_crossing(changed, deed))
            except UnsafeError as error:
                outcome = error
            tried.append((index, outcome))
        return [(what, self._world(moved)) for what, moved in happenings(world)], tried

    def steps(self, node: Node) -> Iterator[tuple[Deed | str, Node]]:
        state, world = node
        moves, tried = self._options(world)
        for happening, moved in moves:
            yield happening, (state, moved)
        for index, changed in tried:
            if accepted := self._after(state, index):
                following, deed = accepted
                if isinstance(changed, UnsafeError):
                    raise UnsafeError(self.story(str(changed), node, deed))
                yield deed, (following, changed)

    def _show(self, number: int) -> frozenset[str]:
        """The parts of the link that the desks are told are empty."""
        line, state = self.line, self.states[number]
        words = {end: section_headline(line, state, end, NOW) for end in ENDS}
        words[PLACE] = place_headline(state)
        if words[PLACE] is Headline.GRANTED:  # a train may be there by now, and not yet reported
            del words[PLACE]
        empty = {part for part, word in words.items() if word in _SAYS_EMPTY}
        is_all_empty = rules.headline(line, state, NOW) in _SAYS_EMPTY
        return frozenset((*ENDS, PLACE) if is_all_empty else empty)

    def _check(self, number: int) -> frozenset[str | None]:
        """The parts of the link that have a train in them."""
        world = self.worlds[number]
        check(world)
        return frozenset(PLACE if it.at is At.PLACE else it.section for it in world.trains)

    def look(self, node: Node) -> None:
        state, world = node
        if wrong := self._checked(world) & self._shown(state):
            raise UnsafeError(f"the desks are told that {min(map(str, wrong))} is empty")

    def is_at_rest(self, node: Node) -> bool:
        state, world = self.states[node[0]], self.worlds[node[1]]
        return all(each.at is At.END for each in world.trains) and state.section == "free"

    def is_a_way_out(self, step: Deed | str) -> bool:
        return isinstance(step, str) or step.is_a_way_out

    def in_words(self, step: Deed | str) -> str:
        if isinstance(step, str):
            return step
        return "; ".join((*map(_in_words, step.messages), *map(" ".join, step.claims)))


def _without_a_finished_crossing(world: World, deed: Deed) -> World:
    """Once the second train is reported in, no crew needs to be told of the crossing."""
    is_over = any(
        words.act == Act.ARRIVED_AT_PLACE and world.crossing[1:] == (dict(words.values)["train"],)
        for words in deed.messages
    )
    return world._replace(crossing=(), untold=frozenset()) if is_over else world


def _acknowledgement(message: Message) -> Event:
    ends = {"sender": message.receiver, "receiver": message.sender}
    return rules.Acknowledgement(seq=message.seq, at=NOW, about=message.seq, **ends)


def _in_words(words: Said) -> str:
    about = f"({_in_words(words.about)})" if words.about else ""
    values = (value for _name, value in words.values)
    return " ".join(filter(None, (f"{words.desk}:", words.act, words.variant, *values, about)))


def explore(bound: Bound) -> Result:
    """Raises UnsafeError or LockedError with the shortest story that leads there.

    Every train must be able to finish without any leave being withdrawn, or any train setting back.
    """
    search = _Search(bound)
    search.visit_all()
    search.check_never_locked()
    return Result(len(search.came_by), search.steps_taken, frozenset(search.acts))
