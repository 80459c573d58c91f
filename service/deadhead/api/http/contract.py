"""The OpenAPI document, generated from the schemas."""

import inspect
import json
from typing import Any

import flask_smorest
from apispec.ext.marshmallow import MarshmallowPlugin
from apispec.ext.marshmallow.openapi import OpenAPIConverter
from flask import Flask, Response
from marshmallow import fields
from werkzeug.exceptions import HTTPException

from deadhead import __version__
from deadhead.api.fields import Input, RequestSchema
from deadhead.api.http.blueprint import PROBLEMS
from deadhead.api.http.problems import MEDIA_TYPE, Problem, answer_http_error, answer_problem, answer_refusal
from deadhead.api.output import JsonSchema, Output
from deadhead.api.results import ProblemSchema
from deadhead.method.findings import Refusal

DESCRIPTION = """\
How high the pressure goes when a centrifugal pump runs against a shut discharge.

An answer that is too low can hurt someone. So no unit is guessed, the fluid has no default, and an unknown \
field is refused. Where data are missing the method errs high and warns, or refuses and says what to send.

An optional field sent as `null` counts as absent. Responses may gain fields, and new warning and problem \
codes may appear."""


class Converter(OpenAPIConverter):
    """Lets each field describe itself, and adds the rules that span fields."""

    def field2property(self, field: fields.Field[Any]) -> JsonSchema:
        assert isinstance(field, Input | Output)
        described = field.json_schema(self.resolve_nested_schema)
        if field.allow_none:
            described = {"anyOf": [described, {"type": "null"}]}
        return {"description": field.metadata["description"], **described}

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
            # Relative to the document, so that it holds under any path prefix.
            "servers": [{"url": "."}],
            "security": [{}, {"apiKey": []}],
        }
        super().__init__(app, spec_kwargs=options)
        key = {"type": "http", "scheme": "bearer", "description": "Needed where the deployment sets keys."}
        self.spec.components.security_scheme("apiKey", key)
        app.add_url_rule(
            "/openapi.json", "contract", lambda: Response(self.text(), mimetype="application/json")
        )

    def text(self) -> str:
        document = self.spec.to_dict()
        for path in document["paths"].values():
            for operation in path.values():
                operation["responses"] = dict(sorted(operation["responses"].items()))
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    def _register_responses(self) -> None:
        for name, description in PROBLEMS.values():
            content = {MEDIA_TYPE: {"schema": ProblemSchema()}}
            self.spec.components.response(name, {"description": description, "content": content})

    def _register_pagination_header(self) -> None:
        """Nothing is paginated."""

    def _register_error_handlers(self) -> None:
        self._app.register_error_handler(HTTPException, answer_http_error)
        self._app.register_error_handler(Problem, answer_problem)
        self._app.register_error_handler(Refusal, answer_refusal)
