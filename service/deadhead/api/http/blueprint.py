"""flask-smorest's blueprint, with the strict parser and problem documents in its contract."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, Protocol, TypeVar

import flask_smorest
from flask import request

from deadhead.api.http.body import JSON, negotiate, query_options, require_json
from deadhead.api.http.parser import StrictParser
from deadhead.api.http.problems import WARNINGS
from deadhead.method.codes import counted_as
from deadhead.method.findings import Caution

View = TypeVar("View", bound=Callable[..., Any])

# Each status's name in the contract. Python's own names for 413 and 422 differ between its versions.
PROBLEMS = {
    400: "BadRequest",
    401: "Unauthorized",
    406: "NotAcceptable",
    413: "TooLarge",
    415: "UnsupportedMediaType",
    422: "Refused",
    503: "Unavailable",
    "default": "OtherProblem",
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
        responses = {status: PROBLEMS[status] for status in statuses}

        def register(view: View) -> View:
            self.route(path, methods=[method])(
                self.doc(operationId=id, responses=responses, **contract)(view)
            )
            return view

        return register


def expects(body: str | None = JSON, answers: Sequence[str] = (JSON,), *, options: bool = False) -> Decorator:
    """Refuse, before the body is read, another `Content-Type` or `Accept`, and a query with no `options`."""

    def decorate(view: Any) -> Any:
        @wraps(view)
        def checked(*args: Any, **named: Any) -> Any:
            if body == JSON:
                require_json(request)
            negotiate(request, answers)
            if not options:
                query_options(request)
            return view(*args, **named)

        return checked

    return decorate


def note_warnings(warnings: list[Caution]) -> None:
    """For the log and the metrics."""
    if warnings:
        request.environ[WARNINGS] = [counted_as(warning.code) for warning in warnings]
