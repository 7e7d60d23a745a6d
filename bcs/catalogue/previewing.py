"""What the editor sees while typing: sample sentences, problems, and what a click inserts."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils import timezone
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from bcs.catalogue._sentences import route_on
from bcs.catalogue.composing import label_of
from bcs.catalogue.phonograms import Phonogram
from bcs.catalogue.vocabulary import PLACES, TEXT_PROBLEMS
from bcs.network.models import Link
from bcs.phrasing import Clock, Field, FieldType, check_texts, render, sample_values
from bcs.phrasing.grammar import PLURAL_CATEGORIES, plural_category

_SAMPLES = 5  # enough for every Slovenian plural and both Hungarian articles


class TextPreview(TypedDict):
    problems: list[str]
    samples: list[str]  # empty while there are problems


class Insert(TypedDict):
    """A button that puts a placeholder into a text."""

    label: str
    text: Mapping[str, str]  # by language


class Preview(TypedDict):
    texts: dict[str, TextPreview]  # by language
    inserts: list[Insert]


def preview(phonogram: Phonogram, languages: Sequence[str]) -> Preview:
    links = Link.objects.with_stations()
    route = route_on([link for link in links if phonogram.belongs_to(link.rulebook_id)])
    clock = Clock(timezone.now(), route.zone)
    fields = phonogram.fields
    samples = [sample_values(fields, clock, index) for index in range(_SAMPLES)]
    texts: dict[str, TextPreview] = {}
    for language, text in phonogram.text.items():
        problems = [
            str(TEXT_PROBLEMS[problem.code]) % {"name": problem.name}
            for problem in check_texts(fields, {language: text})
        ]
        sentences = [
            render(text, language, fields, values, route.places(language), route.zone)
            for values in ([] if problems else samples)
        ]
        texts[language] = {"problems": problems, "samples": list(dict.fromkeys(sentences))}
    inserts = [Insert(label=label, text=text) for label, text in _inserts(fields, languages)]
    return {"texts": texts, "inserts": inserts}


def _inserts(
    fields: Sequence[Field], languages: Sequence[str]
) -> Iterator[tuple[str, Mapping[str, str]]]:
    def everywhere(name: str) -> dict[str, str]:
        return dict.fromkeys(languages, f"{{{name}}}")

    for field in (each for each in fields if each.spoken):
        label = label_of(field)
        if field.type == FieldType.CHOICE:
            yield label, {language: _branches(field, language) for language in languages}
            continue
        yield label, everywhere(field.name)
        if field.type == FieldType.TIME:
            yield _("%(field)s: hour") % {"field": label}, everywhere(f"{field.name}.hour")
            yield _("%(field)s: minute") % {"field": label}, everywhere(f"{field.name}.minute")
            yield f"{label} (24:00)", everywhere(f"{field.name}.end")
        elif field.type == FieldType.DATE:
            yield f"{label} (-án/-én)", everywhere(f"{field.name}.on")
        elif field.type == FieldType.NUMBER:
            plurals = {language: _branches(field, language) for language in languages}
            yield _("%(field)s: word by number") % {"field": label}, plurals
        elif field.type == FieldType.POSITION:
            units = everywhere(f"{field.name}: km=km | hm=")
            yield _("%(field)s: word for 69.178 or for 403+24") % {"field": label}, units
    yield from ((str(label), everywhere(name)) for name, label in PLACES.items())
    yield from ((article, everywhere(article)) for article in ("a/az", "A/Az"))


def _branches(field: Field, language: str) -> str:
    if field.type == FieldType.CHOICE:
        branches = [f"{key}={labels.get(language, '')}" for key, labels in field.options.items()]
    else:
        used = {"other", *(plural_category(number, language) for number in range(30))}
        branches = [f"{category}=" for category in PLURAL_CATEGORIES if category in used]
    return f"{{{field.name}: {' | '.join(branches)}}}"
