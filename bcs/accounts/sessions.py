"""Django's database sessions and its sign-in backend, with their one query each compiled once."""

from typing import Any

from django.conf import settings
from django.contrib.auth import BACKEND_SESSION_KEY
from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from bcs._moved import MOVED
from bcs.core.prepared import Prepared
from bcs.network.models import Operator

_session_data = Prepared(
    lambda key, now: Session.objects.filter(pk=key, expire_date__gt=now).values_list(
        "session_data", flat=True
    )
)
_active_operator = Prepared(lambda pk: Operator.objects.filter(pk=pk, is_active=True))


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        data = _session_data.first(self.session_key, timezone.now())
        session = self.decode(data) if data else super().load()  # which forgets an unknown key
        # A session names its backend, and Django signs the user out unless the settings do too.
        backend = session.get(BACKEND_SESSION_KEY)
        if backend and backend not in settings.AUTHENTICATION_BACKENDS:
            module, _dot, name = backend.rpartition(".")
            session[BACKEND_SESSION_KEY] = f"{MOVED.get(module, module)}.{name}"
        return session


class Backend(ModelBackend):
    def get_user(self, user_id: Any) -> Operator | None:
        return _active_operator.first(user_id)
