"""The API's schemas as JSDoc types, so that `tsc` checks the pages' scripts against them.

openapi-typescript does this too, but needs Node and the programming interface of TypeScript 5.
"""

import json
from collections.abc import Iterator, Mapping

from bcs.api._entry_kinds import REFERENCE, JsonSchema
from bcs.phrasing import APPROVED_ORIGINS

_PLAIN = {"integer": "number", "string": "string", "boolean": "boolean", "null": "null"}
_PADDED = """/**
 * A key of one kind can be read from any entry, and is undefined in the other kinds.
 * @template Each
 * @template {PropertyKey} [Key=Each extends unknown ? keyof Each : never]
 * @typedef {Each extends unknown
 *   ? Each & {[Other in Exclude<Key, keyof Each>]?: undefined} : never} Padded
 */
"""


def browser_types(schemas: Mapping[str, JsonSchema]) -> str:
    kinds = schemas["Entry"]["discriminator"]["mapping"].values()
    names = sorted(each.removeprefix(REFERENCE) for each in kinds)
    definitions = {"Entry": "Padded<EntryOfItsKind>", "EntryOfItsKind": "\n  | ".join(names)}
    for name, schema in schemas.items():
        if name == "Entry":
            definitions["EntryColumns"] = _type(schema)
        elif "allOf" in schema:
            definitions[name] = f"{'EntryColumns' if name in names else 'Entry'} & {_type(schema)}"
        else:
            definitions[name] = _type(schema)
    return "\n".join(_module(definitions))


def _module(definitions: Mapping[str, str]) -> Iterator[str]:
    yield "// Made by `make schemas` from the server's types. Do not edit.\n"
    yield f"export const APPROVED_ORIGINS = {json.dumps(APPROVED_ORIGINS)};\n"
    yield _PADDED
    for name, definition in sorted(definitions.items()):
        rows = f"@typedef {{{definition}}} {name}".splitlines()
        yield "/**\n" + "".join(f" * {row}\n" for row in rows) + " */\n"


def _type(schema: JsonSchema) -> str:
    match schema:
        case {"$ref": reference}:
            return str(reference).removeprefix(REFERENCE)
        case {"const": value}:
            return json.dumps(value)
        case {"enum": values}:
            return " | ".join(map(json.dumps, values))
        case {"anyOf": choices}:
            return " | ".join(map(_type, choices))
        case {"items": item}:
            return f"Array<{_type(item)}>"
        case {"prefixItems": items}:
            return f"[{', '.join(map(_type, items))}]"
        case {"properties": properties}:
            keys = (
                f"  {key}{'' if key in schema.get('required', ()) else '?'}: {_type(held)},\n"
                for key, held in sorted(properties.items())
            )
            return f"{{\n{''.join(keys)}}}"
        case {"additionalProperties": dict(held)}:
            return f"Record<string, {_type(held)}>"
        case {"type": name} if name in _PLAIN:
            return _PLAIN[name]
    raise ValueError(f"no JSDoc type for {schema}")
