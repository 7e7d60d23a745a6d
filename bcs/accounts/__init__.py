"""Signing in, sessions, the lockout, and a user's own settings."""
