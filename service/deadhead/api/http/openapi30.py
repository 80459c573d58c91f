"""The contract as OpenAPI 3.0, for gateways that take no 3.1."""

from typing import Any

NULL = {"type": "null"}
DATA = ("example", "examples", "default")  # what stands under these is no schema


def as_openapi_30(document: dict[str, Any]) -> dict[str, Any]:
    converted: dict[str, Any] = _converted(document)
    return converted | {"openapi": "3.0.3"}


def _converted(part: Any) -> Any:
    """3.0 has no null type and no `const`, and ignores what stands beside a `$ref`.

    >>> _converted({"anyOf": [{"type": "number"}, {"type": "null"}]}), _converted({"const": "ft"})
    ({'type': 'number', 'nullable': True}, {'enum': ['ft']})
    """
    if isinstance(part, list):
        return [_converted(each) for each in part]
    if not isinstance(part, dict):
        return part
    if part == NULL:
        return {"type": "object", "nullable": True, "enum": [None]}
    if NULL in part.get("anyOf", ()):
        (other,) = (each for each in part["anyOf"] if each != NULL)
        merged = {name: value for name, value in part.items() if name != "anyOf"} | other
        if "enum" in merged:
            merged["enum"] = [*merged["enum"], None]
        return _converted({"type": "object", **merged, "nullable": True})
    part = {name: value if name in DATA else _converted(value) for name, value in part.items()}
    if "const" in part:
        part["enum"] = [part.pop("const")]
    if "$ref" in part and len(part) > 1:
        part["allOf"] = [{"$ref": part.pop("$ref")}]
    return part
