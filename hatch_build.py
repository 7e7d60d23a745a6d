"""Put the top-level templates, fixtures and compiled translations into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ResourcesHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # A checkout reads them where they are.
            return
        root = Path(self.root)
        # The package is not installed yet, so it cannot be imported.
        compiling = runpy.run_path(str(root / "bcs/translations/compiling.py"))
        compiling["compile_catalogues"](root / "locale")
        for folder in ("fixtures", "locale", "templates"):
            build_data["force_include"][str(root / folder)] = f"bcs/resources/{folder}"
