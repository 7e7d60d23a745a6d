from bcs.accounts.models._audit import AuditEntry, Change, Event

__all__ = ["AuditEntry", "Change", "Event"]
