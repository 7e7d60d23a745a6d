"""What every Django layer may use: the error type, API schemas, prepared queries, private files."""
