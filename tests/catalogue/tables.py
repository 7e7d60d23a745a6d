"""Rows saved as the files that people bring."""

import csv
import io

import docx
import openpyxl


def as_csv(rows, encoding="utf-8", delimiter=",", start=""):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return "table.csv", (start + stream.getvalue()).encode(encoding)


def as_xlsx(rows, merges=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merges:
        book.active.merge_cells(cells)
    return "table.xlsx", _saved(book)


def as_docx(*tables, retouch=None):
    """Every text is split into runs of five letters, as Word's spelling checker may leave it."""
    document = docx.Document()
    document.add_heading("Fonogrami")
    for rows in tables:
        table = document.add_table(0, len(rows[0]))
        for texts in rows:
            for cell, text in zip(table.add_row().cells, texts, strict=True):
                for start in range(0, len(text), 5):
                    cell.paragraphs[0].add_run(text[start : start + 5])
        document.add_page_break()
    if retouch:
        retouch(document.tables[0])
    return "table.docx", _saved(document)


def _saved(document):
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()
