"""Message types and their published editions."""
