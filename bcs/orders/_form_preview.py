"""A specimen of an order form, drawn with the template that prints it."""

from collections.abc import Mapping, Sequence
from datetime import date

from django import forms
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext_lazy

from bcs.network.models import Link
from bcs.orders._sheet import in_languages, sheet_words
from bcs.orders.labels import fill_label, translated
from bcs.orders.models import OrderForm

_SAMPLE = {"number": "7", "train": "42020"}
_TEXTS = gettext_lazy("The order's texts appear here.")


def specimen(editor: forms.ModelForm[OrderForm]) -> str:
    """The first copy, as the first link that uses the form would print it."""
    form = editor.instance
    link = Link.objects.with_stations().filter(rulebook=form.rulebook_id).first()
    languages: Sequence[str] = link.languages if link else [*form.labels.get("title", ())] or ["en"]
    station = link.station_a.name if link else ""
    now = timezone.now().astimezone(link.tzinfo if link else None)

    def label(key: str, when: date | None = None, /, **values: str) -> list[tuple[str, str]]:
        texts: Mapping[str, str] = form.labels.get(key, {})
        return [
            (code, fill_label(text, code, when, **_SAMPLE, **values))
            for code, text in in_languages(texts, languages)
        ]

    copies = [in_languages(copy, languages) for copy in form.copies]
    return render_to_string(
        "orders/specimen.html",
        {
            "faults": [
                (editor[name].label, why)
                for name, reasons in editor.errors.items()
                if name in editor.changed_data
                for why in reasons
            ],
            "order": {"block": 1, "form": form},
            "copy": next(iter(copies), []),
            "further_copies": copies[1:],
            "requests": [[label("request"), label("notified")]],
            "title": label("title"),
            "train": label("train", now.date()),
            "items": [
                [(code, text, False) for code, text in translated(_TEXTS, languages).items()]
            ],
            "issued": label("issued", now, station=station),
            "roles": {role: label(role) for role in ("driver", "operator", "second_crew")},
            "words": sheet_words(languages),
        },
    )
