"""A link's socket: every entry after the cursor, once and in order, then the state."""

import asyncio
import json
import logging
import time
from typing import Any
from urllib.parse import parse_qs

from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError
from django.utils import timezone, translation
from pydantic import BaseModel, Field, ValidationError

from bcs.desk.admitting import Admission, admit
from bcs.desk.hub import hub
from bcs.desk.surveying import Survey
from bcs.desk.threads import in_thread
from bcs.journal import receipts
from bcs.journal.models import Entry
from bcs.journal.overview import overview
from bcs.journal.reading import entries_after
from bcs.network.access import readable_link
from bcs.ui.rejections import Rejected
from bcs.ui.schemas import Seq

logger = logging.getLogger(__name__)

SIGNED_OUT = 4401
BAD_FRAME = 4400
JOURNAL_DIFFERS = 4409
_SERVER_ERROR = 1011
_PAGE = 200
_BUSY_REFRESH_SECONDS = 5  # offers carry the time, and reminders fall due, with no new entry
_IDLE_REFRESH_SECONDS = 45


class Cursor(BaseModel):
    after: Seq = 0
    hash: str = ""  # of entry `after`, as the reader has it


class Delivered(BaseModel):
    delivered: list[Seq] = Field(max_length=100)


class LinkSocket(AsyncWebsocketConsumer):
    channel_layer_alias = "none"  # the hub listens for all sockets
    admission: Admission
    _pump: asyncio.Task[None] | None = None

    async def dispatch(self, message: Any) -> None:
        # Channels' own would visit its one shared thread for every frame.
        await getattr(self, message["type"].replace(".", "_"))(message)

    async def connect(self) -> None:
        query = parse_qs(self.scope["query_string"].decode("latin-1"))
        try:
            cursor = Cursor.model_validate({name: values[-1] for name, values in query.items()})
            admission = await in_thread(
                admit, self.scope, self.scope["url_route"]["kwargs"]["link"]
            )
        except (ValidationError, DatabaseError):
            admission = None
        if admission is None:
            await self.close()
            return
        self.admission = admission
        self._after = cursor.after
        self._signal = asyncio.Event()
        self._stale = True
        self._beats: list[Survey | None] = []
        self._outlook: object = None
        self._refresh_at = 0.0
        await self.accept()
        hub.join(self)
        self._pump = asyncio.create_task(self._run(cursor))

    async def disconnect(self, code: int) -> None:
        if self._pump is not None:
            hub.leave(self)
            self._pump.cancel()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        try:
            seqs = Delivered.model_validate_json(text_data or "").delivered
            link, operator = self.admission.link, self.admission.operator
            await in_thread(receipts.note_delivery, link, operator, seqs)
        except (ValidationError, Rejected):
            await self.close(BAD_FRAME)
        except DatabaseError as error:  # the desk reports it again with the next state frame
            logger.warning("A delivery was not stored: %r", error)

    def wake(self) -> None:
        self._stale = True
        self._signal.set()

    def beat(self, found: Survey | None) -> None:
        self._beats = [found]  # a reader that has stalled gets only the latest
        self._signal.set()

    async def _run(self, cursor: Cursor) -> None:
        try:
            if await in_thread(self._journal_differs, cursor):
                await self._send({"event": "reset"})
                await self.close(JOURNAL_DIFFERS)
                return
            while await self._step():
                await self._signal.wait()
                self._signal.clear()
            await self.close(SIGNED_OUT)
        except (OSError, RuntimeError):
            pass  # the reader went away in mid-frame
        except Exception:
            logger.exception("A socket failed")
            await self.close(_SERVER_ERROR)

    async def _step(self) -> bool:
        """Do what is due. False once the reader is no longer entitled."""
        beats, self._beats = self._beats, []
        healthy = None not in beats
        for found in filter(None, beats):
            if self.admission.ticket not in found.valid:
                return False
            self._note(found)
        if self._stale and healthy:
            self._stale = False
            try:
                await self._catch_up()
            except DatabaseError:
                self._stale, healthy = True, False
        if beats:
            now = timezone.now().isoformat()
            await self._send(
                {"event": "heartbeat", "seq": self._after, "now": now, "database": healthy}
            )
        return True

    def _note(self, found: Survey) -> None:
        link = self.admission.link
        outlook = found.outlook(link, self.admission.operator.desk)
        has_grown = found.seqs.get(link.pk, 0) != self._after
        if has_grown or outlook != self._outlook or time.monotonic() >= self._refresh_at:
            self._stale = True
        self._outlook = outlook

    async def _catch_up(self) -> None:
        while True:
            entries = await in_thread(self._read_entries)
            for entry in entries:
                await self._send({"event": "entry", "entry": entry})
                self._after = entry["seq"]
            if len(entries) < _PAGE:
                break
        state = await in_thread(self._read_state)
        if state["seq"] > self._after:
            self.wake()  # a state is never sent ahead of its entries
            return
        is_busy = state["offers"] or state["waiting"] or state["section"] not in (None, "free")
        pause = _BUSY_REFRESH_SECONDS if is_busy else _IDLE_REFRESH_SECONDS
        self._refresh_at = time.monotonic() + pause
        await self._send({"event": "state", **state})

    def _journal_differs(self, cursor: Cursor) -> bool:
        """After a restore, a reader may hold entries that this journal has never had."""
        entries = Entry.objects.filter(link=self.admission.link, seq=cursor.after)
        stored = entries.values_list("hash", flat=True).first()
        return cursor.after > 0 and (stored is None or cursor.hash not in ("", stored))

    def _read_entries(self) -> list[dict[str, Any]]:
        link = self.admission.link
        return [entry.to_json(link) for entry in entries_after(link, self._after, _PAGE)]

    def _read_state(self) -> dict[str, Any]:
        operator = self.admission.operator
        link = readable_link(operator, self.admission.link.slug)  # its settings may have changed
        with translation.override(operator.language):
            return overview(link, operator)

    async def _send(self, frame: dict[str, Any]) -> None:
        await self.send(json.dumps(frame))
