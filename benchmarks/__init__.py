"""Measurements and long runs against real servers on loopback. See docs/performance.md."""
