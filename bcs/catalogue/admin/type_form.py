"""The form of one message type, with its languages side by side."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, cast

from django import forms
from django.contrib.admin.widgets import FilteredSelectMultiple
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.text import Truncator, capfirst
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from bcs.catalogue._history import history
from bcs.catalogue._shapes import ByName, FieldRow, Row, TypeRow
from bcs.catalogue.admin.change_display import language_names
from bcs.catalogue.admin.rows import RowForm, WordingField
from bcs.catalogue.checking import Finding, check_type
from bcs.catalogue.documents import (
    DOTTED_BLANK,
    FOR_FINDING,
    book_of,
    canonical_row,
    new_key,
)
from bcs.catalogue.exchange.values import listed_words
from bcs.catalogue.models import FieldDefinition, MessageType
from bcs.catalogue.origins import APPROVED, EDITED, wording
from bcs.catalogue.phonograms import MESSAGES
from bcs.catalogue.vocabulary import ACT_NAMES, ATTRIBUTES, BOOKS, GROUPS, ORIGINS, Labels, label
from bcs.network.admin_base import gathered
from bcs.network.models import Link, Rulebook
from bcs.phrasing import APPROVED_ORIGINS
from bcs.rules import Act

_MODES = ("optional", "unspoken")


def field_library() -> dict[str, FieldRow]:
    return {each.name: each.to_row() for each in FieldDefinition.objects.all()}


def in_own_language(texts: Mapping[str, str]) -> str:
    return texts.get(get_language() or "") or next(iter(texts.values()), "")


class FieldListWidget(forms.Widget):
    """A type's fields in typing order, each with how it is used, and an empty row for one more."""

    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> TypeRow:
        pairs = zip(data.getlist(name), data.getlist(f"{name}_mode"), strict=False)
        modes = {field: mode.split() for field, mode in pairs if field}
        return {
            "fields": list(modes),
            "optional": [field for field in modes if "optional" in modes[field]],
            "unspoken": [field for field in modes if "unspoken" in modes[field]],
        }

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        row: ByName = value or {}
        chosen = [
            (field, " ".join(mode for mode in _MODES if field in row.get(mode, ())))
            for field in [*row.get("fields", ()), ""]
        ]
        library = [
            (key, f"{in_own_language(each.get('label', {}))} {{{key}}}")
            for key, each in field_library().items()
        ]
        modes = {"": _("always given")} | {mode: label(ATTRIBUTES, mode) for mode in _MODES}
        modes[" ".join(_MODES)] = "; ".join(modes[mode] for mode in _MODES)
        context = {"name": name, "lines": chosen, "modes": modes.items()}
        context["library"] = sorted(library, key=lambda pair: pair[1])
        return render_to_string("catalogue/field_list.html", context)


class _SearchWordsField(WordingField):
    read = staticmethod(listed_words)


def type_fields(obj: MessageType | None) -> dict[str, forms.Field]:
    own = obj or MessageType()
    others = list(MessageType.objects.exclude(pk=own.pk).order_by("number"))

    def choice(name: str, labels: Labels, **options: Any) -> forms.Field:
        codes = dict.fromkeys([*labels, *(getattr(each, name) for each in [own, *others])])
        choices = [(code, label(labels, code) or "—") for code in codes]
        title = capfirst(ATTRIBUTES[name])
        return forms.ChoiceField(
            label=title, choices=choices, initial=getattr(own, name), **options
        )

    rulebooks = {slug: slug for slug in own.rulebooks}
    rulebooks |= dict(Rulebook.objects.values_list("slug", "name"))
    replies = {key: key for key in own.replies} | {
        each.key: _as_reply(each)
        for each in [*([obj] if obj else []), *others]
        if each.key in own.replies or (each.book == own.book and not each.retired)
    }
    fields: dict[str, forms.Field] = {
        "act": choice(
            "act",
            {act: label(ACT_NAMES, act) for act in Act},
            help_text=_("What the rules take this message for, whatever its words."),
        ),
        "book": choice("book", BOOKS),
        "group": choice("group", {"": "", **GROUPS}, required=False),
        "fields": forms.Field(widget=FieldListWidget, required=False),
        "rulebooks": forms.MultipleChoiceField(
            label=capfirst(ATTRIBUTES["rulebooks"]),
            choices=rulebooks.items(),
            widget=forms.CheckboxSelectMultiple,
            required=False,
            help_text=_("With none ticked, every link has this message."),
        ),
        "replies": forms.MultipleChoiceField(
            label=capfirst(ATTRIBUTES["replies"]),
            choices=replies.items(),
            widget=FilteredSelectMultiple(ATTRIBUTES["replies"], is_stacked=False),
            required=False,
        ),
    }
    for code, name in language_names([*own.text, *own.title, *own.search]).items():
        fields[f"text_{code}"] = WordingField(
            label=name,
            required=False,
            initial=own.text.get(code),
            widget=forms.Textarea({"lang": code, "rows": 5}),
        )
        fields[f"approve_{code}"] = forms.BooleanField(
            label=_("The railway has approved this text"), required=False
        )
        fields[f"title_{code}"] = WordingField(
            label=capfirst(ATTRIBUTES["title"]),
            required=False,
            initial=own.title.get(code),
            widget=forms.TextInput({"lang": code}),
        )
        fields[f"search_{code}"] = _SearchWordsField(
            label=capfirst(ATTRIBUTES["search"]),
            required=False,
            initial=own.search.get(code),
            widget=forms.Textarea({"lang": code, "rows": 3}),
        )
    return fields


def _as_reply(each: MessageType) -> str:
    """A replacement may have the number and the title of the retired message."""
    number = f"{each.number} ({_('retired')})" if each.retired else each.number
    return f"{number} {Truncator(in_own_language(each.title or each.text)).chars(70)}"


def _in_order(stored: list[str], chosen: list[str]) -> list[str]:
    """The chosen items, with the stored ones first and in their order, which the widgets lose."""
    return list(dict.fromkeys([each for each in stored if each in chosen] + chosen))


class MessageTypeForm(RowForm[MessageType]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["fields"] = self.stored

    def is_published(self) -> bool:
        return self.stored.get("key", "") in history().keys

    def columns(self) -> Iterator[dict[str, object]]:
        for name in self.fields:
            if name.startswith("text_"):
                code = name.removeprefix("text_")
                origin = self.stored.get("origin", {}).get(code, "")
                yield {
                    "code": code,
                    "text": self[name],
                    "approve": self[f"approve_{code}"],
                    "title": self[f"title_{code}"],
                    "search": self[f"search_{code}"],
                    "origin": label(ORIGINS, origin),
                    "is_backed": origin in APPROVED_ORIGINS,
                }

    def edited_row(self) -> Row:
        values, stored = self.cleaned_data, self.stored
        row = cast(TypeRow, {**stored, **values, **values["fields"]})
        row["text"] = {
            code: old
            if (old := stored.get("text", {}).get(code, "")).split() == new.split()
            else new
            for code, new in gathered(values, "text_").items()
        }
        for name in FOR_FINDING:
            # A form that was opened before an upgrade lacks these inputs, and must erase nothing.
            given = gathered(values, f"{name}_")
            kept = stored.get(name, {}).items()
            row[name] = given | {
                code: old for code, old in kept if f"{name}_{code}" not in self.data
            }
        row["replies"] = _in_order(stored.get("replies", []), row["replies"])
        row["rulebooks"] = _in_order(stored.get("rulebooks", []), row["rulebooks"])
        row["optional"] = _in_order(stored.get("optional", []), row["optional"])
        row["unspoken"] = _in_order(stored.get("unspoken", []), row["unspoken"])
        if not stored:
            taken = set(MessageType.objects.values_list("key", flat=True))
            row["key"] = new_key(values.get("book", MESSAGES), values["number"], taken)
        return canonical_row("types", row | {"origin": self._origins(row)})

    def _origins(self, row: TypeRow) -> dict[str, str]:
        """An unchanged text keeps its origin, and gets it back when an edit is undone."""
        library, published = field_library(), self.published
        versions: list[tuple[TypeRow, dict[str, FieldRow]]] = [
            (self.stored, library),
            (published.types.get(row["key"], {}), published.fields),
        ]
        origins = {}
        for code in row["text"]:
            words = wording(row, code, library)
            same = (old for old, fields in versions if wording(old, code, fields) == words)
            origins[code] = next((old.get("origin", {}).get(code, "") for old in same), EDITED)
            if self.cleaned_data[f"approve_{code}"] and origins[code] not in APPROVED_ORIGINS:
                origins[code] = APPROVED
        return origins

    def _changes_of_meaning(self, row: Row, library: dict[str, FieldRow]) -> Iterator[Finding]:
        types: dict[str, TypeRow] = {
            key: {"number": number, "retired": retired}
            for key, number, retired in MessageType.objects.values_list("key", "number", "retired")
        }
        for aspect, cause in self.published.type_problems(row, types, library):
            yield Finding("meaning_changed", cause, aspect=aspect)
        if cause := history().new_number_problem(self.stored, row, types, library):
            yield Finding("number_reused", cause, aspect="number")

    def findings(self, row: Row) -> Iterable[Finding]:
        library = field_library()
        yield from check_type(row, library)
        yield from self._changes_of_meaning(row, library)
        if row.get("retired") or row.get("awaits_review"):
            return
        rivals = MessageType.objects.filter(book=book_of(row), number=row["number"], retired=False)
        if rivals.filter(awaits_review=False).exclude(key=row["key"]).exists():
            detail = _("Another message in this book has the same number.")
            yield Finding("duplicate_number", detail, aspect="number")
        for code, text in row.get("text", {}).items() if self.stored.get("awaits_review") else ():
            if DOTTED_BLANK.search(text):
                detail = _("A dotted blank is left. Put a field in its place.")
                yield Finding("dotted_blank", detail, aspect=f"text.{code}")
        links = Link.objects.with_stations()
        for link in links.filter(rulebook__in=row["rulebooks"]) if "rulebooks" in row else links:
            for code in set(link.languages).difference(row.get("text", {})):
                detail = _("%(link)s needs a text in this language.") % {"link": link}
                yield Finding("missing_text", detail, aspect=f"text.{code}")
