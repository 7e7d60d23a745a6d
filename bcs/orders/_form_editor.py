"""An order form's words as a grid: a row for each label, copy or caution, by language."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_lazy
from django_stubs_ext import StrOrPromise

from bcs.catalogue.admin.change_display import language_names
from bcs.catalogue.admin.rows import WordingField
from bcs.catalogue.editions import current_edition
from bcs.catalogue.phonograms import Phonogram
from bcs.network._admin_stale import SharedForm
from bcs.orders.kinds import Book
from bcs.orders.labels import BLANKS, REQUIRED_LABELS, for_reader, is_label
from bcs.orders.models import MOST_COPIES, OrderForm
from bcs.phrasing.syntax import Clause, Placeholder, parse

_SPARE_CAUTIONS = 2
_DAY = "{year} {month} {day} {on_day}"
# In the order of the sheet, each with the blanks that printing fills in it.
_LABELS = {
    "request": (
        gettext_lazy("Who asked for the order"),
        f"{{station}} {{name}} {_DAY} {{hour}} {{minute}}",
    ),
    "notified": (
        gettext_lazy("Who was told of the handover"),
        f"{{name}} {_DAY} {{hour}} {{minute}}",
    ),
    "title": (gettext_lazy("Heading"), "{number} {train}"),
    "train": (gettext_lazy("Train and day"), f"{{train}} {_DAY}"),
    "issued": (gettext_lazy("Place and time of issue"), f"{{station}} {_DAY} {{hour}} {{minute}}"),
    "driver": (gettext_lazy("Driver's signature"), ""),
    "operator": (gettext_lazy("Operator's signature"), ""),
    "second_crew": (gettext_lazy("Second crew member's signature"), ""),
    "form_driver": (gettext_lazy("Driver's signature on locomotive forms"), ""),
    "form_operator": (gettext_lazy("Operator's signature on locomotive forms"), ""),
}
_MUST_SAY = {"title": "number", "train": "train"}  # or the sheet would not tell which order it is


@dataclass(frozen=True)
class Words:
    """One row of the grid."""

    title: StrOrPromise
    cells: Mapping[str, forms.BoundField]  # by language
    stored: Mapping[str, str]
    is_required: bool = False
    blanks: str = ""
    text: forms.BoundField | None = None  # a caution's choice of text


class OrderFormEditor(SharedForm[OrderForm]):
    texts = forms.MultipleChoiceField(
        label=gettext_lazy("Texts on this form"),
        help_text=gettext_lazy("With none, it takes every order text that no other form lists."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    withdrawn_by = forms.ChoiceField(
        label=gettext_lazy("Text that withdraws an order"),
        help_text=gettext_lazy(
            "Where an order that the driver holds is withdrawn only by another order."
        ),
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        form = self.instance
        name, labels, copies = form.name or {}, form.labels or {}, form.copies or []
        stored = [name, *labels.values(), *copies, *form.cautions.values()]
        self.languages = language_names(code for words in stored for code in words)
        self._offered = {
            text.key: text
            for text in current_edition().phonograms
            if text.book == Book.ORDERS and not text.retired
        }
        self.initial.update(texts=form.texts, withdrawn_by=form.withdrawn_by)
        self.fields["texts"].choices = self._choices(form.texts)  # type: ignore[attr-defined]
        withdrawing = self._choices([form.withdrawn_by], needing="order")
        self.fields["withdrawn_by"].choices = [("", "—"), *withdrawing]  # type: ignore[attr-defined]

        self.name = self._row("name", gettext_lazy("name"), name, is_required=True)
        self.labels = {
            key: self._row(
                f"label-{key}", title, labels.get(key, {}), key in REQUIRED_LABELS, blanks
            )
            for key, (title, blanks) in (
                _LABELS | {k: (k, "") for k in labels.keys() - _LABELS.keys()}
            ).items()
        }
        numbered = gettext("Copy %(number)s")
        empty: list[dict[str, str]] = [{}] * (MOST_COPIES - len(copies))
        self.copies = [
            self._row(
                f"copy{index}", numbered % {"number": index + 1}, words, is_required=index == 0
            )
            for index, words in enumerate([*copies, *empty])
        ]
        self.cautions = [
            self._caution(f"caution{index}", key, words)
            for index, (key, words) in enumerate(
                [*form.cautions.items(), *[("", {})] * _SPARE_CAUTIONS]
            )
        ]

    def clean(self) -> None:
        super().clean()
        form, values = self.instance, self.cleaned_data
        form.name = self._typed(self.name)
        form.labels = {
            key: words for key, row in self.labels.items() if (words := self._label(key, row))
        }
        form.copies = self._copies()
        form.cautions = self._cautions()
        chosen = values.get("texts", form.texts)
        form.texts = [key for key in dict.fromkeys([*form.texts, *chosen]) if key in chosen]
        form.withdrawn_by = values.get("withdrawn_by", "")
        if rulebook := values.get("rulebook"):  # a new form offers the texts of every rulebook
            picked = {"texts": form.texts, "withdrawn_by": [form.withdrawn_by]}
            picked |= {
                row.text.name: [values.get(row.text.name)] for row in self.cautions if row.text
            }
            for field, keys in picked.items():
                texts = [self._offered[key] for key in keys if key in self._offered]
                if not all(text.belongs_to(rulebook.pk) for text in texts):
                    self.add_error(field, gettext("Choose only texts of the form's rulebook."))

    def add_error(self, field: str | None, error: Any) -> None:
        """The model objects to a whole column, in a file's syntax. A cell has said it better."""
        if hasattr(error, "error_dict") and self.errors:
            own = {name: each for name, each in error.error_dict.items() if name in self.fields}
            error = ValidationError(own)
        super().add_error(field, error)

    def _choices(self, kept: Sequence[str], needing: str = "") -> list[tuple[str, str]]:
        """A stored key stays on offer even if the catalogue has no such text at present."""
        rulebook = self.instance.rulebook_id
        choices = {
            key: _named(text)
            for key, text in self._offered.items()
            if key in kept
            or (
                (not rulebook or text.belongs_to(rulebook))
                and (not needing or needing in text.signature.fields)
            )
        }
        absent = gettext("%(key)s (not in use in the catalogue)")
        return [
            *choices.items(),
            *((k, absent % {"key": k}) for k in kept if k and k not in choices),
        ]

    def _row(
        self,
        prefix: str,
        title: StrOrPromise,
        stored: Mapping[str, str],
        is_required: bool = False,
        blanks: str = "",
        text: forms.BoundField | None = None,
    ) -> Words:
        for code, language in self.languages.items():
            attributes = {"lang": code, "translate": "no", "rows": 1}
            attributes["aria-label"] = f"{capfirst(str(title))}, {language}"
            self.fields[f"{prefix}_{code}"] = _Cell(
                label=title,
                initial=stored.get(code),
                required=False,
                max_length=500,
                widget=forms.Textarea(attributes),
            )
        cells = {code: self[f"{prefix}_{code}"] for code in self.languages}
        return Words(title, cells, stored, is_required, blanks, text)

    def _caution(self, name: str, key: str, stored: Mapping[str, str]) -> Words:
        title = gettext_lazy("Caution")
        self.fields[name] = forms.ChoiceField(
            label=title,
            choices=[("", "—"), *self._choices([key])],
            initial=key,
            required=False,
            widget=forms.Select({"aria-label": gettext("Text that the caution is shown with")}),
        )
        return self._row(name, title, stored, text=self[name])

    def _typed(self, row: Words) -> dict[str, str]:
        """An untouched cell keeps what is stored, to the letter and in the same order."""
        words = {}
        for code in dict.fromkeys([*row.stored, *row.cells]):
            name = row.cells[code].name
            if code in row.stored and name not in self.changed_data:
                words[code] = row.stored[code]
            elif self.cleaned_data.get(name):
                words[code] = self.cleaned_data[name]
        if row.is_required and not words:
            self._object(row, gettext("Fill this in, in at least one language."))
        return words

    def _object(self, row: Words, why: str) -> None:
        """Beside the row's first changed cell, unless a cell already has an error."""
        cells = list(row.cells.values())
        if not any(cell.name in self.errors for cell in cells):
            self.add_error(
                next((c for c in cells if c.name in self.changed_data), cells[0]).name, why
            )

    def _label(self, key: str, row: Words) -> dict[str, str]:
        words = self._typed(row)
        for code, text in list(words.items()):
            name = row.cells[code].name
            for why in _label_faults(key, text, is_new=name in self.changed_data):
                self.add_error(name, why)
                del words[code]  # the preview shows the rest
                break
        return words

    def _copies(self) -> list[dict[str, str]]:
        copies = [(row, words) for row in self.copies if (words := self._typed(row))]
        for row, _words in copies[MOST_COPIES:]:
            self._object(
                row, gettext("A form has at most %(most)s copies.") % {"most": MOST_COPIES}
            )
        return [words for _row, words in copies]

    def _cautions(self) -> dict[str, dict[str, str]]:
        cautions = {}
        for row in self.cautions:
            name = row.text.name if row.text else ""
            key, words = self.cleaned_data.get(name), self._typed(row)
            if words and not key and name not in self.errors:
                self.add_error(name, gettext("Choose the text, or clear the caution's words."))
            elif key in cautions and words:
                self.add_error(name, gettext("This text already has a caution."))
            elif key and words:
                cautions[key] = words
            elif key and not row.stored:
                self._object(row, gettext("Fill this in, in at least one language."))
        return cautions


class _Cell(WordingField):
    """A browser changes the line breaks and outer spaces of what it sends back."""

    def clean(self, value: Any) -> Any:
        return super().clean(value) if self.has_changed(self.initial, value) else self.initial

    def has_changed(self, initial: Any, data: Any) -> bool:
        return (initial or "").split() != (data or "").split()


def _named(text: Phonogram) -> str:
    return f"{text.number} {for_reader(text.title)}".strip()


def _label_faults(key: str, text: str, *, is_new: bool) -> Iterator[str]:
    if key not in _LABELS:
        yield gettext("No sheet prints this label. Clear it.")
    elif not is_label(text):
        why = gettext("Braces must pair up and contain one of these: %(blanks)s")
        yield why % {"blanks": " ".join(f"{{{name}}}" for name in BLANKS)}
    elif is_new:
        parts = parse(text)
        said = {part.name for part in parts if isinstance(part, Placeholder)}
        if any(isinstance(part, Clause) for part in parts):
            yield gettext("Words in square brackets are not printed. Write [[ and ]] instead.")
        elif key in _MUST_SAY and _MUST_SAY[key] not in said:
            yield gettext("This label must contain %(blank)s.") % {"blank": f"{{{_MUST_SAY[key]}}}"}
