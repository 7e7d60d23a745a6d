from typing import Any

from django.db import models

from bcs.journal.lookups import IS_LASTING
from bcs.network.models import Link
from bcs.rules import Act


class Kind(models.TextChoices):
    """The kinds of entry that the journal itself makes. Higher layers add theirs as notes."""

    MESSAGE = "message"
    DELIVERY = "delivery"
    ACKNOWLEDGEMENT = "acknowledgement"
    DUTY = "duty"
    PROPOSAL = "proposal"
    PROPOSAL_ANSWER = "proposal_answer"
    OUTAGE = "outage"
    CONFIRMATION = "confirmation"
    FORM_MADE = "form_made"
    FORM_SETTLED = "form_settled"


class Entry(models.Model):
    """One line of a link's journal. Names are copied in, so later edits cannot reach it."""

    link = models.ForeignKey(Link, models.PROTECT, db_index=False)
    seq = models.PositiveBigIntegerField()
    uuid = models.UUIDField(unique=True)
    kind = models.CharField(max_length=30)
    sender = models.CharField(max_length=50)
    receiver = models.CharField(max_length=50)
    username = models.CharField(max_length=150)
    operator = models.CharField(max_length=320)
    at = models.DateTimeField()  # when it was stored
    happened_at = models.DateTimeField()  # earlier than `at` only for what was recorded afterwards
    about = models.PositiveBigIntegerField(null=True)  # the seq that it answers or concerns
    number = models.CharField(max_length=20, blank=True)
    train = models.CharField(max_length=6, blank=True)  # the digits alone, for search
    data = models.JSONField()
    hash = models.CharField(max_length=64)

    class Meta:
        verbose_name_plural = "entries"
        constraints = [models.UniqueConstraint(fields=["link", "seq"], name="entry_seq_per_link")]
        indexes = [
            models.Index(fields=["link", "happened_at"], name="entry_by_time"),
            models.Index(fields=["link", "about"], name="entry_by_subject"),
            models.Index(fields=["link", "train", "seq"], name="entry_by_train"),
            models.Index(
                fields=["link", "seq"], condition=models.Q(IS_LASTING), name="entry_lasting"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.link_id}/{self.seq}"

    @property
    def act(self) -> Act | None:
        """What the rules took a message for. None for an entry of another kind."""
        if self.kind != Kind.MESSAGE:
            return None
        return Act(self.data.get("effect") or self.data["act"])

    def to_json(self, link: Link) -> dict[str, Any]:
        return {
            **self.data,
            "seq": self.seq,
            "id": str(self.uuid),
            "kind": self.kind,
            "from": self.sender,
            "to": self.receiver,
            "operator": self.operator,
            "at": self.at.astimezone(link.tzinfo).isoformat(timespec="milliseconds"),
            "happened_at": self.happened_at.astimezone(link.tzinfo).isoformat(
                timespec="milliseconds"
            ),
            "about": self.about,
            "hash": self.hash,
            **({"type": self.number} if self.number else {}),
        }


class Head(models.Model):
    """The end of a link's journal and the state after it. Locking this row orders the writers."""

    link = models.OneToOneField(Link, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0)
    hash = models.CharField(max_length=64, blank=True)
    state = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.link_id}/{self.seq}"


class Unacknowledged(models.Model):
    """A message that waits for its receiver. Derived from the journal, to spare reading it."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True)
    link = models.ForeignKey(Link, models.CASCADE, db_index=False)
    seq = models.PositiveBigIntegerField()
    receiver = models.CharField(max_length=50)
    delivered_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["receiver", "link", "seq"], name="unacknowledged_by_desk")]

    def __str__(self) -> str:
        return f"{self.link_id}/{self.seq}"
