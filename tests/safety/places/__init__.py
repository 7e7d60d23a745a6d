"""The search of a link with a passing place."""
