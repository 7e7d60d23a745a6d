"""Django's database sessions and its sign-in backend, with their one query each compiled once."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from bcs.network.models import Operator
from bcs.network.prepared import Prepared

_session_data = Prepared(
    lambda key, now: Session.objects.filter(pk=key, expire_date__gt=now).values_list(
        "session_data", flat=True
    )
)
_active_operator = Prepared(lambda pk: Operator.objects.filter(pk=pk, is_active=True))


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        data = _session_data.first(self.session_key, timezone.now())
        return self.decode(data) if data else super().load()  # which forgets an unknown key


class Backend(ModelBackend):
    def get_user(self, user_id: Any) -> Operator | None:
        return _active_operator.first(user_id)
