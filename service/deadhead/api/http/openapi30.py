"""The contract as OpenAPI 3.0, for NSwag and for gateways that take no 3.1."""

from typing import Any

NULL = {"type": "null"}
DATA = ("example", "examples", "default")  # what stands under these is no schema


def as_openapi_30(document: dict[str, Any]) -> dict[str, Any]:
    converted: dict[str, Any] = _converted(document)
    return converted | {"openapi": "3.0.3"}


def _converted(part: Any) -> Any:
    """Rewrite a part for 3.0, which has no null type and ignores what stands beside a `$ref`.

    A nullable reference gets no `type`. With one, NSwag makes a numbered subclass for each use of a schema.

    >>> _converted({"anyOf": [{"type": "number"}, {"type": "null"}]})
    {'type': 'number', 'nullable': True}
    >>> _converted({"anyOf": [{"$ref": "#/Speed"}, {"type": "null"}]})
    {'nullable': True, 'allOf': [{'$ref': '#/Speed'}]}
    """
    if isinstance(part, list):
        return [_converted(each) for each in part]
    if not isinstance(part, dict):
        return part
    if NULL in part.get("anyOf", ()):
        (other,) = (each for each in part["anyOf"] if each != NULL)
        merged = {name: value for name, value in part.items() if name != "anyOf"} | other
        if "enum" in merged:
            merged["enum"] = [*merged["enum"], None]
        return _converted(merged | {"nullable": True})
    part = {name: value if name in DATA else _converted(value) for name, value in part.items()}
    if "$ref" in part and len(part) > 1:
        part["allOf"] = [{"$ref": part.pop("$ref")}]
    return part
