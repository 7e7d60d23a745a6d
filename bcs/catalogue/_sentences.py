"""What a change does to the sentences that operators read, language by language."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from typing import NamedTuple

from django.utils import timezone

from bcs.catalogue._shapes import Document, FieldRow, TypeRow
from bcs.catalogue.comparing import Change, Difference
from bcs.catalogue.documents import book_of, fields_of, in_language_order, is_for_finding, types_of
from bcs.catalogue.origins import placeholders, wording
from bcs.catalogue.phonograms import MESSAGES, Phonogram
from bcs.network.models import Link, Operator
from bcs.network.route import Place, Route
from bcs.phrasing import BadSyntax, Clock, Field, FieldType, render, sample_values
from bcs.phrasing.times import canonical_time

# By language: what it read before and what it reads now. Empty where there is no such sentence.
Sample = Mapping[str, tuple[str, str]]
_PLURALS = ("1", "2", "3", "5")  # Slovenian has the most forms
_NOTATIONS = ("69.178", "403+24")


@dataclass(frozen=True)
class Rewording:
    """A message's sentence, or a field's label and options, in all of its languages."""

    name: str  # the message's number, or the field's name
    languages: Sequence[str]  # those of its links first
    of_links: Sequence[str]  # and any other that their operators read first
    samples: Sequence[Sample]  # each shows a change that those before it do not
    through: Sequence[str] = ()  # the changed fields whose options it prints
    book: str = MESSAGES
    aspects: Sequence[str] = ()  # what each of a field's samples is: label, options.work

    @property
    def left_behind(self) -> list[str]:
        """The links' languages that stay as they were, where another language says otherwise."""
        stay: set[str] = set()
        for sample in self.samples:
            if any(old and new and old != new for old, new in sample.values()):
                stay.update(code for code, (old, new) in sample.items() if old and old == new)
        return [code for code in self.of_links if code in stay]


def rewordings(
    changes: Iterable[Change], before: Document, after: Document
) -> dict[str, Rewording]:
    """By path, for each change and for each message that a changed field rewords."""
    links, readers = list(Link.objects.with_stations()), _readers()
    old_types, types = types_of(before), types_of(after)
    old_fields, fields = fields_of(before), fields_of(after)
    found: dict[str, Rewording] = {}
    through: dict[str, list[str]] = {}
    for change in changes:
        if change.section == "types":
            if not all(is_for_finding(each.aspect) for each in change.differences):
                through.setdefault(change.key, [])
            continue
        users = [row for row in types.values() if change.key in row.get("fields", ())]
        users = [row for row in users if not row.get("retired")]
        if labels := dict(_labels(change)):
            rewording = _rewording(
                change.key, [*labels.values()], _concerned(links, users), readers
            )
            found[change.path] = replace(rewording, aspects=[*labels])
        for row in (each for each in users if each["key"] in old_types):
            with_new = old_fields | {change.key: fields.get(change.key, {})}
            if any(wording(row, c, old_fields) != wording(row, c, with_new) for c in row["text"]):
                through.setdefault(row["key"], []).append(change.key)
    for key, names in through.items():
        row = types.get(key) or old_types[key]
        concerned = _concerned(links, [row])
        old, new = _Side.of(old_types.get(key), old_fields), _Side.of(types.get(key), fields)
        samples = _sentences(old, new, route_on(concerned))
        rewording = _rewording(row["number"], samples, concerned, readers)
        found[f"types/{key}"] = replace(rewording, through=names, book=book_of(row))
    return found


def route_on(links: Sequence[Link]) -> Route:
    if links:
        return links[0].route(links[0].station_a_id)
    return Route(Place("a", "A", {}), Place("b", "B", {}), "a", timezone.get_default_timezone())


def _concerned(links: Sequence[Link], rows: Sequence[TypeRow]) -> list[Link]:
    scopes = [row.get("rulebooks") for row in rows]
    return [it for it in links if any(not scope or it.rulebook_id in scope for scope in scopes)]


def _readers() -> list[tuple[str | None, str]]:
    """Each operator's station, and the language in which a desk shows them sentences first."""
    operators = Operator.objects.filter(role=Operator.Role.OPERATOR, is_active=True)
    rows = operators.values_list("station", "reading_language", "language")
    return [(station, chosen or usual) for station, chosen, usual in rows]


def _rewording(
    name: str,
    samples: Sequence[Sample],
    links: Sequence[Link],
    readers: Sequence[tuple[str | None, str]],
) -> Rewording:
    written = in_language_order(code for sample in samples for code in sample)
    spoken = [code for link in links for code in link.languages]
    read = {code for station, code in readers if any(station in link.ends for link in links)}
    of_links = list(dict.fromkeys([*spoken, *filter(read.__contains__, written)])) or written
    return Rewording(name, list(dict.fromkeys([*of_links, *written])), of_links, samples)


def _labels(change: Change) -> Iterator[tuple[str, Sample]]:
    """An operator chooses by these words, also where the sentence has others of its own."""
    old, new = change.before or {}, change.after or {}
    old_options, options = old.get("options", {}), new.get("options", {})
    pairs = {"label": (old.get("label", {}), new.get("label", {}))}
    for key in options | old_options:
        pairs[f"options.{key}"] = old_options.get(key, {}), options.get(key, {})
    for aspect, (was, now) in pairs.items():
        if was != now:
            yield aspect, {code: (was.get(code, ""), now.get(code, "")) for code in was | now}


class _Case(NamedTuple):
    """One way to fill a sentence in: the usual samples, but for these values."""

    values: Mapping[str, str]
    route: Route
    turn: int = 0


@dataclass(frozen=True)
class _Side:
    """A message as it was, or as it will be."""

    text: Mapping[str, str]
    fields: Sequence[Field]

    @classmethod
    def of(cls, row: TypeRow | None, library: Mapping[str, FieldRow]) -> "_Side":
        if row is None:
            return cls({}, ())
        # A draft is shown with its faults, such as a field that does not exist.
        known = {
            name: Field.from_json(library[name])
            for name in row.get("fields", ())
            if library.get(name, {}).get("type") in tuple(FieldType)
        }
        sound = row | {"act": "notice", "fields": list(known), "text": row.get("text", {})}
        return cls(sound["text"], Phonogram.from_row(sound, known).fields)

    def say(self, language: str, case: _Case) -> str:
        text, values, route = self.text.get(language, ""), dict(case.values), case.route
        for field in self.fields:
            if field.options and values.get(field.name) not in (None, "", *field.options):
                return ""  # an option that it does not have
        clock = Clock(_at(time(14, 5), route), route.zone)
        values = sample_values(self.fields, clock, case.turn) | values
        try:
            return render(text, language, self.fields, values, route.places(language), route.zone)
        except (BadSyntax, ValueError):
            return text


def _at(hour: time, route: Route) -> datetime:
    return datetime.combine(timezone.now().date(), hour, route.zone)


def _sentences(old: _Side, new: _Side, route: Route) -> list[Sample]:
    """As few samples as show every change. A new message shows each of its options and forms."""
    languages = {**old.text, **new.text}
    samples: list[Sample] = []
    shown: set[object] = set()
    for case in _cases(old, new, route):
        sample = {code: (old.say(code, case), new.say(code, case)) for code in languages}
        marks = {(code, mark) for code, pair in sample.items() for mark in _marks(*pair)}
        changed = frozenset(code for code, _mark in marks)
        if not samples or (marks and not shown >= {*marks, changed}):
            samples.append(sample)
            shown |= {*marks, changed}
    if samples[1:] and all(was == now for was, now in samples[0].values()):
        del samples[0]  # the others show the change, and it would only hide them
    # What no sample brings out is shown as it was typed.
    if hidden := {
        code: (old.text.get(code, ""), new.text.get(code, ""))
        for code in languages
        if old.text.get(code) != new.text.get(code)
        if all(sample[code][0] == sample[code][1] for sample in samples)
    }:
        samples.append(hidden)
    return samples


def _marks(old: str, new: str) -> list[tuple[str, str]]:
    runs = [] if old == new else Difference("", old, new).words
    return [run for run in runs if run[0] != "same"]


def _cases(old: _Side, new: _Side, route: Route) -> Iterator[_Case]:
    yield _Case({}, route)
    uses = [use for side in (old, new) for text in side.text.values() for use in placeholders(text)]
    branching = {use.name for use in uses if use.branches}
    fields = (*new.fields, *old.fields)
    for field in fields:
        values: Iterable[str] = field.options
        if field.name in branching and field.type in (FieldType.NUMBER, FieldType.POSITION):
            values = _PLURALS if field.type == FieldType.NUMBER else _NOTATIONS
        yield from (_Case({field.name: value}, route) for value in values)
    if optional := [field.name for field in fields if field.optional]:
        yield _Case(dict.fromkeys(optional, ""), route)
    if old.text and new.text and _blanks(old) != _blanks(new):
        # Two blanks may read alike in the usual sample, such as the sender and the first station.
        midnight = canonical_time(_at(time(), route), route.zone)
        times = {field.name: midnight for field in fields if field.type == FieldType.TIME}
        yield _Case(times, replace(route, sender_slug=route.station_b.slug), turn=1)


def _blanks(side: _Side) -> dict[str, list[tuple[str, str]]]:
    return {
        code: [(use.name, use.attribute) for use in placeholders(text)]
        for code, text in side.text.items()
    }
