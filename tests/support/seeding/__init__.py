"""Filling an installation in bulk. Runs in its own process, with the installation's settings."""
