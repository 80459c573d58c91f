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
from deadhead.api.http.openapi30 import as_openapi_30
from deadhead.api.http.problems import MEDIA_TYPE, Problem, answer_http_error, answer_problem, answer_refusal
from deadhead.api.http.turns import end_turn
from deadhead.api.results import ProblemSchema
from deadhead.api.schemas import JsonSchema, RequestSchema
from deadhead.method.findings import Refusal

DESCRIPTION = """\
How high the pressure goes when a centrifugal pump runs against a shut discharge.

An answer that is too low can hurt someone. So no unit is guessed, the fluid has no default, and an unknown \
field is refused. Where data are missing the method errs high and warns, or refuses and says what to send.

An optional field sent as `null` counts as absent. Responses may gain fields, and new warning and problem \
codes may appear."""


class Converter(OpenAPIConverter):
    """Adds each schema's docstring, and the rules that span its fields."""

    def field2property(self, field: fields.Field[Any]) -> JsonSchema:
        """A nullable field is always `anyOf` with null, the form that the released contract has."""
        described: JsonSchema = super().field2property(field)
        if not isinstance(described.get("type"), list):
            return described
        description = described.pop("description")
        described["type"] = described["type"][0]
        if "enum" in described:
            described["enum"] = [choice for choice in described["enum"] if choice is not None]
        return {"description": description, "anyOf": [described, {"type": "null"}]}

    def schema2jsonschema(self, schema: Any) -> JsonSchema:
        described = super().schema2jsonschema(schema)  # type: ignore[no-untyped-call]
        if isinstance(schema, RequestSchema) and (rules := schema.rules()):
            # Under `allOf`, client generators keep one class for the object, not one for each branch.
            described["allOf"] = rules
        return {"description": inspect.getdoc(schema), **described}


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
        for name, description in PROBLEMS.values():
            content = {MEDIA_TYPE: {"schema": ProblemSchema()}}
            self.spec.components.response(name, {"description": description, "content": content})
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
        for path in document["paths"].values():
            for operation in path.values():
                operation["responses"] = dict(sorted(operation["responses"].items()))
                for option in operation.get("parameters", ()):
                    option["schema"] = option["schema"]["anyOf"][0]  # a query has no null
        return document

    def text(self, version: str = "3.1") -> str:
        document = as_openapi_30(self.document) if version == "3.0" else self.document
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"


def _served(text: str) -> Response:
    return Response(text, mimetype="application/json")
