"""HTML to PDF, and other slow or fragile work, in worker processes.

Each lane has one worker, so a long export in its own lane never delays a form. The calls block
and are thread-safe.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from bcs.printing import lanes
from bcs.printing.errors import ERROR_CODES, PrintingError
from bcs.printing.lanes import stop_workers

__all__ = ["ERROR_CODES", "PrintingError", "render_pdf", "run_isolated", "stop_workers"]

_Result = TypeVar("_Result")


def render_pdf(html: str, *, timeout: float = 20, lane: str = "forms") -> bytes:
    """The PDF of a self-contained page: inline styles, and images as `data:` URLs.

    Its text is in "Source Sans Pro" unless it says otherwise. Raises PrintingError.
    """
    # By name, so that this process never loads WeasyPrint.
    pdf: bytes = lanes.get(lane).run("bcs.printing.renderer:render", (html,), timeout)
    return pdf


def run_isolated(
    function: Callable[..., _Result], *args: Any, timeout: float = 20, lane: str = "forms"
) -> _Result:
    """`function(*args)` in the lane's worker.

    The function stands at the top of a module that imports without Django being set up, and its
    arguments and result can be pickled. What it raises is raised here; a hang or a crash is a
    PrintingError. This contains faults; it is no sandbox.
    """
    result: _Result = lanes.get(lane).run(function, args, timeout)
    return result
