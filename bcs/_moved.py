"""Old import paths, and where each leads today. A row is never removed.

An old module is the new one under a second name, so classes, patches and pickles agree.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType

# `module` for a whole module, `module:name` for one name in it.
MOVED = {
    "bcs.api.schemas": "bcs._retired",
    "bcs.catalogue.admin.presenting": "bcs.catalogue.admin.change_display",
    "bcs.catalogue.describing": "bcs.catalogue.as_json",
    "bcs.catalogue.exchange.decoding:decode": "bcs.core._tables.decoding:decode",
    "bcs.catalogue.exchange.files:require_small": "bcs.core._tables.cells:require_small",
    "bcs.catalogue.exchange.office": "bcs.core._tables.archive",
    "bcs.catalogue.exchange.records": "bcs.catalogue.exchange.contents",
    "bcs.catalogue.exchange.records:Record": "bcs.catalogue.exchange.contents:ImportedRow",
    "bcs.catalogue.exchange.records:Cell": "bcs.core._tables.cells:Cell",
    "bcs.catalogue.exchange.records:Grid": "bcs.core._tables.cells:Grid",
    "bcs.catalogue.exchange.records:MAX_COLUMNS": "bcs.core._tables.cells:MAX_COLUMNS",
    "bcs.catalogue.exchange.records:MAX_UNPACKED_BYTES": (
        "bcs.core._tables.cells:MAX_UNPACKED_BYTES"
    ),
    "bcs.catalogue.exchange.records:row_place": "bcs.core._tables.cells:row_place",
    "bcs.catalogue.exchange.records:turned_into_date": "bcs.core._tables.cells:turned_into_date",
    "bcs.catalogue.exchange.scanning": "bcs.catalogue.exchange.from_tables",
    "bcs.catalogue.exchange.tabulating": "bcs.catalogue.exchange.to_tables",
    "bcs.catalogue.exchange.word:read": "bcs.core._tables.word:read",
    "bcs.catalogue.exchange.workbook:read": "bcs.core._tables.excel:read",
    "bcs.catalogue.extending": "bcs.catalogue.additions",
    "bcs.catalogue.listing": "bcs.catalogue.as_markdown",
    "bcs.catalogue.meanings": "bcs.catalogue.finer_acts",
    "bcs.catalogue.origins:BACKED": "bcs._retired:BACKED",
    "bcs.catalogue.shortfalls": "bcs.catalogue.upgrade_tasks",
    "bcs.demo.guarding": "bcs.demo.real_data_guard",
    "bcs.demo.simulating": "bcs.demo.simulator_thread",
    "bcs.demo.timetable": "bcs.demo.script",
    "bcs.desk.admitting": "bcs.desk.admission",
    "bcs.desk.listening": "bcs.desk.subscription",
    "bcs.desk.surveying": "bcs.desk.heartbeat",
    "bcs.desk.surveying:good_until": "bcs._retired:good_until",
    "bcs.fallback.bundling": "bcs.fallback.kit_bundle",
    "bcs.fallback.decoding": "bcs.fallback.qr_reader",
    "bcs.fallback.decoding:find_codes": "bcs._retired:find_codes",
    "bcs.fallback.files": "bcs._retired",
    "bcs.fallback.jobs:scan": "bcs._retired:scan",
    "bcs.fallback.twins": "bcs.fallback.duplicates",
    "bcs.journal.bookkeeping": "bcs.journal.derived_rows",
    "bcs.journal.describing": "bcs.journal.summaries",
    "bcs.journal.offering": "bcs.journal.offers",
    "bcs.journal.overview:overview_in": "bcs._retired:overview_in",
    "bcs.journal.purposes": "bcs.journal.lookups",
    "bcs.journal.retiring": "bcs.journal.retired_types",
    "bcs.journal.surroundings": "bcs.journal.desk_context",
    "bcs.journal.surroundings:Surroundings": "bcs.journal.desk_context:DeskContext",
    "bcs.journal.surroundings:surroundings_of": "bcs.journal.desk_context:read_desk_context",
    "bcs.network.describing": "bcs.network.as_json",
    "bcs.network.prepared": "bcs.core.prepared",
    "bcs.orders.describing": "bcs.orders.summaries",
    "bcs.orders.linefile": "bcs.borders.border_file",
    "bcs.orders.linefile:LineFile": "bcs.borders.border_file:BorderFile",
    "bcs.orders.linefile:read_line_file": "bcs.borders.border_file:read_border_file",
    "bcs.orders.loading": "bcs.borders.loading",
    "bcs.orders.management": "bcs.borders.management",
    "bcs.orders.management.commands": "bcs.borders.management.commands",
    "bcs.orders.management.commands.load": "bcs.borders.management.commands.load",
    "bcs.orders.noting": "bcs.orders.phrase_log",
    "bcs.orders.speaking": "bcs.orders.spoken_numbers",
    "bcs.records.files": "bcs.core.files",
    "bcs.records.keys:record_secret_key": "bcs.records.keys:remember_secret_key",
    "bcs.register.courses": "bcs.register.graph_paths",
    "bcs.register.exports.joining": "bcs.register.exports.pdf_stream",
    "bcs.register.gathering": "bcs.register.run_reader",
    "bcs.register.runs": "bcs.register.run_builder",
    "bcs.rules.effects.restrictions:ALIKE_CLOSURES": "bcs.rules.version1:ALIKE_CLOSURES",
    "bcs.site.accounts": "bcs.accounts.views",
    "bcs.site.lockout": "bcs.accounts.lockout",
    "bcs.site.sessions": "bcs.accounts.sessions",
    "bcs.site.supervising": "bcs.site.workers",
    "bcs.ui.rejections": "bcs.core.errors",
    "bcs.ui.schemas": "bcs.core.schemas",
}

_WITH_MOVED_NAMES = {old.partition(":")[0] for old in MOVED if ":" in old}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, _MovedModule())
        if name in _WITH_MOVED_NAMES and (spec := PathFinder.find_spec(name, path)):
            spec.loader = _ModuleWithMovedNames(name, str(spec.origin))
            return spec
        return None


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        sys.modules[old] = import_module(MOVED[old])
        if old in _WITH_MOVED_NAMES:
            _forward_names(old)


class _ModuleWithMovedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _forward_names(module.__name__)


def _forward_names(old: str) -> None:
    """On first use only: a name's new module may import this one."""
    module = sys.modules[old]
    moved = {key.partition(":")[2]: MOVED[key] for key in MOVED if key.startswith(f"{old}:")}

    def find(name: str) -> object:
        if name in moved:
            return resolve_name(moved[name])
        if name == "__all__":  # for `import *`
            return [*(each for each in vars(module) if not each.startswith("_")), *moved]
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = find
