"""Splitting a sentence's text into words, placeholders and optional clauses."""

import re
from dataclasses import dataclass
from functools import lru_cache

PLACES = ("sender", "receiver", "station_a", "station_b")
# The branches of a position: 69.178 is in kilometres, and 403+24 in hectometres.
NOTATIONS = ("km", "hm")

_TOKEN = re.compile(r"\{\{|\}\}|\[\[|\]\]|\{[^{}\[\]]*\}|[^{}\[\]]+|[{}\[\]]")
_PLACEHOLDER = re.compile(r"\{ *(\w+)(?:\.(\w+) *| *:([^}]*)| *)\}", re.ASCII)
_BRANCH = re.compile(r"\s*([\w-]+)\s*=(.*)", re.ASCII | re.DOTALL)


class BadSyntax(ValueError):
    def __init__(self, fragment: str) -> None:
        super().__init__(fragment)
        self.fragment = fragment[:40]


@dataclass(frozen=True)
class Placeholder:
    name: str
    attribute: str = ""
    branches: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Article:
    capital: bool


Piece = str | Placeholder | Article


@dataclass(frozen=True)
class Clause:
    pieces: tuple[Piece, ...]

    @property
    def names(self) -> set[str]:
        return {piece.name for piece in self.pieces if isinstance(piece, Placeholder)}


@lru_cache(maxsize=2048)
def parse(text: str) -> tuple[Piece | Clause, ...]:
    """Raises BadSyntax, naming the fragment at fault."""
    parts: list[Piece | Clause] = []
    clause: list[Piece] | None = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "[" and clause is None:
            clause = []
        elif token == "]" and clause is not None:
            parts.append(Clause(tuple(clause)))
            clause = None
        elif token in ("{", "}", "[", "]"):
            raise BadSyntax(text[match.start() :])
        else:
            (parts if clause is None else clause).append(_piece(token))
    if clause is not None:
        raise BadSyntax("[")
    return tuple(parts)


def _piece(token: str) -> Piece:
    if token in ("{{", "}}", "[[", "]]"):
        return token[0]
    if not token.startswith("{"):
        return token
    if token in ("{a/az}", "{A/Az}"):
        return Article(capital=token == "{A/Az}")
    if not (match := _PLACEHOLDER.fullmatch(token)):
        raise BadSyntax(token)
    name, attribute, choices = match.groups()
    branches = []
    for choice in [] if choices is None else choices.split("|"):
        if not (branch := _BRANCH.fullmatch(choice)):
            raise BadSyntax(token)
        branches.append((branch[1], branch[2].strip(" \t\r\n")))
    return Placeholder(name, attribute or "", tuple(branches))
