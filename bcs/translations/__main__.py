"""`python -m bcs.translations`, at the top of a checkout: update and compile locale/."""

import sys
from pathlib import Path

from bcs.translations.catalogues import (
    LANGUAGES,
    find_faults,
    merge,
    read_catalogue,
    write_catalogue,
)
from bcs.translations.compiling import compile_catalogues
from bcs.translations.extraction import extract_messages


def update_catalogues(root: Path) -> None:
    """Add new messages, drop unused ones, and list what is left to translate."""
    locale_dir = root / "locale"
    sources = extract_messages(root)
    for language in LANGUAGES:
        catalogue = merge(sources, read_catalogue(locale_dir, language), language)
        write_catalogue(locale_dir, language, catalogue)
        faults = list(find_faults(sources, catalogue))
        print(f"{language}: {len(catalogue)} messages, {len(faults)} to translate or correct")
        for fault in faults:
            print(f"  {fault}")
    compile_catalogues(locale_dir)


if __name__ == "__main__":
    if not Path("bcs").is_dir():
        sys.exit("Run this at the top of a checkout of BCS.")
    update_catalogues(Path.cwd())
