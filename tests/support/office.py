"""The smallest office files that hold a given piece of XML. They cost a millisecond to read."""

import io
import zipfile
from xml.sax.saxutils import escape


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def relations(*targets):
    each = (f'<Relationship Id="{to}" Type="x/{kind}" Target="{to}.xml"/>' for kind, to in targets)
    return f"<Relationships>{''.join(each)}</Relationships>"


def docx(body, styles="", numbering="", before=""):
    return "table.docx", zipped(
        {
            "_rels/.rels": relations(("officeDocument", "word/document")),
            "word/_rels/document.xml.rels": relations(("styles", "s"), ("numbering", "n")),
            "word/document.xml": f"<w:document>{before}<w:body>{body}</w:body></w:document>",
            "word/s.xml": f"<w:styles>{styles}</w:styles>",
            "word/n.xml": f"<w:numbering>{numbering}</w:numbering>",
        }
    )


def word_table(rows):
    """A cell is its text, or the XML inside w:tc."""

    def cell(text):
        inner = text if text[:1] == "<" else f"<w:p><w:r><w:t>{escape(text)}</w:t></w:r></w:p>"
        return f"<w:tc>{inner}</w:tc>"

    return f"<w:tbl>{''.join(f'<w:tr>{str().join(map(cell, row))}</w:tr>' for row in rows)}</w:tbl>"


def xlsx(sheet, styles="", strings="", book="", **parts):
    return "table.xlsx", zipped(
        {
            "_rels/.rels": relations(("officeDocument", "xl/workbook")),
            "xl/_rels/workbook.xml.rels": relations(
                ("worksheet", "a"), ("styles", "s"), ("sharedStrings", "t")
            ),
            "xl/workbook.xml": f'<workbook>{book}<sheet name="A" r:id="a"/></workbook>',
            "xl/a.xml": f"<worksheet>{sheet}</worksheet>",
            "xl/s.xml": f"<styleSheet>{styles}</styleSheet>",
            "xl/t.xml": f"<sst>{strings}</sst>",
        }
        | parts
    )


def odf(kind, body, styles="", named=""):
    holder = {"odt": "office:text", "ods": "office:spreadsheet"}[kind]
    return f"table.{kind}", zipped(
        {
            "styles.xml": f"<office:document><office:styles>{named}</office:styles>"
            f"</office:document>",
            "content.xml": "<office:document-content>"
            f"<office:automatic-styles>{styles}</office:automatic-styles>"
            f"<office:body><{holder}>{body}</{holder}></office:body></office:document-content>",
        }
    )


def odf_table(rows):
    def cell(text):
        inner = text if text[:1] == "<" else f"<text:p>{escape(text)}</text:p>"
        return f"<table:table-cell>{inner}</table:table-cell>"

    lines = (f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return f"<table:table>{''.join(lines)}</table:table>"
