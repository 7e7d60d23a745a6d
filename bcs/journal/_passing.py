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
        "trains": [_train(line, state, train) for train in trains.values()],
        "notes": list(_notes(line.places[0].name, state)),
    }


def _places(line: Line, state: State) -> Iterator[PlaceJson]:
    for place in line.places:
        yield {
            "name": place.name,
            "tracks": place.tracks,
            "headline": place_headline(state),
            "keys_released_for": [
                *(each.train for each in state.key_releases),
                *(each.values.get("name", "") for each in layout.keys_out_for_work(state)),
            ],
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


def _notes(place: str, state: State) -> Iterator[str]:
    for each in state.key_releases:
        words = {"place": place, "train": each.train}
        yield _("Keys released at %(place)s for %(train)s") % words
    for each in layout.keys_out_for_work(state):
        words = {"place": place, "name": each.values.get("name", "…")}
        yield _("Keys released at %(place)s for work by %(name)s") % words
    for crossing in state.crossings:
        words = {"place": place, "first": crossing.train, "second": crossing.second}
        yield _("Crossing at %(place)s: %(first)s enters first, %(second)s second") % words
    for each in state.crossing_orders:
        yield _("Written order for %(train)s") % {"train": each.train}


def _train(line: Line, state: State, train: str) -> TrainJson:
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
        "detail": "",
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
    described["detail"] = _in_words(line, described)
    return described


def _in_words(line: Line, train: TrainJson) -> str:
    towards, place = train["towards"], line.places[0].name
    words = {"train": train["train"], "place": place, "end": towards and line.name_of(towards)}
    if train["position"] == "unknown":
        sentence = _("Train %(train)s may be anywhere on this link.")
    elif train["limit"] is None:
        sentence = _("Train %(train)s stands at %(place)s, with no authority.")
    elif train["limit"] == "end":
        sentence = _("Train %(train)s has an authority as far as %(end)s.")
    elif train["limit"] == "place":
        sentence = _("Train %(train)s, bound for %(end)s, has an authority into %(place)s.")
    elif train["position"] == "at_signal":
        sentence = _("Train %(train)s, bound for %(end)s, waits at the check signal of %(place)s.")
    else:
        sentence = _(
            "Train %(train)s, bound for %(end)s, has an authority to the check signal of %(place)s."
        )
    if train["being_withdrawn"]:
        return f"{sentence % words} {_('Being withdrawn')}."
    return sentence % words if train["read_back"] else f"{sentence % words} {_('Not read back')}."


def whereabouts_on(link: Link) -> list[tuple[str, str, str]]:
    """What a correction can say of a train: `where`, `towards`, and both in words."""
    if not link.line.places:
        return []
    on_its_way = ("approaching", "at_signal", "at_place", "beyond")
    claims = [(where, towards) for towards in reversed(link.ends) for where in on_its_way]
    claims += [("at_place", ""), ("gone", "")]
    return [(*claim, where_in_words(link, *claim)) for claim in claims]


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
