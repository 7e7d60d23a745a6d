"""A program written against a release keeps working, wherever the code has moved since."""

import subprocess
import sys
from datetime import timedelta
from importlib import import_module
from pathlib import Path

import pytest

import bcs
from bcs._moved import MOVED

ROWS = Path(__file__).with_name("public_names.txt").read_text().splitlines()[1:]
PUBLIC = {module: names.split() for module, _, names in (row.partition(":") for row in ROWS)}


def test_every_released_name_can_be_imported():
    gone = [
        f"{module}:{name}"
        for module, names in PUBLIC.items()
        for loaded in [import_module(module)]
        for name in names
        if not hasattr(loaded, name)
    ]
    assert gone == []


def test_a_new_module_is_private_unless_it_is_listed():
    root = Path(bcs.__file__).parent
    paths = (file.relative_to(root.parent).with_suffix("").parts for file in root.rglob("*.py"))
    # Django finds these by their names, which it prescribes.
    conventional = {"__init__", "admin", "apps", "models", "setup", "urls"}
    modules = {
        ".".join(parts)
        for parts in paths
        if parts[-1] not in conventional
        and not any(part[0] == "_" or part in ("migrations", "management") for part in parts)
    }
    assert modules - PUBLIC.keys() - set(MOVED.values()) == set()


def test_an_old_path_is_the_new_module_itself():
    from bcs.core import errors
    from bcs.ui import rejections

    assert rejections is errors
    assert errors.__name__ == errors.__spec__.name == "bcs.core.errors"


def test_a_renamed_class_is_reached_by_its_old_name_in_every_kind_of_import():
    from bcs.journal.surroundings import Surroundings

    from bcs.journal.desk_context import DeskContext

    starred = {}
    exec("from bcs.journal.surroundings import *", starred)
    assert Surroundings is starred["Surroundings"] is starred["DeskContext"] is DeskContext
    with pytest.raises(ImportError):
        from bcs.journal.surroundings import Nonsense  # noqa: F401


def test_old_paths_work_as_a_programs_first_imports_and_without_settings():
    program = (
        "import bcs.ui.rejections as old, bcs.api.schemas, bcs.fallback.files;"
        "print(old.Rejected(409, 'code', 'Why').code)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True, env={}) == "code\n"


def test_the_retired_functions_still_answer(desks, tmp_path):
    from bcs.desk.surveying import good_until
    from bcs.fallback.files import private_draft, write_privately
    from bcs.journal.surroundings import surroundings_of

    from bcs.journal.overview import overview_in
    from bcs.journal.reading import head_of

    sent = desks.send("hodos", "2101", train="246")
    link, now = desks.link(), sent.at
    state = overview_in(surroundings_of(link, desks.user("hodos"), 1, now), head_of(link), now)
    assert [each["type"] for each in state["waiting"]] == ["2101"]
    assert now < good_until(link, state) <= now + timedelta(minutes=1)

    write_privately(file=tmp_path / "key", content=b"old")
    with private_draft(tmp_path / "key", b"new") as draft:
        assert (draft.read_bytes(), (tmp_path / "key").read_bytes()) == (b"new", b"old")
    assert not draft.exists()
