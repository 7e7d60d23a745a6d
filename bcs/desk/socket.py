"""A link's socket: every entry after the cursor, once and in order, then the state."""

import asyncio
import json
import logging
from contextlib import suppress
from datetime import datetime
from typing import Any
from urllib.parse import parse_qs

from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError
from django.utils import timezone, translation
from pydantic import BaseModel, Field, ValidationError

from bcs.desk import threads
from bcs.desk.admitting import Admission, admit
from bcs.desk.hub import hub
from bcs.desk.surveying import Outlook, Survey, good_until
from bcs.journal import receipts
from bcs.journal.describing import summarised
from bcs.journal.overview import overview
from bcs.journal.reading import entries_between
from bcs.network.access import readable_link
from bcs.ui.rejections import Rejected
from bcs.ui.schemas import Seq

logger = logging.getLogger(__name__)

SIGNED_OUT = 4401
BAD_FRAME = 4400
JOURNAL_DIFFERS = 4409
_SERVER_ERROR = 1011
_PAGE = 200
_SETTLE_SECONDS = 0.02  # every socket gets the entry before any of them works out its state


class Cursor(BaseModel):
    after: Seq = 0
    hash: str = ""  # of entry `after`, as the reader has it


class Delivered(BaseModel):
    delivered: list[Seq] = Field(max_length=100)


class _JournalDiffers(Exception):
    """After a restore, a reader may hold entries that this journal has never had."""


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
        self._beats: list[Survey | None] = []
        self._outlook: Outlook | None = None
        self._seqs_elsewhere = 0
        self._good_until = timezone.now()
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

    def wake(self, link: str) -> None:
        if link == self.admission.link.slug:
            self._read_on()
        else:
            self._refresh_soon()

    def beat(self, found: Survey | None) -> None:
        self._beats = [found]  # a reader that has stalled gets only the latest
        self._signal.set()

    def _read_on(self) -> None:
        self._entries_due = True
        self._signal.set()

    def _refresh_soon(self) -> None:
        if self._settling is None:
            self._settling = asyncio.get_running_loop().call_later(_SETTLE_SECONDS, self._refresh)

    def _refresh(self) -> None:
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
        except _JournalDiffers:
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
        link = self.admission.link
        if found is None:  # what comes back may be a restored copy
            self._entries_due = True
            return
        if self.admission.ticket not in found.valid:
            raise _SignedOut
        if found.seqs.get(link.slug, 0) != self._cursor.after:
            self._entries_due = True
        outlook = found.outlook(link, self.admission.operator.desk)
        # What waits elsewhere may have become more urgent.
        elsewhere = sum(found.seqs[slug] for slug in outlook.waiting_elsewhere)
        is_outdated = timezone.now() >= self._good_until
        if is_outdated or outlook != self._outlook or elsewhere != self._seqs_elsewhere:
            self._state_due = True
        self._seqs_elsewhere = elsewhere

    async def _catch_up(self) -> bool:
        """False if the database failed. The next heartbeat tries again."""
        try:
            if self._entries_due:
                await self._send_entries()
            if self._state_due and not self._entries_due:
                await self._send_state()
        except DatabaseError:
            self._entries_due = self._state_due = True
            return False
        return True

    async def _send_entries(self) -> None:
        self._entries_due = False
        count = await self._send_next(_PAGE)
        if count == _PAGE:
            self._read_on()
        if count and not self._state_due:
            self._refresh_soon()

    async def _send_next(self, limit: int) -> int:
        entries = await threads.entries.run(self._read_entries, self._cursor, limit)
        for entry in entries:
            await self._send({"event": "entry", "entry": entry})
            self._cursor = Cursor(after=entry["seq"], hash=entry["hash"])
        return len(entries)

    async def _send_state(self) -> None:
        self._state_due = False
        state, self._good_until = await threads.states.run(self._read_state)
        if (missing := state["seq"] - self._cursor.after) > 0:
            # Catch up with it: on a busy link, a newer state would be overtaken as well.
            await self._send_next(min(missing, _PAGE))
        if state["seq"] != self._cursor.after:  # a state is never sent ahead of its entries
            self._read_on()
            self._refresh_soon()
            return
        self._outlook = Outlook.shown_in(state)
        await self._send({"event": "state", **state})

    def _read_entries(self, cursor: Cursor, limit: int) -> list[dict[str, Any]]:
        link = self.admission.link
        entries = entries_between(link, cursor.after, cursor.after + limit)
        if cursor.after:  # the reader's last entry is read again, to compare it
            last = entries.pop(0) if entries else None
            if last is None or last.seq != cursor.after or cursor.hash not in ("", last.hash):
                raise _JournalDiffers
        with translation.override(self.admission.operator.language):
            return [summarised(entry.to_json(link), link) for entry in entries]

    def _read_state(self) -> tuple[dict[str, Any], datetime]:
        operator = self.admission.operator
        link = readable_link(operator, self.admission.link.slug)  # its settings may have changed
        with translation.override(operator.language):
            state = overview(link, operator)
        return state, good_until(link, state)

    async def _send(self, frame: dict[str, Any]) -> None:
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
