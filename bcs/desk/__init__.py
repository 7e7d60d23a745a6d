"""The operator's console and its socket."""
