"""The least that Django and Channels can do for a message: one view, one insert, one notification.

It has no middleware, sign-in, rules or hash. It is served as the Channels tutorial serves a
project, by the same uvicorn as BCS and with BCS's own database and layer settings. Its
backends are Django's own, and SQLite has a write-ahead log as in BCS.
"""

import json
import sys
from typing import Any

import django
import uvicorn
from asgiref.sync import async_to_sync
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from channels.routing import ProtocolTypeRouter
from django.conf import settings
from django.core.asgi import get_asgi_application
from django.db import connection, models
from django.http import HttpRequest, JsonResponse
from django.urls import path

from bcs.site import settings as bcs

# Under Django's ASGI handler a persistent connection would leak, so PostgreSQL's are pooled.
_database: dict[str, Any] = bcs.DATABASES["default"] | {"CONN_MAX_AGE": 0}
if bcs.DATABASE_URL:
    _database["ENGINE"] = "django.db.backends.postgresql"
    _database["OPTIONS"] |= {"pool": True}
else:
    _database["ENGINE"] = "django.db.backends.sqlite3"
    _database["OPTIONS"] |= {"init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"}

settings.configure(
    ALLOWED_HOSTS=bcs.ALLOWED_HOSTS,
    CHANNEL_LAYERS=bcs.CHANNEL_LAYERS,
    DATABASES={"default": _database},
    ROOT_URLCONF=__name__,
)
django.setup()


class Note(models.Model):
    body = models.JSONField()

    class Meta:
        app_label = "floor"

    def __str__(self) -> str:
        return str(self.body)


def send(request: HttpRequest) -> JsonResponse:
    note = Note(body=json.loads(request.body))
    note.save()
    layer: Any = get_channel_layer()
    async_to_sync(layer.group_send)("desks", {"type": "note", "body": note.body})
    return JsonResponse(note.body, status=201)


class Socket(AsyncWebsocketConsumer):
    groups = ["desks"]

    async def note(self, event: dict[str, Any]) -> None:
        await self.send(json.dumps(event["body"]))


urlpatterns = [path("send", send), path("healthz", lambda request: JsonResponse({}))]

if __name__ == "__main__":
    bcs.BCS_DATA_DIR.mkdir(exist_ok=True)
    if not connection.introspection.table_names():
        with connection.schema_editor() as schema:
            schema.create_model(Note)
    application = ProtocolTypeRouter(
        {"http": get_asgi_application(), "websocket": Socket.as_asgi()}
    )
    port = int(sys.argv[-1])
    uvicorn.run(application, port=port, log_level="warning", ws_per_message_deflate=False)
