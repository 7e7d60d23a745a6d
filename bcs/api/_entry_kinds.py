"""Each kind of entry in the OpenAPI file, as an extension of `Entry`."""

import json
import re
from typing import Any

from ninja.schema import NinjaGenerateJsonSchema
from pydantic import TypeAdapter

from bcs.journal.models import Kind
from bcs.journal.payloads import PAYLOADS

JsonSchema = dict[str, Any]  # its keywords nest freely
REFERENCE = "#/components/schemas/"
_ENTRY = {"$ref": f"{REFERENCE}Entry"}


def without_suffixes(document: JsonSchema) -> JsonSchema:
    """`LinkStateJson` in Python is `LinkState` to a reader of JSON."""
    names = "|".join(each for each in document["components"]["schemas"] if each.endswith("Json"))
    text = re.sub(
        rf"\b({names})\b", lambda name: name[0].removesuffix("Json"), json.dumps(document)
    )
    return dict(json.loads(text))


def add_entry_kinds(schemas: dict[str, JsonSchema]) -> None:
    """The routes name only `Entry` and `Message`; the other kinds come from their registry."""
    names = {str(Kind.MESSAGE): "Message"}
    for kind, payload in PAYLOADS.items():
        if kind == Kind.MESSAGE:
            continue
        own = TypeAdapter(payload).json_schema(
            ref_template=REFERENCE + "{model}", schema_generator=NinjaGenerateJsonSchema
        )
        schemas |= own.pop("$defs", {})
        own["title"] = names[kind] = kind.title().replace("_", "") + "Entry"
        own["properties"]["kind"] = {"const": str(kind), "type": "string"}
        own["required"] = ["kind", *own.get("required", ())]
        schemas[names[kind]] = own
    for name in (*names.values(), "OpenEntry"):
        schemas[name]["allOf"] = [_ENTRY]
    mapping = {str(kind): REFERENCE + name for kind, name in names.items()}
    schemas["Entry"]["discriminator"] = {"propertyName": "kind", "mapping": mapping}
