"""The fixtures' own format: YAML."""

from collections.abc import Iterator
from copy import copy

import yaml
from django.utils.translation import gettext as _

from bcs.catalogue._shapes import ByName, Document, Row
from bcs.catalogue.documents import DEFAULTS, rows_of
from bcs.catalogue.exchange.contents import (
    MAX_ROWS,
    BadFile,
    Contents,
    ImportedRow,
    refuse,
    too_many_cells,
)
from bcs.catalogue.exchange.values import set_value
from bcs.core._tables.cells import too_complex
from bcs.core._tables.decoding import decode

# The base loader leaves every scalar a string: 1.10 is not 1.1, and `no` is not false.
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_Dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_MAX_DEPTH = 6
_ROW_DEPTH = 3
_MAX_EVENTS = 40 * MAX_ROWS  # each becomes a node of about 400 bytes


def write(document: Document) -> bytes:
    whole = {
        section: [_spelled_out(section, row) for row in rows_of(document, section).values()]
        for section in DEFAULTS
    }
    text: str = yaml.dump(whole, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10_000)
    return text.encode()


def _spelled_out(section: str, row: Row) -> dict[str, object]:
    """An import keeps what a row does not mention, so an export mentions what is empty too."""
    full: ByName = DEFAULTS[section] | row
    # Copies, since YAML would write a list that occurs twice as an alias.
    return {name: copy(value) for name, value in full.items() if value != {}}


def read(data: bytes) -> Contents:
    text = decode(data)
    try:
        _require_plain(text)
        documents = [root for root in yaml.compose_all(text, _Loader) if root.value]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise _malformed(mark.line if mark else 0) from None
    imported = []
    problems: list[str] = []
    for root in documents:
        for section, rows in _pairs(root):
            if section not in DEFAULTS or not (
                isinstance(rows, yaml.SequenceNode) or not rows.value
            ):
                raise _malformed(rows.start_mark.line)
            for node in rows.value:
                given = Row(text={}) if section == "types" else Row()
                row = ImportedRow(section, _line(node.start_mark.line), given)
                problems += _fill(row, node)
                imported.append(row)
    refuse(problems)
    return Contents(imported)


def _fill(row: ImportedRow, node: yaml.Node) -> Iterator[str]:
    for name, value in _pairs(node):
        try:
            if name not in DEFAULTS[row.section]:
                raise ValueError(_("There is no such column."))
            set_value(row, name, _plain(value))
        except ValueError as error:
            yield row.problem(name, str(error))


def _require_plain(text: str) -> None:
    """Refuse aliases and deep nesting, with which a small file could fill the memory."""
    depth = rows = 0
    for count, event in enumerate(yaml.parse(text, _Loader)):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        rows += depth == _ROW_DEPTH and isinstance(event, yaml.CollectionStartEvent)
        if rows > MAX_ROWS:
            raise too_many_cells()
        if count > _MAX_EVENTS:
            raise too_complex()
        if depth > _MAX_DEPTH or isinstance(event, yaml.AliasEvent):
            raise _malformed(event.start_mark.line if event.start_mark else 0)


def _pairs(node: yaml.Node) -> list[tuple[str, yaml.Node]]:
    if not isinstance(node, yaml.MappingNode):
        raise _malformed(node.start_mark.line)
    pairs: dict[str, yaml.Node] = {}
    for key, value in node.value:
        if not isinstance(key, yaml.ScalarNode) or key.value.strip() in pairs:
            raise _malformed(key.start_mark.line)
        pairs[key.value.strip()] = value
    return list(pairs.items())


def _plain(node: yaml.Node) -> object:
    if isinstance(node, yaml.MappingNode):
        # {sl: one, two} is two entries to YAML, and the second would be dropped unnoticed.
        if node.flow_style and any(_is_left_out(value) for _key, value in node.value):
            raise ValueError(_("Put a text in quotation marks if it is empty or has a comma."))
        return {key: _plain(value) for key, value in _pairs(node)}
    if isinstance(node, yaml.SequenceNode):
        return [_plain(each) for each in node.value]
    return "" if node.value in ("null", "~") and not getattr(node, "style", "") else node.value


def _is_left_out(node: yaml.Node) -> bool:
    return node.value == "" and not getattr(node, "style", "")


def _line(index: int) -> str:
    return _("Line %(number)s") % {"number": index + 1}


def _malformed(index: int) -> BadFile:
    cause = _("This is not the YAML of a catalogue: lists of fields and types, as in an export.")
    return BadFile(f"{_line(index)}: {cause}")
