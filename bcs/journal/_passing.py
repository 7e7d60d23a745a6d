"""A link with a passing place, as its readers are given it."""

from collections.abc import Collection, Iterator
from datetime import datetime

from django.utils.translation import gettext as _

from bcs.journal.as_json import PassingJson, PlaceJson, TrainJson
from bcs.journal.payloads import WhereaboutsData
from bcs.network.models import Link
from bcs.phrasing import train_digits
from bcs.rules import Line, State
from bcs.rules._places import layout
from bcs.rules.acts import TO_SIGNAL
from bcs.rules.headlines import place_headline, section_headline


def describe_passing(
    line: Line, state: State, now: datetime, unstaffed: Collection[str] = ()
) -> PassingJson:
    trains = {train_digits(it.train): it.train for it in (*state.stays, *state.authorities)}
    return {
        "controller": line.controller,
        "ends": {end: line.name_of(end) for end in line.stations},
        "sections": [
            {
                "end": end,
                "name": line.section_name(end),
                "headline": section_headline(line, state, end, now, unstaffed),
            }
            for end in line.stations
        ],
        "places": list(_places(line, state)),
        "trains": [_train(state, train) for train in trains.values()],
    }


def _places(line: Line, state: State) -> Iterator[PlaceJson]:
    for place in line.places:
        yield {
            "name": place.name,
            "tracks": place.tracks,
            "headline": place_headline(state),
            "keys_released_for": [each.train for each in state.key_releases],
            "crossings": [
                {
                    "about": each.seq,
                    "first": each.train,
                    "second": each.second,
                    "orders_owed": [it.train for it in state.crossing_orders if it.seq == each.seq],
                }
                for each in state.crossings
            ],
        }


def _train(state: State, train: str) -> TrainJson:
    held = sorted(layout.authorities_of(state, train), key=lambda each: not each.is_inbound)
    stay = layout.stay_of(state, train)
    described: TrainJson = {
        "train": train,
        "about": max(each.seq for each in (*held, stay) if each),
        "towards": layout.heading_of(state, train) or None,
        "position": "at_place",
        "sections": [each.section for each in held],
        "at_place": stay is not None,
        "limit": None,
        "read_back": not any(each.unread for each in held),
        "being_withdrawn": any(each.withdrawal for each in held),
    }
    if not all(each.towards for each in held):
        described["position"] = "unknown"
    elif held:
        first, last = held[0], held[-1]
        described["position"] = "running" if first.has_left else "authorised"
        if first.at_signal:
            described["position"] = "at_signal"
        described["limit"] = "place" if last.is_inbound else "end"
        if last.limit == TO_SIGNAL:
            described["limit"] = "signal"
    return described


def claim_in_words(link: Link, claim: WhereaboutsData) -> str:
    where = where_in_words(link, claim["where"], claim["towards"])
    return _("train %(train)s %(where)s") % {"train": claim["train"], "where": where}


def where_in_words(link: Link, where: str, towards: str) -> str:
    line = link.line
    place = line.places[0].name if line.places else "…"  # the link may have been changed since
    ahead, behind = line.name_of(towards), line.name_of(line.neighbour(towards))
    running = _("is between %(first)s and %(second)s, running that way")
    match where:
        case "approaching":
            return running % {"first": behind, "second": place}
        case "beyond":
            return running % {"first": place, "second": ahead}
        case "at_signal":
            return _(
                "has come from %(end)s and waits at the check signal of %(place)s, with no leave "
                "to enter"
            ) % {"end": behind, "place": place}
        case "at_place" if towards:
            words = {"place": place, "end": ahead}
            return _("stands at %(place)s, bound for %(end)s, with no authority") % words
        case "at_place":
            return _("stands at %(place)s, with no authority") % {"place": place}
    return _("is off the line, with no authority")
