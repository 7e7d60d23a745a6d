"""The file that describes a further link, and how it is read."""

from pathlib import Path
from typing import Annotated

import yaml
from django.utils.translation import gettext as _
from pydantic import BaseModel, ConfigDict, Field, JsonValue, ValidationError

from bcs.catalogue._shapes import Document
from bcs.core.errors import Rejected
from bcs.paths import FIXTURES

EXAMPLES = FIXTURES / "examples"
COMMON = EXAMPLES / "common"  # sentences that several lines take, by `include`
_PROBLEMS_NAMED = 5

Name = Annotated[str, Field(pattern=r"^[\w.-]{1,80}$")]
Words = dict[Name, str]  # by language
Row = dict[str, JsonValue]  # a model's columns, checked by that model


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class FieldRow(_Strict):
    name: Name
    type: str = ""
    label: Words = {}
    options: dict[str, Words] = {}
    default: str = ""
    minimum: int | None = None
    maximum: int | None = None


class TypeRow(_Strict):
    key: Name
    number: Annotated[str, Field(pattern=r"^\S{1,20}$")] = ""
    book: Name = ""
    group: Name = ""
    rulebooks: list[Name] = []
    act: Name = ""
    variant: Name = ""
    fields: list[Name] = []
    optional: list[Name] = []
    unspoken: list[Name] = []
    replies: list[Name] = []
    source: str = ""
    text: Words = {}
    origin: Words = {}
    title: Words = {}
    search: Words = {}


class BorderFile(_Strict):
    include: list[Name] = []
    languages: list[Row] = []
    railways: list[Row] = []
    rulebooks: list[Row] = []
    stations: list[Row] = []
    links: list[Row] = []
    order_forms: list[Row] = []
    fields: list[FieldRow] = []
    types: list[TypeRow] = []
    demo_accounts: list[Row] = []

    def catalogue(self) -> Document:
        given = self.model_dump(include={"fields", "types"}, exclude_unset=True)
        return {"fields": given.get("fields", []), "types": given.get("types", [])}


def example_names() -> list[str]:
    return sorted(path.stem for path in EXAMPLES.glob("*.yaml"))


def read_border_file(source: str) -> BorderFile:
    """`source` is the name of a shipped example, or a path."""
    path = EXAMPLES / f"{source}.yaml" if source in example_names() else Path(source)
    if not path.is_file():
        detail = _("%(name)s is neither a file nor one of the examples: %(examples)s.")
        raise bad_file(detail % {"name": source, "examples": ", ".join(example_names())})
    file = _read(path)
    for name in file.include:
        _include(file, name)
    return file


def _include(file: BorderFile, name: str) -> None:
    """Its types join the file's rulebooks. They come last, so errors still name the right row."""
    known = sorted(path.stem for path in COMMON.glob("*.yaml"))
    if name not in known:
        detail = _("“%(name)s” is not one of: %(known)s.")
        raise bad_file("include: " + detail % {"name": name, "known": ", ".join(known)})
    rulebooks = [str(row.get("slug")) for row in file.rulebooks]
    if not rulebooks:
        raise bad_file("rulebooks: " + _("This is missing, or of the wrong kind."))
    common, own = _read(COMMON / f"{name}.yaml"), {row.key for row in file.types}
    file.fields = [*file.fields, *common.fields]
    file.types = [
        *file.types,
        *(
            it.model_copy(update={"rulebooks": rulebooks})
            for it in common.types
            if it.key not in own
        ),
    ]


def _read(path: Path) -> BorderFile:
    try:
        document = yaml.safe_load(path.read_text("utf-8-sig"))
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        detail = _("%(name)s is not YAML in UTF-8: %(problem)s")
        raise bad_file(detail % {"name": path.name, "problem": error}) from None
    if not isinstance(document, dict) or not document:
        detail = _("%(name)s has none of these sections: %(sections)s.")
        raise bad_file(detail % {"name": path.name, "sections": ", ".join(BorderFile.model_fields)})
    try:
        return BorderFile.model_validate(document)
    except ValidationError as error:
        problems = (f"{_place(each['loc'])}: {each['msg']}." for each in error.errors())
        raise bad_file(" ".join(list(problems)[:_PROBLEMS_NAMED])) from None


def _place(location: tuple[int | str, ...]) -> str:
    return ", ".join(f"#{step + 1}" if isinstance(step, int) else step for step in location)


def bad_file(detail: str) -> Rejected:
    return Rejected(422, "bad_file", detail)
