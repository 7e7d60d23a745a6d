from collections.abc import Mapping
from typing import Any, Self, TypeVar, cast

from django.db import models
from django.utils.translation import gettext_lazy as _

from bcs.core._json import Wording
from bcs.core._precedence import give_way
from bcs.journal.as_json import EntryJson, MessageJson
from bcs.journal.lookups import IS_LASTING, IS_OF_A_FAULT, SpeaksOfADate
from bcs.journal.payloads import (
    DESCRIPTION,
    PAYLOADS,
    LinkChangedData,
    MessageData,
    ProposalAnswerData,
)
from bcs.network._description import LinkDescription
from bcs.network.models import Link
from bcs.rules import Act, Refusal, State

Data = TypeVar("Data")


class Kind(models.TextChoices):
    """The kinds of entry that the journal itself makes. Higher layers add their own."""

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
    LINK_CHANGED = "link_changed"


class Entry(models.Model):
    """One entry of a link's journal. Names are copied in, so later edits cannot reach it."""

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
    # Read it through `payload` or the properties below, where mypy knows its keys.
    data: "models.JSONField[Mapping[str, object], Mapping[str, object]]" = models.JSONField()
    hash = models.CharField(max_length=64)

    class Meta:
        verbose_name = _("journal entry")
        verbose_name_plural = _("journal entries")
        constraints = [models.UniqueConstraint(fields=["link", "seq"], name="entry_seq_per_link")]
        indexes = [
            models.Index(fields=["link", "happened_at"], name="entry_by_time"),
            models.Index(fields=["link", "about"], name="entry_by_subject"),
            models.Index(fields=["link", "train", "seq"], name="entry_by_train"),
            models.Index(
                fields=["link", "seq"], condition=models.Q(IS_LASTING), name="entry_lasting"
            ),
            models.Index(
                fields=["link", "seq"], condition=models.Q(IS_OF_A_FAULT), name="entry_of_a_fault"
            ),
            models.Index(
                fields=["link", "at"], condition=models.Q(SpeaksOfADate()), name="entry_dated"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.link_id}/{self.seq}"

    @classmethod
    def from_db(cls, *args: Any, **kwargs: Any) -> Self:
        give_way()  # an export spends much of its time here
        return super().from_db(*args, **kwargs)

    def payload(self, expected: type[Data]) -> Data:
        """`data`, as the type that this kind of entry has."""
        if PAYLOADS.get(self.kind) is not expected:
            raise TypeError(f"an entry of kind {self.kind} holds no {expected.__name__}")
        return cast(Data, self.data)

    @property
    def message(self) -> MessageData:
        return self.payload(MessageData)

    @property
    def is_message(self) -> bool:
        return self.kind == Kind.MESSAGE

    @property
    def act(self) -> Act | None:
        """What the rules took a message for. None for an entry of another kind."""
        return Act(self.message.get("effect") or self.message["act"]) if self.is_message else None

    @property
    def rules_version(self) -> int:
        """Of the rules that decided a message, or the answer to a proposal."""
        decided = self.message if self.is_message else self.payload(ProposalAnswerData)
        return decided.get("rules", 1)

    @property
    def is_recorded(self) -> bool:
        """Whether it is a message that went by other means, and was entered afterwards."""
        return self.is_message and "channel" in self.message

    @property
    def is_with_a_party(self) -> bool:
        """Whether it is a message to or from somebody without a desk. `receiver` only sees it."""
        return self.is_message and "direction" in self.message

    @property
    def skips_the_neighbour(self) -> bool:
        """Who sees it, but is not called to acknowledge it."""
        return self.is_with_a_party and "relayed" not in self.message

    @property
    def channel(self) -> str:
        return self.message.get("channel", "") if self.is_message else ""

    @property
    def signed_by(self) -> str:
        return self.message.get("signed_by", "") if self.is_message else ""

    @property
    def reason_for_insisting(self) -> str:
        """Empty unless the operator insisted, which takes a reason."""
        return self.message.get("irregular", "") if self.is_message else ""

    @property
    def conflict(self) -> Refusal | None:
        """Why the rules would have refused a message that was stored all the same."""
        stored = self.message.get("conflict") if self.is_message else None
        return Refusal(stored["code"], stored["params"]) if stored else None

    @property
    def marks(self) -> tuple[str, ...]:
        return tuple(self.message.get("marks", ())) if self.is_message else ()

    @property
    def edition(self) -> int | None:
        """Of the catalogue from which a message, an order or a phrase has its words."""
        return cast("int | None", self.data.get("edition"))

    @property
    def wording(self) -> Wording | None:
        """Messages, forms, written orders and phrases have one."""
        return cast(Wording, self.data) if isinstance(self.data.get("text"), dict) else None

    @property
    def description(self) -> LinkDescription | None:
        """Of the link from this entry on. Its first entry and each change have one."""
        if self.kind == Kind.LINK_CHANGED:
            return self.payload(LinkChangedData)["after"]
        return cast("LinkDescription | None", self.data.get(DESCRIPTION))

    def to_json(self, link: Link) -> EntryJson:
        described = {
            **self.data,
            "seq": self.seq,
            "id": str(self.uuid),
            "kind": self.kind,
            "from": self.sender,
            # A client must not take what was said with a party for a message to its own desk.
            "to": "" if self.skips_the_neighbour else self.receiver,
            "operator": self.operator,
            "at": self.at.astimezone(link.tzinfo).isoformat(timespec="milliseconds"),
            "happened_at": self.happened_at.astimezone(link.tzinfo).isoformat(
                timespec="milliseconds"
            ),
            "about": self.about,
            "hash": self.hash,
            **({"type": self.number} if self.number else {}),
        }
        described.pop(DESCRIPTION, None)
        return cast(EntryJson, described)

    def to_message_json(self, link: Link) -> MessageJson:
        """The same as `to_json`, for an entry that is known to be a message."""
        assert self.is_message
        return cast(MessageJson, self.to_json(link))


class Head(models.Model):
    """The end of a link's journal and the state after it. Locking this row orders the writers."""

    link = models.OneToOneField(Link, models.CASCADE, primary_key=True)
    seq = models.PositiveBigIntegerField(default=0)
    hash = models.CharField(max_length=64, blank=True)
    state = models.JSONField(default=dict)
    at = models.DateTimeField(null=True)  # when the last entry was stored
    described_in = models.JSONField(default=list)  # the seqs of the entries with a `description`

    class Meta:
        verbose_name = _("state of a link")
        verbose_name_plural = _("states of links")

    def __str__(self) -> str:
        return f"{self.link_id}/{self.seq}"

    def read_state(self) -> State:
        return State.from_json(self.state)


class ClockStep(models.Model):
    """Entry `seq` bears an earlier time than the one before it. Derived from the journal."""

    link = models.ForeignKey(Link, models.CASCADE)
    seq = models.PositiveBigIntegerField()
    before = models.DateTimeField()
    after = models.DateTimeField()

    class Meta:
        verbose_name = _("step of the clock")
        verbose_name_plural = _("steps of the clock")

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
        verbose_name = _("unacknowledged message")
        verbose_name_plural = _("unacknowledged messages")
        indexes = [models.Index(fields=["receiver", "link", "seq"], name="unacknowledged_by_desk")]

    def __str__(self) -> str:
        return f"{self.link_id}/{self.seq}"
