"""An operator's own words on an entry, such as the reason for a correction."""

from django.utils import timezone
from django.utils.translation import gettext as _

from bcs.core.errors import Rejected
from bcs.phrasing import Clock, Field, FieldType, InvalidValues, parse_values


def read_remark(name: str, typed: str) -> str:
    clock = Clock(timezone.now(), timezone.get_default_timezone())
    try:
        return parse_values([Field(name, FieldType.TEXT)], {name: typed}, clock)[name]
    except InvalidValues as invalid:
        detail = _("Give the reason in one line of at most 200 characters.")
        code = f"{invalid.problems[0].code}_field"
        raise Rejected(422, code, detail, fields={name: detail}) from None
