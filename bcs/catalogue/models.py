"""Editions, which never change, and the draft of the next one."""

import json
from typing import Any, ClassVar, cast

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from bcs.catalogue._shapes import Document, Row
from bcs.catalogue.documents import DEFAULTS, canonical, canonical_row
from bcs.catalogue.finer_acts import act_of
from bcs.catalogue.phonograms import MESSAGES
from bcs.network.models import Railway

validate_number = RegexValidator(
    # Not 12.0, which is how a spreadsheet writes 12.
    r"\A(?![0-9]+\.0+\Z)[0-9A-Za-z]+([./-][0-9A-Za-z]+)*\Z",
    _("Write a number in letters and digits, such as 2101, 1.2 or A7."),
)
validate_field_name = RegexValidator(
    r"\A(?!(sender|receiver|station_a|station_b)\Z)[a-z][a-z0-9_]*\Z",
    _("Use small letters, digits and underscores, and not the name of a place."),
)


class Edition(models.Model):
    """A published catalogue. It never changes."""

    number = models.PositiveIntegerField(_("number"), primary_key=True)
    document = models.TextField()  # JSON as text, because jsonb would reorder a field's options
    digest = models.CharField(max_length=64)
    effective_at = models.DateTimeField(_("in force from"))
    published_at = models.DateTimeField(_("published"))
    published_by = models.CharField(_("published by"), max_length=320, blank=True)
    note = models.CharField(_("note"), max_length=200, blank=True)
    authors = models.JSONField(default=dict)  # as the draft had them
    approvals = models.JSONField(default=list)  # each an `editions.ApprovalJson`

    class Meta:
        ordering = ["-number"]
        verbose_name = _("edition")
        verbose_name_plural = _("editions")

    def __str__(self) -> str:
        return str(self.number)

    def save(self, **options: Any) -> None:
        super().save(**{**options, "force_insert": True})

    def read(self) -> Document:
        return canonical(json.loads(self.document))


class EditionUse(models.Model):
    """An entry has been worded by this scheduled edition, so no clock takes it out of force."""

    edition = models.OneToOneField(Edition, models.CASCADE, primary_key=True, related_name="use")

    class Meta:
        verbose_name = _("use of an edition")
        verbose_name_plural = _("uses of editions")

    def __str__(self) -> str:
        return str(self.edition_id)


class Draft(models.Model):
    """A single row: editors lock it, and it holds the data about the draft as a whole."""

    authors = models.JSONField(default=dict)  # {"types/request": {"text.sl": "who changed it"}}
    offered = models.JSONField(default=list)  # keys of the shipped types added so far
    offered_words = models.JSONField(default=list)  # see `_revisions.Revision.considered`

    class Meta:
        verbose_name = _("draft")
        verbose_name_plural = _("review and publish")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)


class Exchange(Draft):
    """Gives import and export their place in the admin's menu."""

    class Meta:
        proxy = True
        verbose_name = verbose_name_plural = _("import and export")


class Approval(models.Model):
    """A railway's approval of the current draft. Any edit deletes it."""

    railway = models.OneToOneField(Railway, models.CASCADE, primary_key=True)
    username = models.CharField(max_length=150)
    by = models.CharField(max_length=320)
    at = models.DateTimeField()
    digest = models.CharField(max_length=64, default="")  # of what was shown: `Review.digest`

    class Meta:
        verbose_name = _("approval")
        verbose_name_plural = _("approvals")

    def __str__(self) -> str:
        return f"{self.railway}: {self.by}"


class DraftRow(models.Model):
    """A row of the draft's document. Its columns are named as the document's attributes."""

    section: ClassVar[str]

    class Meta:
        abstract = True

    def to_row(self) -> Row:
        return canonical_row(self.section, self.attributes())

    def attributes(self) -> Row:
        return cast(Row, {name: getattr(self, name) for name in DEFAULTS[self.section]})

    def take(self, row: Row) -> None:
        for name, default in DEFAULTS[self.section].items():
            setattr(self, name, row.get(name, default))


class FieldDefinition(DraftRow):
    section = "fields"

    name = models.CharField(_("name"), max_length=40, unique=True, validators=[validate_field_name])
    type = models.CharField(_("kind of value"), max_length=20)
    label = models.JSONField(default=dict, blank=True)
    options = models.JSONField(default=list, blank=True)  # [key, labels] pairs, to keep their order
    default = models.CharField(_("usual value"), max_length=200, blank=True)
    minimum = models.PositiveIntegerField(_("smallest number"), null=True, blank=True)
    maximum = models.PositiveIntegerField(_("largest number"), null=True, blank=True)

    class Meta:
        verbose_name = _("field")
        verbose_name_plural = _("fields")

    def __str__(self) -> str:
        return self.name

    def attributes(self) -> Row:
        row = super().attributes()
        row["options"] = dict(self.options)
        return row

    def take(self, row: Row) -> None:
        super().take(row)
        self.options = [list(pair) for pair in row.get("options", {}).items()]


class MessageType(DraftRow):
    section = "types"

    key = models.SlugField(_("identifier"), max_length=80, unique=True)
    number = models.CharField(_("number"), max_length=20, validators=[validate_number])
    book = models.SlugField(_("book"), default=MESSAGES)
    group = models.SlugField(_("group"), blank=True)
    rulebooks = models.JSONField(default=list, blank=True)
    act = models.CharField(_("meaning"), max_length=40, default="notice")
    variant = models.SlugField(_("variant"), blank=True)
    fields = models.JSONField(default=list, blank=True)
    optional = models.JSONField(default=list, blank=True)
    unspoken = models.JSONField(default=list, blank=True)
    replies = models.JSONField(default=list, blank=True)
    source = models.CharField(_("rulebook section"), max_length=120, blank=True)
    text = models.JSONField(default=dict, blank=True)
    origin = models.JSONField(default=dict, blank=True)
    title = models.JSONField(default=dict, blank=True)
    search = models.JSONField(default=dict, blank=True)
    retired = models.BooleanField(_("retired"), default=False)
    awaits_review = models.BooleanField(_("awaits review"), default=False)

    class Meta:
        verbose_name = _("message type")
        verbose_name_plural = _("message types")

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        if act_of(self.attributes()) != self.act:
            raise ValidationError(
                _("The rules depend on this message's meaning. Retire it and add another instead.")
            )
