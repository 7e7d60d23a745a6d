"""A controller works several links. What it has said on one of them may bind the others."""

from dataclasses import replace

from django.db.models import Q, QuerySet

from bcs.core.prepared import Prepared
from bcs.journal.models import Head
from bcs.network.models import Link
from bcs.rules import Act, Line, Message, State
from bcs.rules._parties import dictations
from bcs.rules._places import layout


def other_heads(station: str, link: int) -> QuerySet[Head]:
    at_the_station = Q(link__station_a=station) | Q(link__station_b=station)
    return Head.objects.filter(at_the_station).exclude(link=link)


_states = Prepared(lambda *key: other_heads(*key).values_list("state", flat=True))
_states_with_calls = Prepared(
    lambda *key: other_heads(*key).filter(state__has_key="calls").values_list("state", flat=True)
)


def line_in_context(link: Link, act: Act | None = None) -> Line:
    """With the states of its controller's other links: all, or those that can refuse this act.

    They are read without their locks, which would make two links wait for each other.
    """
    line = link.line
    if not line.controller:
        return line
    read = _states if act in (None, Act.ORDER_DICTATED) else _states_with_calls
    states = tuple(map(State.from_json, read(line.controller, link.pk)))
    return replace(line, other_links=states) if states else line


def found_elsewhere(link: Link, state: State, message: Message) -> str:
    """The part of another link that a closure names, or that has the train which is to start."""
    line, train = link.line, message.values.get("train", "")
    if message.recorded or not line.places:
        return ""
    if message.act in (Act.PLANNED_CLOSURE, Act.UNPLANNED_CLOSURE):
        for other in Link.objects.at(line.controller).exclude(pk=link.pk):
            named = (
                layout.sections_closed_by(other.line, message.values) if other.line.places else []
            )
            if len(named) == 1:
                return other.line.section_name(named[0])
    if message.act in (Act.AUTHORITY, Act.KEY_RELEASE) and not layout.is_on_the_link(state, train):
        for head in other_heads(line.controller, link.pk):
            if layout.is_on_the_link(theirs := head.read_state(), train):
                return layout.whereabouts(head.link.line, theirs, train, message.at)
    return ""


def also_concerned(link: Link, before: State, after: State) -> set[str]:
    """The stations of other links at which this change holds a train, or lets it go."""
    if dictations(before) == dictations(after) or not link.line.controller:
        return set()
    return {end for each in Link.objects.at(link.line.controller) for end in each.ends}
