"""BCS: numbered, fixed sentences between railway operators who share no language."""
