from typing import Literal, get_args

ErrorCode = Literal[
    "busy", "timeout", "crashed", "missing_glyph", "forbidden_url", "failed", "cancelled"
]
ERROR_CODES: tuple[ErrorCode, ...] = get_args(ErrorCode)


class PrintingError(Exception):
    """One job failed; the next is unaffected.

    The `detail` is for the log, except that for "missing_glyph" it holds just the characters
    that no font has, which a user can act on.
    """

    def __init__(self, code: ErrorCode, detail: str = "") -> None:
        super().__init__(code, detail)
        self.code = code
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.code}: {self.detail}" if self.detail else self.code
