"""A change to a link, as a sentence in the active language."""

from collections.abc import Iterator
from itertools import pairwise

from django.db.models import Model
from django.utils.translation import gettext as _

from bcs.journal.as_json import EntryJson
from bcs.journal.payloads import LinkChangedData
from bcs.network._description import LinkDescription, Path, differences
from bcs.network.admin_settings import LABELS
from bcs.network.hooks import citation_label
from bcs.network.models import Link, Railway, Rulebook, Station

_OWNERS: dict[str, type[Model]] = {
    "station_a": Station,
    "station_b": Station,
    "railway": Railway,
    "rulebook": Rulebook,
}


class _Change(EntryJson, LinkChangedData):
    pass


def describe_change(entry: _Change, link: Link) -> str:
    before = entry["before"]
    changes = "; ".join(
        f"{_label(before, path)}: "
        + _("was %(old)s, is now %(new)s")
        % {"old": value_in_words(old), "new": value_in_words(new)}
        for path, old, new in _single_values(before, entry["after"])
    )
    if entry["operator"]:
        sentence = _("%(operator)s has changed the link. %(changes)s.")
    else:
        sentence = _("The link was changed outside BCS, at an unknown time. %(changes)s.")
    return sentence % {"operator": entry["operator"], "changes": changes}


def _single_values(
    old: object, new: object, path: Path = ()
) -> Iterator[tuple[Path, object, object]]:
    """Also of a setting with a value for each station, when it is first given or is removed."""
    for where, was, now in differences(old, new, path):
        if isinstance(was or now, dict) and not (was and now):
            yield from _single_values(was or {}, now or {}, where)
        else:
            yield where, was, now


def _label(link: LinkDescription, path: Path) -> str:
    """Such as "Hodoš, railway, name"."""
    words = []
    owner: type[Model] | None = Link
    stations = {each["slug"]: each["name"] for each in (link["station_a"], link["station_b"])}
    for parent, key in pairwise(("", *path)):
        if owner is None:  # within a JSON column
            words.append(stations.get(key, key) if parent == "reach" else key_in_words(parent, key))
            continue
        if key in ("station_a", "station_b"):
            words.append(link["station_a" if key == "station_a" else "station_b"]["name"])
        elif key != "settings":
            words.append(str(getattr(owner._meta.get_field(key), "verbose_name", key)))
        owner = _OWNERS.get(key)
    label = ", ".join(words)
    return label[:1].upper() + label[1:]


def key_in_words(column: str, key: str) -> str:
    return citation_label(key) if column == "citations" else str(LABELS.get(key, key))


def value_in_words(value: object) -> str:
    match value:
        case bool():
            return _("yes") if value else _("no")
        case list() if value:
            return ", ".join(map(value_in_words, value))
        case dict() if value:
            return ", ".join(
                f"{key} ({value_in_words(each)})" for key, each in sorted(value.items())
            )
        case str() if value:
            return _("“%(text)s”") % {"text": value}
        case int():
            return str(value)
    return _("empty")
