"""The parts that response schemas are made of. Each writes in one pass and describes itself."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from flask.json.provider import JSONProvider
from marshmallow import EXCLUDE, Schema, fields

from deadhead.method.units import Quantity, rounded

JsonSchema = dict[str, Any]
Refer = Callable[[Schema], JsonSchema]  # gives the contract's `$ref` to a schema

_encode = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, check_circular=False, separators=(",", ":")
).encode


def json_bytes(document: object) -> bytes:
    """Keys keep their order, and NaN is an error. A lone surrogate, quoted from a request, becomes `?`."""
    return _encode(document).encode("utf-8", "replace")


class StrictJson(JSONProvider):
    def dumps(self, obj: Any, **kwargs: Any) -> str:
        return _encode(obj)

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        return json.loads(s)


class Output(fields.Field[Any]):
    """A value that goes out as it is. Where it is None it is left out, or written as null if `nullable`."""

    write: Callable[[Any], Any] | None = None

    def __init__(
        self, description: str, *, optional: bool = False, nullable: bool = False, **json_schema: Any
    ) -> None:
        super().__init__(required=not optional, allow_none=nullable, metadata={"description": description})
        self._json_schema = json_schema or {"type": "string"}

    def json_schema(self, refer: Refer) -> JsonSchema:
        return dict(self._json_schema)


class Rounded(Output):
    write = staticmethod(rounded)

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "number"}


class ResultSchema(Schema):
    """Open to new fields in the contract, so that adding one breaks no generated client."""

    class Meta:
        unknown = EXCLUDE

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._writers = [
            (name, field.write, field.allow_none)
            for name, field in self.fields.items()
            if isinstance(field, Output)
        ]

    def dump(self, obj: Any, *, many: bool | None = None) -> dict[str, Any]:
        document = {}
        for name, write, nullable in self._writers:
            value = getattr(obj, name, None)
            if value is not None:
                document[name] = write(value) if write else value
            elif nullable:
                document[name] = None
        return document


class One(Output):
    def __init__(self, schema: ResultSchema, description: str, **options: bool) -> None:
        super().__init__(description, **options)
        self.schema = schema
        self.write = schema.dump

    def json_schema(self, refer: Refer) -> JsonSchema:
        return refer(self.schema)


class Many(Output):
    def __init__(self, schema: ResultSchema, description: str, **options: bool) -> None:
        super().__init__(description, **options)
        self.schema = schema
        self.write = self._write_each

    def _write_each(self, items: Iterable[object]) -> list[dict[str, Any]]:
        return list(map(self.schema.dump, items))

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "array", "items": refer(self.schema)}


class QuantitySchema(ResultSchema):
    value = Rounded("The number, to 10 significant digits.")

    def dump(self, obj: Quantity, *, many: bool | None = None) -> dict[str, Any]:
        return {"value": rounded(obj.value), "unit": obj.unit}


def unit_among(units: Mapping[str, float]) -> Output:
    return Output("The unit.", type="string", enum=list(units))
