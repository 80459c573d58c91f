"""flask-smorest's blueprint, with the strict parser and problem documents in its contract."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar

import flask_smorest
from flask import request

from deadhead.api.fields import RequestSchema
from deadhead.api.http.body import JSON, StrictParser
from deadhead.api.http.problems import WARNINGS
from deadhead.method.findings import Caution

View = TypeVar("View", bound=Callable[..., Any])

# Named here, because Python's own names for 413 and 422 differ between its versions.
PROBLEMS = {
    400: (
        "BadRequest",
        "`malformed_json`: the body is not sound JSON. `bad_request`: it did not arrive whole.",
    ),
    401: ("Unauthorized", "`unauthorized`: this deployment needs a key, as `Authorization: Bearer`."),
    406: ("NotAcceptable", "`not_acceptable`: the route does not answer in any type that `Accept` names."),
    413: ("TooLarge", "`too_large`: the request is past a limit, which `detail` names."),
    415: ("UnsupportedMediaType", "`unsupported_media_type`: the body's type or encoding is not taken."),
    422: ("Refused", "`invalid_request`, or the code of a refusal by the method or the file reader."),
    "default": ("OtherProblem", "Any other error, such as `method_not_allowed` or `internal_error`."),
}


class Decorator(Protocol):
    def __call__(self, view: View, /) -> View: ...


class Blueprint(flask_smorest.Blueprint):  # type: ignore[misc]
    ARGUMENTS_PARSER = StrictParser()
    arguments: Callable[..., Decorator]
    response: Callable[..., Decorator]
    alt_response: Callable[..., Decorator]

    def operation(
        self, method: str, path: str, id: str, *, problems: Iterable[int] | None = None, **contract: Any
    ) -> Callable[[View], View]:
        """Route a view, and describe it in the contract. `problems` narrows those that it may meet."""
        statuses = PROBLEMS if problems is None else [*problems, "default"]
        responses = {status: PROBLEMS[status][0] for status in statuses}

        def register(view: View) -> View:
            described = self.doc(operationId=id, responses=responses, **contract)(view)
            view._apidoc = described._apidoc  # type: ignore[attr-defined]  # the same, without a wrapper to call
            self.route(path, methods=[method])(view)
            return view

        return register


def json_body(schema: RequestSchema, examples: dict[str, Any]) -> dict[str, Any]:
    """The contract's `requestBody`, for a view that reads its own."""
    return {"required": True, "content": {JSON: {"schema": schema, "examples": examples}}}


def note_warnings(warnings: list[Caution]) -> None:
    """For the log and the metrics."""
    if warnings:
        request.environ[WARNINGS] = [warning.code for warning in warnings]
