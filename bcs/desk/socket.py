"""A link's socket: every entry after the cursor, once and in order, then the state."""

import asyncio
import json
import logging
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qs

from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError
from django.utils import timezone
from pydantic import BaseModel, Field, ValidationError

from bcs.core.errors import Rejected
from bcs.core.schemas import Seq
from bcs.desk import frames, threads
from bcs.desk.admission import Admission, admit
from bcs.desk.frames import Cursor
from bcs.desk.freshness import Freshness, lateness_among
from bcs.desk.heartbeat import Survey
from bcs.desk.hub import hub
from bcs.journal import receipts
from bcs.journal.as_json import EntryJson
from bcs.journal.models import Kind
from bcs.journal.notifying import Appended

logger = logging.getLogger(__name__)

SIGNED_OUT = 4401
BAD_FRAME = 4400
JOURNAL_DIFFERS = 4409
_SERVER_ERROR = 1011
_PAGE = 200
_SETTLE_SECONDS = 0.02  # so that a burst of entries costs one state


class Delivered(BaseModel):
    delivered: list[Seq] = Field(max_length=100)


class _SignedOut(Exception):
    pass


class _ReaderGone(Exception):
    pass


class LinkSocket(AsyncWebsocketConsumer):
    """The hub only marks what is due. One task sends it, at the pace that the reader takes it."""

    channel_layer_alias = "none"  # the hub listens for all sockets
    admission: Admission
    _pump: asyncio.Task[None] | None = None
    _settling: asyncio.TimerHandle | None = None

    async def dispatch(self, message: Any) -> None:
        # Channels' own would visit its one shared thread for every frame.
        await getattr(self, message["type"].replace(".", "_"))(message)

    async def connect(self) -> None:
        query = parse_qs(self.scope["query_string"].decode("latin-1"))
        slug = self.scope["url_route"]["kwargs"]["link"]
        try:
            cursor = Cursor.model_validate({name: values[-1] for name, values in query.items()})
            admission = await threads.admissions.run(admit, self.scope, slug)
        except ValidationError:
            return await self._turn_away(400)
        except DatabaseError:
            return await self._turn_away(503)
        if admission is None:
            return await self._turn_away(403)
        self.admission = admission
        self._cursor = cursor
        self._signal = asyncio.Event()
        self._entries_due = self._state_due = True
        self._handed: Appended | None = None
        self._beats: list[Survey | None] = []
        self._freshness = Freshness()
        await self.accept()
        hub.join(self)
        self._pump = asyncio.create_task(self._run())
        return None

    async def disconnect(self, code: int) -> None:
        if self._pump is not None:
            hub.leave(self)
            self._pump.cancel()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        link, operator = self.admission.link, self.admission.operator
        try:
            seqs = Delivered.model_validate_json(text_data or "").delivered
            await threads.deliveries.run(receipts.note_delivery, link, operator, seqs)
        except (ValidationError, Rejected):
            await self._end(BAD_FRAME)
        except DatabaseError as error:  # the desk reports it again with the next state frame
            logger.warning("A delivery was not stored: %r", error)

    def wake(self, link: str, appended: Appended | None = None) -> None:
        if link != self.admission.link.slug:
            self._freshness.doubt()
            self._refresh_soon()
        elif appended and not self._handed:  # a reader that has stalled holds no more than one
            self._handed = appended
            self._signal.set()
        else:
            self._read_on()

    def beat(self, found: Survey | None) -> None:
        self._beats = [found]  # a reader that has stalled gets only the latest
        self._signal.set()

    def _read_on(self) -> None:
        self._entries_due = True
        self._signal.set()

    def _refresh_soon(self) -> None:
        if self._settling is None:
            self._settling = asyncio.get_running_loop().call_later(_SETTLE_SECONDS, self._refresh)

    def _refresh_after(self, entries: Sequence[EntryJson]) -> None:
        """Only the state that brings this desk's reply buttons goes ahead of the others."""
        desk = self.admission.operator.desk
        if any(each["kind"] == Kind.MESSAGE and each["to"] == desk for each in entries):
            asyncio.get_running_loop().call_soon(self._refresh)  # once each socket has the entry
        else:
            self._refresh_soon()

    def _refresh(self) -> None:
        if self._settling is not None:
            self._settling.cancel()
        self._settling = None
        self._state_due = True
        self._signal.set()

    async def _run(self) -> None:
        try:
            while True:
                await self._step()
                await self._signal.wait()
                self._signal.clear()
        except _ReaderGone:
            pass
        except _SignedOut:
            await self._end(SIGNED_OUT)
        except frames.JournalDiffers:
            with suppress(_ReaderGone):
                await self._send({"event": "reset"})
            await self._end(JOURNAL_DIFFERS)
        except Exception:
            logger.exception("A socket failed")
            await self._end(_SERVER_ERROR)

    async def _step(self) -> None:
        beats, self._beats = self._beats, []
        for found in beats:
            self._note(found)
        healthy = None not in beats and await self._catch_up()
        if beats:
            seq, now = self._cursor.after, timezone.now().isoformat()
            await self._send({"event": "heartbeat", "seq": seq, "now": now, "database": healthy})

    def _note(self, found: Survey | None) -> None:
        if found is None:  # what comes back may be a restored copy
            self._freshness.doubt()
            self._entries_due = True
            return
        if self.admission.ticket not in found.valid:
            raise _SignedOut
        if found.seqs.get(self.admission.link.slug, 0) != self._cursor.after:
            self._entries_due = True
        if self._freshness.is_outdated_by(found, self.admission):
            self._state_due = True

    async def _catch_up(self) -> bool:
        """False if the database failed. The next heartbeat tries again."""
        await self._send_handed()
        try:
            if self._entries_due:
                await self._send_entries()
            if self._state_due and not self._entries_due:
                await self._send_state()
        except DatabaseError:
            self._entries_due = self._state_due = True
            return False
        return True

    async def _send_handed(self) -> None:
        """What this process has just committed needs no reading, if it continues the cursor."""
        handed, self._handed = self._handed, None
        if handed is None:
            return
        if self._cursor.is_at(handed.entries[0].seq - 1, handed.previous_hash):
            entries = frames.described(self.admission, handed.entries)
            await self._send_each(entries)
            self._refresh_after(entries)
        else:
            self._entries_due = True

    async def _send_entries(self) -> None:
        self._entries_due = False
        entries = await self._send_next(_PAGE)
        if len(entries) == _PAGE:
            self._read_on()
        if entries and not self._state_due:
            self._refresh_after(entries)

    async def _send_next(self, limit: int) -> list[EntryJson]:
        entries = await threads.entries.run(
            frames.read_entries, self.admission, self._cursor, limit, self._freshness.is_first
        )
        await self._send_each(entries)
        return entries

    async def _send_each(self, entries: Iterable[EntryJson]) -> None:
        for entry in entries:
            await self._send({"event": "entry", "entry": entry})
            self._cursor = Cursor(after=entry["seq"], hash=entry["hash"])
            if entry["kind"] in (Kind.DUTY, Kind.LINK_CHANGED):
                self._freshness.note_duty_change(entry["seq"])

    async def _send_state(self) -> None:
        self._state_due = False
        around, lateness = self._freshness.take_surroundings(), lateness_among(hub.sockets)
        reading = await threads.states.run(
            frames.read_state, self.admission, around, lateness, self._freshness.timetable
        )
        seq = reading.state["seq"]
        if seq > self._cursor.after:
            # Catch up with it: on a busy link, a newer state would be overtaken as well.
            await self._send_next(min(seq - self._cursor.after, _PAGE))
        # A state is never sent ahead of its entries, nor with a duty that they have ended.
        if seq != self._cursor.after or self._freshness.predates_duty_change(reading.around):
            self._read_on()
            self._refresh_soon()
            return
        self._freshness.note_sent(reading)
        self.admission = replace(self.admission, link=reading.around.link)  # one copy is enough
        await self._send({"event": "state", **reading.state})

    async def _send(self, frame: Mapping[str, object]) -> None:
        try:
            await self.send(json.dumps(frame))
        except (OSError, RuntimeError) as error:  # how uvicorn says that the socket has closed
            raise _ReaderGone from error

    async def _end(self, code: int) -> None:
        with suppress(OSError, RuntimeError):
            await self.close(code)

    async def _turn_away(self, status: int) -> None:
        send: Any = self.base_send  # Channels has no call for a refusal with a status
        await send({"type": "websocket.http.response.start", "status": status})
        await send({"type": "websocket.http.response.body", "body": b""})
