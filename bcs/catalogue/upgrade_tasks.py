"""What an editor has yet to do after an upgrade. `bcs init`, `bcs check` and the admin say it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from bcs.catalogue.checking import link_objections
from bcs.catalogue.editions import current_edition
from bcs.catalogue.finer_acts import FINER_ACTS
from bcs.catalogue.models import Draft, MessageType
from bcs.catalogue.vocabulary import ACT_NAMES, label
from bcs.network.models import Link


def shortfalls() -> Iterator[str]:
    draft = Draft.objects.first()
    if draft is None:  # `bcs init` has not run
        return
    in_force = current_edition().by_key
    new = MessageType.objects.filter(key__in=set(draft.offered) - in_force.keys(), retired=False)
    if numbers := sorted(new.values_list("number", flat=True)):
        yield _(
            "These new messages are in the draft, and desks cannot use them until an editor "
            "publishes it: %(numbers)s."
        ) % {"numbers": ", ".join(numbers)}
    for key, act in FINER_ACTS.items():
        if (edited := in_force.get(key)) and not edited.retired and edited.act != act:
            yield _(
                "Message %(number)s was edited so that the rules cannot take it for “%(act)s”. "
                "Give it that meaning and publish it, or retire it."
            ) % {"number": edited.number, "act": label(ACT_NAMES, act)}
    for link in Link.objects.with_stations():
        yield from link_objections(link)
