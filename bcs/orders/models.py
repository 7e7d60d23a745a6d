from typing import TypedDict
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from bcs.catalogue.phonograms import Catalogue, Phonogram
from bcs.core._json import Values
from bcs.journal.models import Entry
from bcs.network.models import Link, Rulebook, Station
from bcs.orders.kinds import Book
from bcs.orders.labels import BLANKS, OPTIONAL_LABELS, REQUIRED_LABELS, for_reader, is_label
from bcs.orders.payloads import FrozenForm

MOST_COPIES = 5


class OrderForm(models.Model):
    """A kind of sheet that a rulebook's written orders are printed on."""

    slug = models.SlugField(_("identifier"), primary_key=True)
    rulebook = models.ForeignKey(Rulebook, models.CASCADE, verbose_name=_("rulebook"))
    name = models.JSONField(_("name"))
    source = models.CharField(_("source"), max_length=60, blank=True)
    prescribed = models.BooleanField(_("the rulebook prescribes this layout"), default=False)
    block_size = models.PositiveSmallIntegerField(
        _("sheets in a block"), default=50, validators=[MinValueValidator(1)]
    )
    copies = models.JSONField(_("copies"))
    labels = models.JSONField(_("labels"))
    texts = models.JSONField(
        _("keys of its texts"),
        default=list,
        blank=True,
        help_text=_("With none, it takes every order text that no other form lists."),
    )
    cautions = models.JSONField(_("cautions, by key of text"), default=dict, blank=True)
    withdrawn_by = models.CharField(
        _("key of the withdrawing text"),
        max_length=80,
        blank=True,
        help_text=_("Where an order that the driver holds is withdrawn only by another order."),
    )

    class Meta:
        ordering = ["slug"]
        verbose_name = _("order form")
        verbose_name_plural = _("order forms")

    def __str__(self) -> str:
        return for_reader(self.name) if _is_by_language(self.name) else self.slug

    def clean(self) -> None:
        labels = self.labels if isinstance(self.labels, dict) else {}
        copies = self.copies if isinstance(self.copies, list) else []
        self.texts, self.cautions = self.texts or [], self.cautions or {}
        is_sound = {
            "name": _is_by_language(self.name),
            "copies": 1 <= len(copies) <= MOST_COPIES and all(map(_is_by_language, copies)),
            "labels": {*REQUIRED_LABELS} <= {*labels} <= {*REQUIRED_LABELS, *OPTIONAL_LABELS}
            and all(map(_is_by_language, labels.values()))
            and all(is_label(text) for label in labels.values() for text in label.values()),
            "texts": isinstance(self.texts, list) and all(type(key) is str for key in self.texts),
            "cautions": isinstance(self.cautions, dict)
            and all(map(_is_by_language, self.cautions.values())),
        }
        examples = {
            "name": '{"en": "…"}',
            "copies": f'[{{"en": "…"}}, …] (1–{MOST_COPIES})',
            "labels": ", ".join(f'"{name}": {{"en": "…"}}' for name in REQUIRED_LABELS)
            + f" ({' '.join(f'{{{name}}}' for name in BLANKS)})",
            "texts": '["key", …]',
            "cautions": '{"key": {"en": "…"}}',
        }
        problems = {
            name: _("Write it like this: %(example)s") % {"example": examples[name]}
            for name, sound in is_sound.items()
            if not sound
        }
        if problems:
            raise ValidationError(problems)

    def texts_in(self, catalogue: Catalogue) -> list[Phonogram]:
        texts = catalogue.in_use(self.rulebook_id, Book.ORDERS)
        if self.texts:
            return [text for text in texts if text.key in self.texts]
        lists = OrderForm.objects.filter(rulebook=self.rulebook_id).values_list("texts", flat=True)
        taken = {key for keys in lists for key in keys}
        return [text for text in texts if text.key not in taken]

    def frozen(self) -> FrozenForm:
        return {
            "slug": self.slug,
            "name": self.name,
            "source": self.source,
            "prescribed": self.prescribed,
            "copies": self.copies,
            "labels": self.labels,
        }


def _is_by_language(value: object) -> bool:
    return (
        isinstance(value, dict)
        and bool(value)
        and all(type(code) is str and type(text) is str for code, text in value.items())
    )


class DraftItem(TypedDict):
    key: str  # of the order text
    typed: Values


class Order(models.Model):
    """A draft, as typed. Once issued, the row only holds its number: the entry is the order."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    link = models.ForeignKey(Link, models.CASCADE)
    station = models.ForeignKey(Station, models.CASCADE)
    form = models.ForeignKey(OrderForm, models.PROTECT)
    train = models.TextField(blank=True)
    date = models.TextField(blank=True)
    items: "models.JSONField[list[DraftItem], list[DraftItem]]" = models.JSONField(default=list)
    changed_at = models.DateTimeField(auto_now=True)

    entry = models.OneToOneField(Entry, models.PROTECT, null=True)
    block = models.PositiveIntegerField(null=True)
    number = models.PositiveSmallIntegerField(null=True)

    class Meta:
        verbose_name = _("written order")
        verbose_name_plural = _("written orders")
        constraints = [
            models.UniqueConstraint(fields=["station", "block", "number"], name="order_number")
        ]

    def __str__(self) -> str:
        return f"{self.station_id} {self.block}/{self.number}" if self.number else str(self.id)

    def get_absolute_url(self) -> str:
        return reverse("orders:order", args=[self.link.slug, self.id])
