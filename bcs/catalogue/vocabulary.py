"""The catalogue's codes in an editor's words."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

Labels = Mapping[str, StrOrPromise]

BOOKS: Labels = {
    "messages": _("Messages between stations"),
    "orders": _("Texts for written orders"),
    "forms": _("Locomotive forms"),
    "driver": _("Phrases for drivers"),
    "passengers": _("Announcements to passengers"),
}
GROUPS: Labels = {
    "notices": _("Notices"),
    "trains": _("Trains"),
    "work": _("Work and shunting"),
    "slow-orders": _("Slow orders"),
    "closures": _("Closures"),
    "traction": _("Traction"),
    "incidents": _("Incidents"),
    "general": _("General"),
    "normal": _("Normal working"),
    "degraded": _("Degraded working"),
    "emergency": _("Emergency"),
}
ORIGINS: Labels = {
    "prescribed": _("prescribed"),
    "approved": _("approved"),
    "edited": _("edited"),
    "added": _("added"),
    "model-translated": _("model-translated"),
}
FIELD_TYPES: Labels = {
    "train": _("Train number"),
    "time": _("Time"),
    "date": _("Date"),
    "position": _("Position on the line"),
    "number": _("Whole number"),
    "choice": _("One of several options"),
    "reference": _("Short designation"),
    "text": _("A line of text"),
    "paragraph": _("A paragraph"),
}
PLACES: Labels = {
    "sender": _("Sending station"),
    "receiver": _("Receiving station"),
    "station_a": _("first station"),
    "station_b": _("second station"),
}
ATTRIBUTES: Labels = {
    "key": _("identifier"),
    "name": _("name"),
    "number": _("number"),
    "book": _("book"),
    "group": _("group"),
    "rulebooks": _("rulebooks"),
    "act": _("meaning"),
    "variant": _("variant"),
    "fields": _("fields"),
    "optional": _("may stay empty"),
    "unspoken": _("asked for, but not said"),
    "replies": _("replies"),
    "source": _("rulebook section"),
    "text": _("text"),
    "origin": _("origin"),
    "retired": _("retired"),
    "awaits_review": _("awaits review"),
    "type": _("kind of value"),
    "label": _("label"),
    "default": _("usual value"),
    "minimum": _("smallest number"),
    "maximum": _("largest number"),
    "options": _("options"),
}
ACT_NAMES: Labels = {
    "notice": pgettext_lazy("act", "Plain notice"),
    "free_text": pgettext_lazy("act", "Free text"),
    "emergency": pgettext_lazy("act", "Emergency"),
    "bulletin": pgettext_lazy("act", "Traffic bulletin"),
    "delay": pgettext_lazy("act", "Delay"),
    "request": pgettext_lazy("act", "Asks for permission"),
    "request_banker": pgettext_lazy("act", "Asks, with a banker"),
    "request_trip": pgettext_lazy("act", "Asks for a trip and back"),
    "request_conditional": pgettext_lazy("act", "Asks conditionally"),
    "request_shunting": pgettext_lazy("act", "Asks to shunt"),
    "grant": pgettext_lazy("act", "Gives permission"),
    "grant_banker": pgettext_lazy("act", "Permits, with a banker"),
    "grant_trip": pgettext_lazy("act", "Permits a trip and back"),
    "grant_conditional": pgettext_lazy("act", "Permits conditionally"),
    "grant_shunting": pgettext_lazy("act", "Permits shunting"),
    "wait": pgettext_lazy("act", "Train must wait"),
    "wait_shunting": pgettext_lazy("act", "Shunting must wait"),
    "withdraw": pgettext_lazy("act", "Withdraws a request"),
    "withdraw_shunting": pgettext_lazy("act", "Withdraws a shunting request"),
    "revoke": pgettext_lazy("act", "Revokes a permission"),
    "running_signal": pgettext_lazy("act", "Running signal"),
    "running_signal_cancelled": pgettext_lazy("act", "Running signal cancelled"),
    "pre_advice": pgettext_lazy("act", "Pre-advice"),
    "pre_advice_confirmed": pgettext_lazy("act", "Pre-advice confirmed"),
    "expected_departure": pgettext_lazy("act", "Expected departure"),
    "departed": pgettext_lazy("act", "Departed"),
    "arrived": pgettext_lazy("act", "Arrived"),
    "block_clear": pgettext_lazy("act", "Block section clear"),
    "banker_returned": pgettext_lazy("act", "Banker returned"),
    "set_back": pgettext_lazy("act", "Train set back"),
    "not_arrived": pgettext_lazy("act", "Not arrived"),
    "read_back": pgettext_lazy("act", "Read-back"),
    "shunting_ended": pgettext_lazy("act", "Shunting ended"),
    "block_failed": pgettext_lazy("act", "Block failed"),
    "block_restored": pgettext_lazy("act", "Block restored"),
    "planned_closure": pgettext_lazy("act", "Planned closure"),
    "planned_closure_ended": pgettext_lazy("act", "Planned closure ended"),
    "unplanned_closure": pgettext_lazy("act", "Unplanned closure"),
    "unplanned_closure_ended": pgettext_lazy("act", "Unplanned closure ended"),
    "slow_order": pgettext_lazy("act", "Slow order"),
    "slow_order_lifted": pgettext_lazy("act", "Slow order lifted"),
    "gang_out": pgettext_lazy("act", "Workers on the line"),
    "gang_back": pgettext_lazy("act", "Workers off the line"),
    "order_requested": pgettext_lazy("act", "Asks for a written order"),
    "order_delivered": pgettext_lazy("act", "Written order delivered"),
    "order_withdrawn": pgettext_lazy("act", "Withdraws a request for a written order"),
    "single_voltage": pgettext_lazy("act", "Single voltage"),
    "normal_voltage": pgettext_lazy("act", "Normal voltage"),
    "power_off": pgettext_lazy("act", "Power off"),
    "power_on": pgettext_lazy("act", "Power on"),
    "service_break": pgettext_lazy("act", "Break in service"),
    "service_resumed": pgettext_lazy("act", "Service resumed"),
}
TEXT_PROBLEMS: Labels = {
    "empty": _("The text is empty."),
    "too_long": _("The text is longer than %(name)s characters."),
    "bad_character": _("The text holds the control character %(name)s."),
    "syntax": _("A bracket is unmatched or a field cannot be read, at: %(name)s"),
    "unknown_field": _("{%(name)s} is not among this message's fields."),
    "missing_field": _("{%(name)s} is missing. Every language must say every field."),
    "unspoken_field": _("{%(name)s} is marked as not said, but stands in the text."),
    "reserved_name": _("{%(name)s} is a place, and cannot be a field."),
    "bad_attribute": _("{%(name)s} is not a part that this field has."),
    "bad_branches": _("{%(name)s} is neither a choice nor a number, so it cannot pick words."),
    "missing_branch": _("Words are missing for “%(name)s”."),
    "unknown_branch": _("“%(name)s” is not an option of that field."),
    "repeated_branch": _("“%(name)s” is given twice."),
    "missing_label": _("The option “%(name)s” has no label in this language."),
    "optional_outside_clause": _("{%(name)s} may stay empty, so it must stand in [brackets]."),
    "clause_without_optional": _("Words in [brackets] need a field that may stay empty."),
    "misplaced_article": _("{a/az} belongs only in Hungarian."),
}


def label(labels: Labels, code: str) -> str:
    """An installation may have books, groups and origins of its own."""
    return str(labels.get(code, code))
