from collections.abc import Iterable

from django.contrib.auth.hashers import make_password
from django.utils import timezone

from bcs.network.models import Duty, Operator
from bcs.network.setup import FixtureRow, columns, read_fixture
from bcs.paths import FIXTURES


def add_demo_accounts(rows: Iterable[FixtureRow] | None = None) -> None:
    """Add these accounts, or the shipped ones. A new operator goes on duty if nobody is."""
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
