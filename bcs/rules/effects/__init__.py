"""What each act does to the state. Effects read no settings and refuse nothing."""
