"""Believable values, for previews, error messages and tests."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, timedelta

from bcs.phrasing.fields import Clock, Field, FieldType
from bcs.phrasing.times import canonical_time

# Neighbours take different Hungarian articles.
_SAMPLES = {
    FieldType.TRAIN: ("42020", "5302", "246", "IC 247", "12345", "1246", "N 57", "100"),
    FieldType.POSITION: ("69.178", "5.200", "403+24", "1.050", "68.500"),
    FieldType.REFERENCE: ("27/2026", "512", "B1", "1-38"),
    FieldType.TEXT: ("Hodoš", "Őriszentpéter", "Zalalövő", "Ormož"),
    FieldType.PARAGRAPH: ("Hodoš – Őriszentpéter", "Őriszentpéter – Hodoš"),
    FieldType.PHONE: ("+36 00 000 0000", "00/00-00"),
}
# Every Slovenian plural form, and both articles.
_NUMBERS = (25, 1, 2, 3, 5, 10, 101, 50)
# Every Hungarian day suffix.
_DAYS = (11, 1, 2, 3, 20, 31)


def sample_values(fields: Sequence[Field], clock: Clock, index: int = 0) -> dict[str, str]:
    """Canonical values. Successive indexes vary the grammar; every third has no optional ones."""
    seen: Counter[FieldType] = Counter()
    values = {}
    for field in fields:
        if not (field.optional and not field.default and index % 3 == 2):
            values[field.name] = _sample(field, clock, index, seen[field.type])
            seen[field.type] += 1
    return values


def example(field: Field, language: str = "") -> str:
    """What one might type into the field. Without a language, a choice lists its keys."""
    match field.type:
        case FieldType.TIME:
            return "18:46"
        case FieldType.DATE:
            return "2026-03-11"
        case FieldType.NUMBER:
            return _within_range(_NUMBERS[0], field)
        case FieldType.CHOICE:
            keys = sorted(field.options)
            names = [field.option_label(key, language) for key in keys] if language else keys
            return ("; " if any("," in name for name in names) else ", ").join(names)
        case _:
            return _SAMPLES[field.type][0]


def _sample(field: Field, clock: Clock, index: int, earlier_of_type: int) -> str:
    turn = index + earlier_of_type
    match field.type:
        case FieldType.TIME:
            shift = timedelta(minutes=30 * earlier_of_type - 67 * (index % 10))
            return canonical_time(clock.now.astimezone(UTC) + shift, clock.zone)
        case FieldType.DATE:
            month = min(3 + 2 * earlier_of_type, 7)  # months of 31 days
            return f"{clock.now.year}-{month:02}-{_DAYS[index % len(_DAYS)]:02}"
        case FieldType.NUMBER:
            return _within_range(_NUMBERS[turn % len(_NUMBERS)], field)
        case FieldType.CHOICE:
            keys = sorted(field.options, key=lambda key: key != field.default) or [""]
            return keys[index % len(keys)]
        case _:
            samples = _SAMPLES[field.type]
            return samples[turn % len(samples)]


def _within_range(number: int, field: Field) -> str:
    number = max(number, field.minimum or 0)
    return str(number if field.maximum is None else min(number, field.maximum))
