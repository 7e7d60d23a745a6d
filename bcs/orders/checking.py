"""Whether a draft can be issued, and what it then says."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.catalogue.composing import Composition, compose, label_of, read_values
from bcs.catalogue.editions import edition_numbered
from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.core.errors import Rejected
from bcs.network.models import Link
from bcs.orders.models import Order
from bcs.phrasing import Clock, Field, FieldType, position_number
from bcs.rules.line import Reach
from bcs.rules.values import same_train

# A reach begins at the station building, but the station's tracks go on behind it. Railways count
# in kilometres or hectometres, so the allowance is so many units or a share of the reach.
_STATION_UNITS, _STATION_SHARE = Decimal(2), Decimal("0.25")

Fault = tuple[str, str, str]  # code, field, sentence


@dataclass(frozen=True)
class Checked:
    train: str
    date: str
    compositions: list[Composition]


def head_fields() -> list[Field]:
    language = get_language() or "en"
    return [
        Field("train", FieldType.TRAIN, {language: _("Train number")}),
        Field("date", FieldType.DATE, {language: _("Runs on")}),
    ]


def check(draft: Order, catalogue: Catalogue, now: datetime) -> Checked:
    """Or a rejection with every fault. Its `fields` names a text's value as `<index>-<field>`."""
    link = draft.link
    faults: list[Fault] = []
    head: Mapping[str, str] = {}
    try:
        typed = {"train": draft.train, "date": draft.date}
        head = read_values(head_fields(), typed, Clock(now, link.tzinfo))
        faults += _day_faults(head["date"], now.astimezone(link.tzinfo).date())
    except Rejected as rejected:
        faults += _faults_of(rejected)
    if not draft.items:
        faults.append(("no_text", "", _("The order has no text. Add at least one.")))

    texts = {text.key: text for text in draft.form.texts_in(catalogue)}
    compositions = []
    for index, item in enumerate(draft.items):
        try:
            text = texts.get(item["key"]) or _gone()
            composition = compose(text, item["typed"], link.route(draft.station_id), now)
            compositions.append(composition)
            found = [*line_faults(link, composition), *_train_faults(head, composition)]
        except Rejected as rejected:
            found = list(_faults_of(rejected))
        place = _("Text %(position)s") % {"position": index + 1}
        faults += [(code, f"{index}-{name}", f"{place}: {why}") for code, name, why in found]

    if faults:
        fields = {name: sentence for _code, name, sentence in faults}
        raise Rejected(422, faults[0][0], " ".join(fields.values()), fields=fields)
    return Checked(head["train"], head["date"], compositions)


def require_wording_seen(catalogue: Catalogue, edition: int | None, keys: list[str]) -> None:
    """Refuse if one of these texts reads differently from the edition that the operator saw."""
    if edition in (None, catalogue.edition):
        return
    seen = edition_numbered(edition or 0)
    for key in keys:
        then, now = seen.by_key.get(key) if seen else None, catalogue.by_key.get(key)
        if now and (not then or (then.text, then.fields) != (now.text, now.fields)):
            detail = _("A text has changed in the catalogue. Read it again before you go on.")
            raise Rejected(409, "wording_changed", detail)


def line_faults(link: Link, composition: Composition) -> Iterator[Fault]:
    """Speeds above the line's and positions off it, where the link's settings state those."""
    line, text = link.line, composition.phonogram
    on_open_line = any("{station_a}" in wording for wording in text.text.values())
    for field in text.fields:
        value = composition.values.get(field.name)
        words = {"field": label_of(field), "value": value, "limit": line.line_speed}
        is_speed = field.type == FieldType.NUMBER and field.name.endswith("speed")
        if value and is_speed and line.line_speed and int(value) > line.line_speed:
            why = _("%(field)s: %(value)s is above the line's speed of %(limit)s km/h.")
            yield "speed_above_line", field.name, why % words
        # With only one side's count known, a position may still lie on the other.
        if value and field.type == FieldType.POSITION and len(line.reach) == len(link.ends):
            reaches = [line.reach[end] for end in link.ends]
            if not any(_lies_on(reach, value, on_open_line) for reach in reaches):
                words["reach"] = ", ".join(f"{each.station}–{each.border}" for each in reaches)
                why = _("%(field)s: %(value)s is off the line, which covers km %(reach)s.")
                yield "position_off_line", field.name, why % words


def _lies_on(reach: Reach, position: str, on_open_line: bool) -> bool:
    length = abs(position_number(reach.border) - position_number(reach.station))
    behind = 0 if on_open_line else max(_STATION_UNITS / length, _STATION_SHARE)
    return -behind <= reach.share(position) <= 1


def _day_faults(runs_on: str, today: date) -> Iterator[Fault]:
    # A night train keeps the date on which it set out.
    if date.fromisoformat(runs_on) < today - timedelta(days=1):
        yield "date_past", "date", _("The day on which the train runs has passed.")


def _train_faults(head: Mapping[str, str], composition: Composition) -> Iterator[Fault]:
    named = composition.values.get("train")
    if named and head and not same_train(named, head["train"]):
        why = _("It names train %(named)s, but the order is for train %(train)s.")
        yield "other_train", "train", why % {"named": named, "train": head["train"]}


def _faults_of(rejected: Rejected) -> Iterator[Fault]:
    fields = rejected.extra.get("fields")
    for name, why in fields.items() if isinstance(fields, dict) else [("", rejected.detail)]:
        yield rejected.code, name, why


def _gone() -> Phonogram:
    raise Rejected(422, "retired_type", _("This text is no longer in use on this form. Remove it."))
