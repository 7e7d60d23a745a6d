"""A socket and its hub in the test's own process, so that a test decides what happens when."""

import asyncio
import json
from contextlib import asynccontextmanager
from functools import wraps

from asgiref.sync import async_to_sync, sync_to_async
from asgiref.testing import ApplicationCommunicator
from channels.layers import get_channel_layer
from django.test import TestCase, override_settings

from bcs.desk import threads
from bcs.desk.heartbeat import survey
from bcs.desk.hub import hub
from bcs.desk.socket import LinkSocket
from bcs.journal import notifying
from bcs.network.models import Operator
from bcs.network.tokens import issue_token
from tests.desk.sockets import LINK, PATIENCE

ENDS = ["hodos", "oriszentpeter"]


def on_a_loop(test):
    """The database work stays on the test's thread, and so inside its transaction."""

    @wraps(test)
    def run(*args, **kwargs):
        with override_settings(BCS_HEARTBEAT_SECONDS=3600):
            async_to_sync(test)(*args, **kwargs)

    return run


async def here(action, *args, **kwargs):
    """Act as this worker does."""

    def commit():
        with TestCase.captureOnCommitCallbacks(execute=True):
            return action(*args, **kwargs)

    return await sync_to_async(commit)()


async def unannounced(action, *args, **kwargs):
    """Act as another worker does, whose wake-up is late or lost."""
    return await sync_to_async(action)(*args, **kwargs)


async def announce(link=LINK):
    wake = {"type": "wake", "stations": ENDS, "link": link, "process": "another"}
    await get_channel_layer().group_send(notifying.GROUP, wake)


class Stepped:
    def __init__(self, communicator):
        self._communicator = communicator
        self.frames = []
        self.reads = []  # the names of what the socket has asked of the database
        self.before = {}  # by such a name: what happens just before each time

    async def work(self, function, *args):
        self.reads.append(function.__name__)
        if meanwhile := self.before.get(function.__name__):
            await sync_to_async(meanwhile)()
        return await sync_to_async(function)(*args)

    async def until(self, event):
        async with asyncio.timeout(PATIENCE):
            while True:
                message = await self._communicator.receive_output(PATIENCE)
                if "text" in message:
                    self.frames.append(json.loads(message["text"]))
                    if self.frames[-1]["event"] == event:
                        return self.frames[-1]

    async def beat(self):
        (socket,) = (each for station in hub.watchers.values() for each in station)
        socket.beat(await sync_to_async(survey)([socket.admission]))
        await self.until("heartbeat")

    async def settle(self):
        """Until the desk's own presence is part of its state."""
        await self.until("state")
        await self.beat()
        self.frames.clear()
        self.reads.clear()

    def events(self):
        return [frame["event"] for frame in self.frames]

    def entries(self):
        return [frame["entry"] for frame in self.frames if frame["event"] == "entry"]


@asynccontextmanager
async def stepped(monkeypatch, username):
    token = await sync_to_async(lambda: issue_token(Operator.objects.get(username=username)))()
    scope = {
        "type": "websocket",
        "query_string": b"",
        "headers": [(b"authorization", f"Bearer {token}".encode())],
        "url_route": {"kwargs": {"link": LINK}},
    }
    communicator = ApplicationCommunicator(LinkSocket.as_asgi(), scope)
    desk = Stepped(communicator)
    # The communicator's task has an empty context, in which asgiref would start another thread.
    calls = asyncio.Queue()

    async def serve():
        while True:
            answer, function, args = await calls.get()
            try:
                answer.set_result(await desk.work(function, *args))
            except Exception as error:
                answer.set_exception(error)

    async def run(lane, function, *args):
        answer = asyncio.get_running_loop().create_future()
        calls.put_nowait((answer, function, args))
        return await answer

    monkeypatch.setattr(threads.Lane, "run", run)
    serving = asyncio.create_task(serve())
    await hub.start()
    try:
        await communicator.send_input({"type": "websocket.connect"})
        await desk.settle()
        yield desk
    finally:
        serving.cancel()
        for socket in [each for station in hub.watchers.values() for each in station]:
            await socket.disconnect(1000)
        communicator.stop(exceptions=False)
        await hub.stop()
        await get_channel_layer().flush()
