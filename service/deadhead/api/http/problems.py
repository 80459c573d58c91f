"""Every error as an RFC 9457 problem document."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import orjson
from flask import Response, request
from werkzeug.exceptions import HTTPException

from deadhead.api.faults import Fault
from deadhead.api.results import OptionSchema, TableReadingSchema
from deadhead.files.table.reading import TableReading, TableRefusal
from deadhead.method.codes import REFUSALS as REFUSAL_CODES
from deadhead.method.findings import Option, Refusal

MEDIA_TYPE = "application/problem+json"
# The WSGI environment's lists of the codes that a request met, for the log and the metrics.
WARNINGS, REFUSALS = "deadhead.warnings", "deadhead.refusals"

READING, OPTIONS = TableReadingSchema(), OptionSchema(many=True)
HTTP_CODES = {
    400: "bad_request",
    401: "unauthorized",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    413: "too_large",
    415: "unsupported_media_type",
    500: "internal_error",
}


class Problem(Exception):
    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        errors: Sequence[Fault] = (),
        headers: Mapping[str, str] | None = None,
        reading: TableReading | None = None,
        options: Sequence[Option] = (),
    ) -> None:
        super().__init__(detail)
        self.status = status
        self.code = code
        self.detail = detail
        self.errors = errors
        self.headers = headers
        self.reading = reading
        self.options = options

    @classmethod
    def invalid(cls, faults: Sequence[Fault]) -> "Problem":
        pointer, detail = faults[0]
        summary = f"{pointer}: {detail}" if pointer else detail
        if len(faults) > 1:
            summary += f" `errors` lists {len(faults)} faults."
        return cls(422, "invalid_request", summary, faults)

    @classmethod
    def refused(cls, refusal: Refusal) -> "Problem":
        status = REFUSAL_CODES.get(refusal.code, REFUSAL_CODES["invalid_request"]).status
        causes, reading = [refusal], None
        if isinstance(refusal, TableRefusal):
            causes, reading = refusal.faults, refusal.reading
        faults = [Fault(each.pointer, each.detail) for each in causes]
        options = list(dict.fromkeys(option for each in (refusal, *causes) for option in each.options))
        headers = {"Retry-After": "5"} if status == 503 else None
        return cls(status, refusal.code, refusal.detail, faults, headers, reading, options)

    def document(self, under: str = "") -> dict[str, Any]:
        """`under` points to the part of the request that the faults' own pointers start from."""
        document: dict[str, Any] = {
            "type": f"urn:deadhead:problem:{self.code}",
            "title": self.code.replace("_", " ").capitalize().replace("json", "JSON"),
            "status": self.status,
            "detail": self.detail,
            "code": self.code,
        }
        if self.errors:
            document["errors"] = [{"pointer": under + at, "detail": detail} for at, detail in self.errors]
        if self.reading:
            document["reading"] = READING.dump(self.reading)
        if self.options:
            document["options"] = OPTIONS.dump(self.options)
        return document


def json_bytes(document: object) -> bytes:
    """A lone surrogate, quoted from a request, becomes `?`."""
    try:
        return orjson.dumps(document)
    except orjson.JSONEncodeError:
        return json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode("utf-8", "replace")


def too_large(detail: str) -> Problem:
    return Problem(413, "too_large", detail)


def answer_problem(problem: Problem) -> Response:
    request.environ[REFUSALS] = [problem.code]
    return Response(json_bytes(problem.document()), problem.status, problem.headers, content_type=MEDIA_TYPE)


def answer_refusal(refusal: Refusal) -> Response:
    return answer_problem(Problem.refused(refusal))


def answer_http_error(error: HTTPException) -> Response:
    """Werkzeug's own errors, and any uncaught exception, which Flask hands over as a 500."""
    stock = error.get_response()
    status = stock.status_code
    detail = {
        404: "There is no such route. /docs lists the routes.",
        405: f"This route takes {', '.join(sorted(stock.allow))}.",
        500: "The service failed, and gave no answer. Report the response's X-Request-ID.",
    }.get(status, error.description or error.name)
    response = answer_problem(Problem(status, HTTP_CODES.get(status, "bad_request"), detail))
    response.headers.extend((name, value) for name, value in stock.headers if not name.startswith("Content-"))
    return response
