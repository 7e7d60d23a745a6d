"""The files in fixtures/ are in BCS's own formats: YAML mappings, where Django's are lists."""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import yaml
from django.core import serializers
from django.core.management import CommandError, call_command
from django.core.management.commands import loaddata
from django.core.serializers.base import DeserializationError
from django.db import IntegrityError
from django.db.models import Q

from bcs.borders.border_file import COMMON
from bcs.catalogue.shipped import SUPERSEDED
from bcs.network._changing import Author, changed_by, changing
from bcs.paths import FIXTURES

Found = tuple[str, str | None, str | None]  # a file, its folder and its name
_READ_IN_PLACE = (FIXTURES / "form-labels.yaml", FIXTURES / "as-printed.yaml", SUPERSEDED)
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Command(loaddata.Command):
    help = "Installs Django fixtures, and adds what is missing from the files in fixtures/."

    def loaddata(self, fixture_labels: Sequence[str]) -> None:
        self.serialization_formats = serializers.get_public_serializer_formats()
        own = [self._own_file(label) for label in fixture_labels]
        for path in filter(None, own):
            if self.excluded_apps or self.excluded_models:
                raise CommandError(f"--exclude does not apply to {path.name}.")
            _require_loadable(path)
        for path in filter(None, own):
            self._load(path)
        labels = [label for label, path in zip(fixture_labels, own, strict=True) if not path]
        try:
            with changed_by(Author("", "bcs loaddata")), changing(Q()):
                super().loaddata(labels)
        except DeserializationError as error:
            raise CommandError(f"{error} {error.__cause__ or ''}".strip()) from error
        except IntegrityError as error:
            hint = "To copy a whole installation, use `bcs backup` and `bcs restore`."
            raise CommandError(f"{str(error).rstrip('.')}. {hint}") from error

    def find_fixtures(self, fixture_label: str) -> list[Found]:
        return [each for each in self._find(fixture_label) if not _sections(Path(each[0]))]

    def _find(self, label: str) -> list[Found]:
        try:
            return list(dict.fromkeys(super().find_fixtures(label)))
        except CommandError as error:
            hint = "`bcs init` loads the shipped network and catalogue."
            raise CommandError(f"{error} {hint}") from error

    def _own_file(self, label: str) -> Path | None:
        """A Django fixture of the same name comes first, and then the working directory's file."""
        return None if self.find_fixtures(label) else Path(self._find(label)[-1][0])

    def _load(self, path: Path) -> None:
        if path in _READ_IN_PLACE or path.parent == COMMON:
            self.stdout.write(f"{path.name}: Nothing to load: BCS reads it from where it is.")
            return
        self.stdout.write(f"{path.name}: Adding what is missing. Change what exists in the admin.")
        call_command("load", str(path), stdout=self.stdout)


def _require_loadable(path: Path) -> None:
    """Publishing and passwordless accounts are not to happen unasked."""
    sections = _sections(path)
    if "accounts" in sections:
        raise CommandError(
            f"Nothing was loaded: the accounts in {path.name} have no password. Run `bcs demo`, "
            "which adds them to its own data and signs them in."
        )
    is_text = path.parent == FIXTURES / "catalogue" or sections <= {"fields", "types"}
    if is_text and path.parent != COMMON:
        command = shlex.join(["bcs", "catalogue", "import", str(path)])
        raise CommandError(
            f"Nothing was loaded: {path.name} is catalogue text. `bcs init` loads the shipped "
            f"catalogue; for changes to it, run `{command}` and review the draft in the admin."
        )


def _sections(path: Path) -> set[str]:
    """Empty for anything that is Django's to load, or to find fault with."""
    if path.suffix == ".yaml":
        with suppress(yaml.YAMLError), path.open("rb") as file:
            if isinstance(root := yaml.compose(file, _Loader), yaml.MappingNode):
                return {str(key.value) for key, _value in root.value}
    return set()
