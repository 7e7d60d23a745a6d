"""Whether everything that is open on a link could still be ended under another edition."""

from collections.abc import Iterator, Mapping

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs import rules
from bcs.catalogue.checking import Finding
from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.catalogue.vocabulary import ACT_NAMES, label
from bcs.journal._open_settings import named, open_items
from bcs.journal.reading import head_of
from bcs.journal.retired_types import is_usable
from bcs.network.models import Link
from bcs.phrasing import Clock, InvalidValues, parse_values


def stranded(link: Link, in_force: Catalogue, proposed: Catalogue) -> Iterator[Finding]:
    state = head_of(link).read_state()
    if not (items := open_items(state)):
        return
    remaining = _next_steps(link, state, proposed)
    for (act, about), phonogram in _next_steps(link, state, in_force).items():
        waiting = [item for item in items if item.seq == about]
        if waiting and (act, about) not in remaining:
            detail = _("On %(link)s this is still open, and needs “%(act)s”: %(items)s.")
            detail %= {"link": link, "act": label(ACT_NAMES, act), "items": named(link, waiting)}
            yield Finding("open_business", detail, "types", phonogram.key, "act", phonogram.number)


def _next_steps(
    link: Link, state: rules.State, catalogue: Catalogue
) -> dict[tuple[rules.Act, int | None], Phonogram]:
    """What either desk could send to move an open item on, now or once nothing holds it back."""
    signatures, steps = catalogue.signatures(link.rulebook_id), {}
    for station in link.ends:
        found = rules.replies(link.line, state, station, signatures, timezone.now())
        for offer in (*found.offers, *(each.offer for each in found.forbidden)):
            each = catalogue.by_key[offer.key]
            spec = rules.ACTS[each.act]
            is_step = spec.ends or spec.role in (rules.Role.ALLOWS, rules.Role.ENTERS)
            if (
                is_step
                and _can_say(link, each, offer.values)
                and is_usable(link, each, offer.about)
            ):
                steps[each.act, offer.about] = each
    return steps


def _can_say(link: Link, phonogram: Phonogram, values: Mapping[str, str]) -> bool:
    fields = [field for field in phonogram.fields if field.name in values]
    try:
        parse_values(fields, values, Clock(timezone.now(), link.tzinfo))
    except InvalidValues:
        return False
    return all(language in phonogram.text for language in link.languages)
