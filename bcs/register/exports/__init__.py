"""Exports. Each is written as it is downloaded, so memory stays flat whatever the range."""
