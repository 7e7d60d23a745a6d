"""Signing in, sessions, the lockout, a user's own settings, and the audit log."""
