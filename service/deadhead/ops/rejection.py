"""The answer to a request that the server turns away before the application sees it."""

from deadhead.api.http.problems import MEDIA_TYPE, Problem, json_bytes
from deadhead.ops.logs import log_request, new_request_id

_LONG_HEAD = "too_large", "The limits are 4 kB for a URL, 8 kB for a header, and 100 headers."
_REASONS = {
    400: ("bad_request", "The request is not valid HTTP."),
    413: ("too_large", "The limits are 1 MiB for a request, 10 MiB for a file and 16 MiB for a batch."),
    414: _LONG_HEAD,
    417: ("bad_request", "The only Expect header that the service takes is `100-continue`."),
    431: _LONG_HEAD,
    500: ("internal_error", "The service failed, and gave no answer."),
    501: ("bad_request", "The only Transfer-Encoding that the service takes is `chunked`."),
}


def reject(status: int) -> tuple[list[tuple[str, str]], bytes]:
    """Log the request, and return the headers and the body of its problem document."""
    problem, request_id = Problem(status, *_REASONS[status]), new_request_id()
    log_request(request_id, "", "", status, 0, refusals=[problem.code])
    return [("Content-Type", MEDIA_TYPE), ("X-Request-ID", request_id)], json_bytes(problem.document())
