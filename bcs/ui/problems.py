"""Why a typed value was refused, by the code that bcs.phrasing gives."""

from django.utils.translation import gettext_lazy

VALUE_PROBLEMS = {
    "missing": gettext_lazy("%(field)s: a value is needed, for example %(example)s."),
    "unknown": gettext_lazy("%(field)s: this message has no such field."),
    "malformed": gettext_lazy("%(field)s: this cannot be read. Write it like %(example)s."),
    "ambiguous": gettext_lazy(
        "%(field)s: this can be read in two ways. Write it like %(example)s."
    ),
    "out_of_range": gettext_lazy("%(field)s: this is out of range. An example is %(example)s."),
    "too_long": gettext_lazy("%(field)s: this is too long."),
    "private": gettext_lazy(
        "%(field)s: the journal could never erase this telephone number. Give it in its own field."
    ),
}
# For a choice, whatever the code: its example lists the options.
CHOICE_PROBLEM = gettext_lazy("%(field)s: choose one of these: %(example)s.")
