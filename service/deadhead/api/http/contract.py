"""The OpenAPI document, generated from the schemas."""

import inspect
import json
from functools import cached_property
from typing import Any

import flask_smorest
from apispec.ext.marshmallow import MarshmallowPlugin
from apispec.ext.marshmallow.openapi import OpenAPIConverter
from flask import Flask, Response
from marshmallow import fields
from werkzeug.exceptions import HTTPException

from deadhead import __version__
from deadhead.api.http.blueprint import PROBLEMS
from deadhead.api.http.body import JSON
from deadhead.api.http.openapi30 import as_openapi_30
from deadhead.api.http.problems import MEDIA_TYPE, Problem, answer_http_error, answer_problem, answer_refusal
from deadhead.api.http.turns import end_turn
from deadhead.api.quantities import Measure
from deadhead.api.results import ProblemSchema
from deadhead.method.codes import REFUSALS, WARNINGS
from deadhead.method.findings import Refusal

JsonSchema = dict[str, Any]

DESCRIPTION = """\
How high the pressure goes when a centrifugal pump runs against a shut discharge.

An answer that is too low can hurt someone. So no unit is guessed, the fluid has no default, and an unknown \
field is refused. Where data are missing the method errs high and warns, or refuses and says what to send.

Test the `conclusion` of an answer: only `pass` is a pass. The schemas `Caution` and `Problem` list the \
codes of warnings and refusals. Answers may gain fields, and new codes may appear.

An optional field sent as `null` counts as absent. The range of each unit, and rules such as "exactly one of \
these fields", are stated in the descriptions. The service enforces them."""


class Converter(OpenAPIConverter):
    """Describes a schema in the forms that client generators get right.

    A rule that spans fields is stated in words, in the schema's docstring. Generators misread `oneOf` and
    its kin: they take every field that such a rule names for a required one.
    """

    def field2property(self, field: fields.Field[Any]) -> JsonSchema:
        described: JsonSchema = super().field2property(field)
        if isinstance(described.get("type"), list):
            return _or_null(_with_doubles(described | {"type": described["type"][0]}))
        return _with_doubles(described)

    def schema2jsonschema(self, schema: Any) -> JsonSchema:
        described = super().schema2jsonschema(schema)  # type: ignore[no-untyped-call]
        properties = described["properties"]
        for name, field in properties.items():
            if name not in described.get("required", ()) and _has_a_zero_value(field):
                properties[name] = _or_null(field)
        if isinstance(schema, Measure):
            properties["value"]["description"] += f" {_ranges(schema)}"
        return {"description": inspect.getdoc(schema), **described}


def _with_doubles(described: JsonSchema) -> JsonSchema:
    """Mark every number as a double, because a Go client otherwise keeps only seven digits."""
    if "items" in described:
        return described | {"items": _with_doubles(described["items"])}
    return described | {"format": "double"} if described.get("type") == "number" else described


def _has_a_zero_value(described: JsonSchema) -> bool:
    """Tell whether C# would read this field, when it is missing, as 0, false or its enum's first value."""
    return "enum" in described or described.get("type") in ("number", "integer", "boolean")


def _or_null(described: JsonSchema) -> JsonSchema:
    """Allow null by `anyOf`, the form that the released contracts have."""
    value = dict(described)
    description = value.pop("description")
    if "enum" in value:
        value["enum"] = [choice for choice in value["enum"] if choice is not None]
    return {"description": description, "anyOf": [value, {"type": "null"}]}


def _ranges(measure: Measure) -> str:
    spans = (f"{least:g} to {most:g} {unit}" for unit, (least, most) in measure.ranges.items())
    return f"Its range depends on the unit: {'; '.join(spans)}."


class Plugin(MarshmallowPlugin):
    Converter = Converter


class Api(flask_smorest.Api):  # type: ignore[misc]
    DEFAULT_ERROR_RESPONSE_NAME = None

    def __init__(self, app: Flask) -> None:
        options = {
            "title": "Deadhead",
            "version": __version__,
            "openapi_version": "3.1.0",
            "marshmallow_plugin": Plugin(),
            "info": {"description": DESCRIPTION},
            # Client generators take the first, and make `http://.` of the second.
            "servers": [
                {"url": "/", "description": "At the root of its host."},
                {"url": ".", "description": "Beside this document, under any path prefix."},
            ],
            "security": [{}, {"apiKey": []}],
        }
        super().__init__(app, spec_kwargs=options)
        key = {"type": "http", "scheme": "bearer", "description": "Needed where the deployment sets keys."}
        self.spec.components.security_scheme("apiKey", key)
        for status, name in PROBLEMS.items():
            content = {MEDIA_TYPE: {"schema": ProblemSchema()}}
            self.spec.components.response(name, {"description": _refused_with(status), "content": content})
        app.add_url_rule("/openapi.json", "contract", lambda: _served(self.text()))
        app.add_url_rule("/openapi-3.0.json", "contract_30", lambda: _served(self.text("3.0")))
        app.register_error_handler(HTTPException, answer_http_error)
        app.register_error_handler(Problem, answer_problem)
        app.register_error_handler(Refusal, answer_refusal)
        app.teardown_request(end_turn)

    @cached_property
    def document(self) -> JsonSchema:
        document: JsonSchema = json.loads(json.dumps(self.spec.to_dict()))
        for unused in ("Error", "PaginationMetadata"):  # flask-smorest's own
            document["components"]["schemas"].pop(unused, None)
        _list_codes(document["components"]["schemas"])
        for path in document["paths"].values():
            for operation in path.values():
                _finish_operation(operation)
        return document

    def text(self, version: str = "3.1") -> str:
        document = as_openapi_30(self.document) if version == "3.0" else self.document
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"


def _refused_with(status: object) -> str:
    """Describe an error response. NSwag makes this the message of its exception, so it is kept short."""
    codes = [code for code, each in REFUSALS.items() if each.status == status]
    if len(codes) == 1:
        return f"`{codes[0]}`: {REFUSALS[codes[0]].meaning}"
    return "The request got no answer. The problem's `code` and `detail` say why."


def _list_codes(schemas: JsonSchema) -> None:
    """List the codes in words. As an enum, they would make a generated client fail on the next new one."""
    warnings = [f"- `{code}` ({each.severity}): {each.meaning}" for code, each in WARNINGS.items()]
    refusals = [f"- `{code}` ({each.status}): {each.meaning}" for code, each in REFUSALS.items()]
    for name, heading, lines in (
        ("Caution", "These are the codes of this release, each with its severity:", warnings),
        ("Problem", "These are the codes of this release, each with its HTTP status:", refusals),
    ):
        schemas[name]["properties"]["code"]["description"] += "\n".join([f" {heading}", "", *lines])


def _finish_operation(operation: JsonSchema) -> None:
    operation["responses"] = dict(sorted(operation["responses"].items()))
    for option in operation.get("parameters", ()):
        option["schema"] = option["schema"]["anyOf"][0]  # a query has no null
    for media_type, content in operation["responses"]["200"]["content"].items():
        if media_type not in (JSON, "text/plain"):  # NSwag parses any other string as JSON
            content["schema"] = {"type": "string", "format": "binary"}


def _served(text: str) -> Response:
    return Response(text, mimetype="application/json")
