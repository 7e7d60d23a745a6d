"""The editor's choice of what each column of a file holds."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from bcs.catalogue.exchange._columns import unusable
from bcs.catalogue.exchange._layout import Unclear
from bcs.catalogue.exchange._parts import Part, cell_at
from bcs.catalogue.exchange.headers import LANGUAGE, TEXT
from bcs.catalogue.vocabulary import ATTRIBUTES
from bcs.core._tables.cells import column_letter

_ROWS_SHOWN = 6


class ColumnsForm(forms.Form):
    def __init__(self, unclear: Unclear, data: Any = None) -> None:
        super().__init__(data)
        self.unclear = unclear
        for part in unclear.parts:
            choices = list(self._choices(part))
            for index in range(part.width):
                self.fields[_name(part, index)] = forms.ChoiceField(
                    label=_("Column %(letter)s") % {"letter": column_letter(index)},
                    choices=choices,
                    initial=part.columns[index],
                    required=False,
                )

    def _choices(self, part: Part) -> Iterator[tuple[str, str]]:
        headers = self.unclear.headers
        usual = {
            "": _("Do not read"),
            "number": _("The message's number"),
            **{code: f"{capfirst(_('text'))}: {name}" for code, name in headers.languages.items()},
            LANGUAGE: _("The row's language"),
            TEXT: _("Text in the row's language"),
        }
        yield from usual.items()
        for name in dict.fromkeys(map(headers.column, part.titles)):  # such as key or title.sl
            if name not in usual:
                attribute, _dot, code = name.partition(".")
                label = capfirst(str(ATTRIBUTES.get(attribute, attribute)))
                yield name, f"{label} ({code})" if code else label

    def clean(self) -> None:
        for part in self.unclear.parts:
            if cause := unusable(part, self.columns()[part.id], self.unclear.headers):
                self.add_error(None, f"{part.place}: {cause}")

    def columns(self) -> dict[str, list[str]]:
        return {
            part.id: [self.cleaned_data.get(_name(part, index), "") for index in range(part.width)]
            for part in self.unclear.parts
        }

    def tables(self) -> Iterator[dict[str, object]]:
        for part in self.unclear.parts:
            rows = [(part.header_row, part.header)] * bool(part.header_row)
            rows += islice(part.rows.items(), _ROWS_SHOWN)
            yield {
                "part": part,
                "choices": [self[_name(part, index)] for index in range(part.width)],
                "rows": [
                    (number, [cell_at(cells, index) for index in range(part.width)])
                    for number, cells in rows
                ],
            }


def _name(part: Part, index: int) -> str:
    return f"{part.id}:{column_letter(index)}"
