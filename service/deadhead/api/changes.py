"""A scenario's `changes`: the parts of a case, with every field optional.

Each field is copied from the case's own schemas, so a new input can be changed with no work here. These
schemas check each field alone. The rules that span fields are checked once the changes lie over the base.
"""

from copy import copy
from typing import Any

from marshmallow import Schema, fields

from deadhead.api.cases import CaseSchema
from deadhead.api.fields import Objects
from deadhead.api.quantities import Measured
from deadhead.api.schemas import RequestSchema

CHANGEABLE = (
    "pump",
    "fluid",
    "suction",
    "equipment",
    "discharge_relief",
    "heating",
    "atmospheric_pressure",
    "source",
)
REPLACED_WHOLE = "curves", "source"  # as is every quantity
LISTS = {
    "equipment": "Each item changes the base's item with its tag. An item with a new tag is added.",
    "boosters": "Each booster changes the base's booster with its tag, and a new tag is added. A booster "
    "with no tag changes the base's booster at its place in the list.",
}

_made: dict[type[Schema], type[RequestSchema]] = {}


def _changes_to(schema: Schema) -> RequestSchema:
    """Return the schema of the changes to one part. It is named after it: `PumpChanges` for `Pump`."""
    kind = type(schema)
    if kind not in _made:
        declared = {name: _optional(name, field) for name, field in schema.declared_fields.items()}
        part = kind.__name__.removesuffix("Schema")
        words = (
            f"The fields of `{part}` that differ from the base's. A field that is left out stays as it is."
        )
        _made[kind] = type(f"{part}ChangesSchema", (RequestSchema,), {**declared, "__doc__": words})
    return _made[kind]()


def _optional(name: str, field: fields.Field[Any]) -> fields.Field[Any]:
    if name in LISTS and isinstance(field, Objects) and isinstance(field.inner, fields.Nested):
        return Objects(_changes_to(field.inner.schema), 0, field.most, metadata={"description": LISTS[name]})
    if isinstance(field, fields.Nested) and not isinstance(field, Measured) and name not in REPLACED_WHOLE:
        return fields.Nested(
            _changes_to(field.schema), metadata={"description": "What differs in this part."}
        )
    optional = copy(field)
    optional.required = field.required and name == "tag"  # an item is found by its tag
    return optional


ChangesSchema: type[RequestSchema] = type(
    "ChangesSchema",
    (RequestSchema,),
    {
        "__doc__": "What a scenario changes. It is laid over the base field by field. Head data of one kind, "
        "a fluid given one way, and an accumulation given one way replace the base's other kinds.",
        **{name: _optional(name, CaseSchema().declared_fields[name]) for name in CHANGEABLE},
    },
)
