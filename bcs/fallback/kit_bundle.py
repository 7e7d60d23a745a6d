"""The site's own scripts and styles, joined so that one file holds the offline kit."""

import base64
import posixpath
import re
from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)
_OTHER_MODULE_SYNTAX = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
_FONT = re.compile(r'url\("([^"]+\.ttf)"\)')


@cache
def bundled_script(entry: str) -> str:
    """The module and all that it imports, each in a scope of its own."""
    scopes: dict[str, str] = {}

    def add(name: str) -> None:
        def imported(match: re.Match[str]) -> str:
            other = _beside(name, match[2])
            if other not in scopes:
                add(other)
            return f'const {match[1].replace(" as ", ": ")} = bundled["{other}"];'

        source = _IMPORT.sub(imported, _static(name).read_text("utf-8"))
        exported = ", ".join(match[2] for match in _EXPORT.finditer(source))
        source = _EXPORT.sub(r"\1", source)
        if line := _OTHER_MODULE_SYNTAX.search(source):
            raise ValueError(f"{name} cannot go into the offline kit: {line[0]}")
        scopes[name] = f'bundled["{name}"] = (() => {{\n{source}return {{ {exported} }};\n}})();\n'

    add(entry)
    return ("const bundled = {};\n" + "".join(scopes.values())).replace("</", "<\\/")


@cache
def bundled_styles(*names: str) -> str:
    return "".join(map(_with_fonts, names))


def _with_fonts(name: str) -> str:
    def embedded(match: re.Match[str]) -> str:
        font = base64.b64encode(_static(_beside(name, match[1])).read_bytes()).decode()
        return f'url("data:font/ttf;base64,{font}")'

    return _FONT.sub(embedded, _static(name).read_text("utf-8"))


def _beside(name: str, relative: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))


def _static(name: str) -> Path:
    found = finders.find(name)
    if not isinstance(found, str):
        raise FileNotFoundError(name)
    return Path(found)
