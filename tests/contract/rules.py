"""The rules that the contract states in words, as JSON Schema for the fuzzer."""

from copy import deepcopy
from functools import cache

from deadhead.api.quantities import Measure
from deadhead.api.schemas import RequestSchema
from deadhead.app import create_app
from deadhead.ops.settings import Settings


@cache
def request_schemas():
    """Return each request schema's class under its name in the contract."""
    names = create_app(Settings()).extensions["contract"].ma_plugin.converter.refs
    return {name: key[0] for key, name in names.items() if issubclass(key[0], RequestSchema)}


def with_rules(contract):
    """Without the rules, nearly every random request is refused before it reaches the method."""
    contract = deepcopy(contract)
    for name, schema in request_schemas().items():
        described = contract["components"]["schemas"][name]
        if issubclass(schema, Measure):
            described["anyOf"] = [
                {"properties": {"unit": {"const": unit}, "value": {"minimum": least, "maximum": most}}}
                for unit, (least, most) in schema().ranges.items()
            ]
        elif schema.exactly_one_of:
            described["oneOf"] = [
                {"required": [field], "properties": {field: {"not": {"type": "null"}}}}
                for field in schema.exactly_one_of
            ]
    return contract
