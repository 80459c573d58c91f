"""Gives each request its id, its log line and its place in the metrics."""

import re
from collections.abc import Iterable
from time import perf_counter
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from deadhead.api.http.problems import REFUSALS, WARNINGS
from deadhead.ops.logs import REQUEST_ID, log_request, new_request_id
from deadhead.ops.metrics import Metrics

_sane = re.compile(r"[\w.:@/+=|-]{1,128}", re.ASCII).fullmatch


class Observer:
    """Wraps the WSGI application: cheaper than Flask's hooks, and it sees the requests that Flask fails."""

    def __init__(self, app: WSGIApplication, routes: Iterable[str], metrics: Metrics) -> None:
        self._app = app
        self._routes = frozenset(routes)
        self._metrics = metrics

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = perf_counter()
        request_id = environ.get("HTTP_X_REQUEST_ID")
        if not (request_id and _sane(request_id)):
            request_id = new_request_id()
        environ[REQUEST_ID] = request_id

        def observe(status_line: str, headers: list[tuple[str, str]], exc_info: Any = None, /) -> Any:
            seconds, status, path = perf_counter() - started, int(status_line[:3]), environ["PATH_INFO"]
            warnings, refusals = environ.get(WARNINGS, ()), environ.get(REFUSALS, ())
            self._metrics.record(
                path if path in self._routes else "other", status, seconds, warnings, refusals
            )
            log_request(request_id, environ["REQUEST_METHOD"], path, status, seconds, warnings, refusals)
            headers += ("X-Request-ID", request_id), ("X-Content-Type-Options", "nosniff")
            return start_response(status_line, headers, exc_info)

        return self._app(environ, observe)
