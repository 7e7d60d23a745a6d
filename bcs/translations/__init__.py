"""The interface's gettext catalogues, kept with Babel alone: no gettext binaries are needed."""

from bcs.translations.compiling import compile_catalogues

__all__ = ["compile_catalogues"]
