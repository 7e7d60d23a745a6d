"""Where the templates, translations and fixtures are, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

IS_CHECKOUT = not (_PACKAGE / "resources").is_dir()
RESOURCES = _PACKAGE.parent if IS_CHECKOUT else _PACKAGE / "resources"
FIXTURES = RESOURCES / "fixtures"
