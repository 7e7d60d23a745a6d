"""Concurrent desks against servers that fail, judged by a checker that shares no code with BCS."""
