from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib.auth.hashers import make_password
from django.utils import timezone

from bcs.network.models import Duty, Operator
from bcs.network.setup import columns, read_fixture
from bcs.paths import FIXTURES


def add_demo_accounts(rows: Iterable[Mapping[str, Any]] | None = None) -> None:
    """These, or else the shipped ones. An operator among them takes a desk that is empty."""
    for row in read_fixture(FIXTURES / "demo.yaml")["accounts"] if rows is None else rows:
        defaults = columns(Operator, row) | {
            "email": f"{row['username']}@example.org",
            "password": make_password(None),
            "is_demo": True,
        }
        account, created = Operator.objects.get_or_create(
            username=row["username"], defaults=defaults
        )
        if created and account.desk:
            Duty.objects.get_or_create(
                station_id=account.desk, defaults={"operator": account, "since": timezone.now()}
            )
