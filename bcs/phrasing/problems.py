"""Why a typed value is refused. Only codes: the layers above put them into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

ProblemCode = Literal[
    "missing", "unknown", "malformed", "ambiguous", "out_of_range", "too_long", "private"
]
PROBLEM_CODES: tuple[ProblemCode, ...] = get_args(ProblemCode)


@dataclass(frozen=True)
class Problem:
    field: str
    code: ProblemCode
    example: str = ""


class InvalidValues(ValueError):
    """Everything that is wrong with the values typed for one message."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return ", ".join(f"{problem.field}: {problem.code}" for problem in self.problems)


class Unreadable(ValueError):
    """Raised by the reader of a single value, which does not know the field's name."""

    def __init__(self, code: ProblemCode) -> None:
        super().__init__(code)
        self.code = code
