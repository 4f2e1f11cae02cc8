"""The OpenAPI schema of each type of event, made from the engine's own structs."""

import inspect
from collections.abc import Iterator
from typing import Any, Final

from msgspec import inspect as types

from exchange.model.events import Event, Explained, Share

JsonSchema = dict[str, Any]

_TEXT: Final = {"type": "string"}
_PLAIN: Final = {
    types.IntType: "integer",
    types.StrType: "string",
    types.EnumType: "string",
    types.DateType: "string",
    types.BoolType: "boolean",
    types.NoneType: "null",
}
_SIDE: Final = {"enum": ["buy", "sell", None], "description": "Null where it is withheld"}
# What `event_data` adds to a struct's own fields.
_ADDED: Final[dict[type, JsonSchema]] = {
    Event: {
        "rule": _TEXT,
        "time": _TEXT,
        "text": _TEXT | {"description": "What happened and why, as a sentence"},
    },
    Share: {"working": _TEXT | {"description": "The arithmetic behind `qty`"}},
}


def event_schemas(taken: set[str]) -> dict[str, JsonSchema]:
    """OpenAPI components: `Event`, each of its types, and their parts, under names not `taken`."""
    components = _Components(taken - {"Event"})
    by_type = {kind.__name__: components.of(types.type_info(kind)) for kind in _types_of(Event)}
    mapping = {name: reference["$ref"] for name, reference in by_type.items()}
    event = {
        "description": "`type` says which of these it is. A later release may add types.",
        "oneOf": list(by_type.values()),
        "discriminator": {"propertyName": "type", "mapping": mapping},
    }
    return components.made | {"Event": event}


def _types_of(base: type) -> Iterator[type]:
    kinds: list[type] = base.__subclasses__()
    for kind in kinds:
        if kind is not Explained:
            yield kind
        yield from _types_of(kind)


class _Components:
    """Describes types as `event_data` writes them, and collects a component for each struct."""

    def __init__(self, taken: set[str]) -> None:
        self._taken = taken
        self.made: dict[str, JsonSchema] = {}

    def of(self, kind: types.Type) -> JsonSchema:
        match kind:
            case types.StructType():
                name = kind.cls.__name__
                name = f"Event{name}" if name in self._taken else name
                self.made[name] = self._struct(kind)
                return {"$ref": f"#/components/schemas/{name}"}
            case types.NamedTupleType():
                items = [self.of(field.type) | {"title": field.name} for field in kind.fields]
                return {"type": "array", "prefixItems": items, "maxItems": len(items)}
            case types.TupleType():
                return {"type": "array", "prefixItems": [*map(self.of, kind.item_types)]}
            case types.CollectionType():
                return {"type": "array", "items": self.of(kind.item_type)}
            case types.DictType():
                return {"type": "object", "additionalProperties": self.of(kind.value_type)}
            case types.UnionType():
                return {"anyOf": [*map(self.of, kind.types)]}
            case types.LiteralType():
                return {"enum": list(kind.values)}
        return {"type": _PLAIN[type(kind)]}

    def _struct(self, kind: types.StructType) -> JsonSchema:
        properties: JsonSchema = {"type": {"const": kind.tag}} if kind.tag else {}
        for field in kind.fields:
            is_side = field.name in ("side", "other_side")
            properties[field.name] = _SIDE if is_side else self.of(field.type)
        for base, added in _ADDED.items():
            properties |= added if issubclass(kind.cls, base) else {}
        if issubclass(kind.cls, Event):
            properties.pop("cites", None)
        schema = {"type": "object", "title": kind.cls.__name__, "properties": properties}
        if described := kind.cls.__doc__:
            schema["description"] = inspect.cleandoc(described)
        if not kind.cls.__struct_config__.omit_defaults:
            schema["required"] = list(properties)
        return schema
