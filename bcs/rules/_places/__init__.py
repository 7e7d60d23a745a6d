"""The rules of a link with a passing place. Start reading at `table.py`."""
