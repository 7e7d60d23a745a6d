"""The rules' example tests as plain functions, for tests that run them under a change."""

from tests.rules import (
    test_corrections,
    test_dangers,
    test_entering,
    test_hodos,
    test_holds,
    test_kinds,
    test_obb,
    test_other_lines,
    test_parties,
    test_records,
    test_reminders,
    test_trouble,
)

EXAMPLES = [
    function
    for module in (
        test_other_lines,
        test_hodos,
        test_obb,
        test_entering,
        test_kinds,
        test_records,
        test_corrections,
        test_reminders,
        test_dangers,
        test_trouble,
        test_holds,
        test_parties,
    )
    for name, function in vars(module).items()
    if name.startswith("test_")
]
