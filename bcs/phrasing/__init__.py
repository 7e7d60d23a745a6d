"""Typed values and fixed sentences. Pure: no Django, no clock, no I/O."""

from bcs.phrasing._origins import APPROVED_ORIGINS
from bcs.phrasing.checks import TEXT_PROBLEM_CODES, TextProblem, check_texts
from bcs.phrasing.fields import Clock, Field, FieldJson, FieldType
from bcs.phrasing.grammar import GrammarJson, grammar_data, spell_digits
from bcs.phrasing.problems import PROBLEM_CODES, InvalidValues, Problem
from bcs.phrasing.samples import sample_values
from bcs.phrasing.sentence import BLANK, render, render_blank
from bcs.phrasing.syntax import PLACES, BadSyntax
from bcs.phrasing.values import parse_values, position_number, train_digits

__all__ = [
    "APPROVED_ORIGINS",
    "BLANK",
    "PLACES",
    "PROBLEM_CODES",
    "TEXT_PROBLEM_CODES",
    "BadSyntax",
    "Clock",
    "Field",
    "FieldJson",
    "FieldType",
    "GrammarJson",
    "InvalidValues",
    "Problem",
    "TextProblem",
    "check_texts",
    "grammar_data",
    "parse_values",
    "position_number",
    "render",
    "render_blank",
    "sample_values",
    "spell_digits",
    "train_digits",
]
