"""The type of `State.to_json()`, made from the rules' dataclasses: its one definition."""

from dataclasses import fields, is_dataclass
from functools import cache
from types import GenericAlias, UnionType
from typing import Any, NotRequired, get_args, get_origin, get_type_hints

from typing_extensions import TypedDict

from bcs.rules.state import State, is_added

# mypy lets neither be used with types that are known only at run time.
_typed_dict: Any = TypedDict
_not_required: Any = NotRequired


@cache
def json_type(declared: Any) -> Any:
    if get_origin(declared) is tuple:
        return GenericAlias(list, json_type(get_args(declared)[0]))
    if get_origin(declared) is UnionType:
        return json_type(get_args(declared)[0]) | None
    if not (isinstance(declared, type) and is_dataclass(declared)):
        return declared
    keys = {name: json_type(each) for name, each in get_type_hints(declared).items()}
    keys |= {
        each.name: _not_required[keys[each.name]] for each in fields(declared) if is_added(each)
    }
    return _typed_dict("State" if declared is State else f"State{declared.__name__}", keys)
