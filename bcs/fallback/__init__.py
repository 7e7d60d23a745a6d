"""The form, and the other ways round a failure."""
