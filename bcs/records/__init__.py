"""Records that stand up in an inquiry: triggers, checkpoints, audit, backup and restore."""
