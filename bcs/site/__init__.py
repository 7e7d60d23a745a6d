"""Settings, URLs, the ASGI application and the `bcs` command."""
