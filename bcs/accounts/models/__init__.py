from bcs.accounts.models._audit import AuditEntry, Change, Event
from bcs.accounts.models._providers import Provider, ProviderAccount
from bcs.accounts.models._second_factor import SecondFactor

__all__ = ["AuditEntry", "Change", "Event", "Provider", "ProviderAccount", "SecondFactor"]
