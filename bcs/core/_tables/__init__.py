"""Reading a file into tables of cells, as its author sees them. Start at `files.read_tables`.

The readers stream the XML themselves. python-docx and openpyxl build a whole part in memory before
a limit can apply, and pass over much of what decides whether a text is seen.
"""
