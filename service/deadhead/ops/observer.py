"""Gives each request its id, its log line and its place in the metrics."""

import re
from collections.abc import Iterable
from time import perf_counter
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from deadhead.api.http.problems import REFUSALS, WARNINGS
from deadhead.ops.logs import CALLER, REQUEST_ID, log_request, new_request_id
from deadhead.ops.metrics import Metrics

_is_request_id = re.compile(r"[\w.:@/+=|-]{1,128}", re.ASCII).fullmatch
_match_traceparent = re.compile(
    r"(?!ff)(?P<version>[0-9a-f]{2})-(?!0{32})(?P<trace>[0-9a-f]{32})-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}"
    r"(?P<more>-.*)?"
).fullmatch


def trace_id(traceparent: str) -> str:
    """Return the trace id in a W3C `traceparent` header, or an empty string if the header is malformed.

    Only a version later than 00 may have more than four fields.

    >>> trace_id("00-0123456789abcdef0123456789abcdef-0123456789abcdef-01")
    '0123456789abcdef0123456789abcdef'
    """
    found = _match_traceparent(traceparent)
    return found["trace"] if found and not (found["more"] and found["version"] == "00") else ""


class Observer:
    """Wraps the WSGI application. This costs less than Flask's hooks, and also sees what Flask fails on."""

    def __init__(
        self, app: WSGIApplication, routes: Iterable[str], metrics: Metrics, caller_header: str = ""
    ) -> None:
        self._app = app
        self._routes = frozenset(routes)
        self._metrics = metrics
        self._caller_header = caller_header and "HTTP_" + caller_header.upper().replace("-", "_")

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = perf_counter()
        request_id = environ.get("HTTP_X_REQUEST_ID")
        if not (request_id and _is_request_id(request_id)):
            request_id = new_request_id()
        environ[REQUEST_ID] = request_id

        def observe(status_line: str, headers: list[tuple[str, str]], exc_info: Any = None, /) -> Any:
            seconds, status, path = perf_counter() - started, int(status_line[:3]), environ["PATH_INFO"]
            warnings, refusals = environ.get(WARNINGS, ()), environ.get(REFUSALS, ())
            self._metrics.record(
                path if path in self._routes else "other", status, seconds, warnings, refusals
            )
            caller = environ.get(CALLER) or environ.get(self._caller_header, "")
            if not caller.isascii():  # gateways send UTF-8, and WSGI hands its bytes over as Latin-1
                caller = caller.encode("latin-1", "replace").decode(errors="replace")
            trace = trace_id(environ["HTTP_TRACEPARENT"]) if "HTTP_TRACEPARENT" in environ else ""
            method = environ["REQUEST_METHOD"]
            log_request(request_id, method, path, status, seconds, warnings, refusals, caller, trace)
            headers += ("X-Request-ID", request_id), ("X-Content-Type-Options", "nosniff")
            return start_response(status_line, headers, exc_info)

        return self._app(environ, observe)
