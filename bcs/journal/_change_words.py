"""A change to a link, as a sentence in the active language."""

from django.db.models import Model
from django.utils.translation import gettext as _

from bcs.journal.as_json import EntryJson
from bcs.journal.payloads import LinkChangedData
from bcs.network._description import LinkDescription, Path, differences
from bcs.network.admin_settings import LABELS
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
        for path, old, new in differences(before, entry["after"])
    )
    if entry["operator"]:
        sentence = _("%(operator)s has changed the link. %(changes)s.")
    else:
        sentence = _("The link was changed outside BCS, at an unknown time. %(changes)s.")
    return sentence % {"operator": entry["operator"], "changes": changes}


def _label(link: LinkDescription, path: Path) -> str:
    """Such as "Hodoš, railway, name"."""
    words = []
    owner: type[Model] | None = Link
    for key in path:
        if owner is None:  # within a JSON column
            words.append(str(LABELS.get(key, key)))
            continue
        if key in ("station_a", "station_b"):
            words.append(link["station_a" if key == "station_a" else "station_b"]["name"])
        elif key != "settings":
            words.append(str(getattr(owner._meta.get_field(key), "verbose_name", key)))
        owner = _OWNERS.get(key)
    label = ", ".join(words)
    return label[:1].upper() + label[1:]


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
