"""A request's headers, query and bytes. Nothing is dropped on the way."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from flask import Request
from werkzeug.datastructures import MIMEAccept

from deadhead import limits
from deadhead.api.faults import Fault, pointer_to, unknown_advice
from deadhead.api.http.problems import MEDIA_TYPE, Problem, too_large
from deadhead.wording import listed

JSON = "application/json"
CHUNK = 1 << 16


def read_chunks(request: Request, limit: int, name: str, allowance: int = 0) -> Iterator[bytes]:
    """The body, counted as it comes, because a chunked one states no length.

    `allowance` is room beyond the limit for the framing of a multipart body.
    """
    environ = request.environ
    if environ.get("HTTP_CONTENT_ENCODING", "identity").lower() != "identity":
        raise Problem(415, "unsupported_media_type", "Send the body uncompressed, with no Content-Encoding.")
    length = environ.get("CONTENT_LENGTH", "")
    stated = int(length) if length.isdecimal() and "HTTP_TRANSFER_ENCODING" not in environ else None
    size = 0
    if (stated or 0) <= limit + allowance:
        stream = environ["wsgi.input"] if "wsgi.input_terminated" in environ else request.stream
        try:
            while size != stated and size <= limit + allowance and (chunk := stream.read(CHUNK)):
                size += len(chunk)
                yield chunk
        except Exception:  # each WSGI server has its own for a broken body
            raise Problem(400, "bad_request", "The body stalled or broke off. Send it again.") from None
    if max(size, stated or 0) > limit + allowance:
        raise over_size(limit, name)
    if stated and size < stated:
        raise Problem(400, "bad_request", "The body is shorter than its Content-Length. Send it again.")


def over_size(limit: int, name: str) -> Problem:
    return too_large(f"The limit for {name} is {limit // limits.MIB} MiB. Send it in smaller parts.")


def require_json(request: Request) -> None:
    if request.environ.get("CONTENT_TYPE") == JSON:
        return
    if not request.is_json or request.mimetype_params.get("charset", "utf8").lower() not in ("utf-8", "utf8"):
        raise Problem(415, "unsupported_media_type", f"Send UTF-8 JSON with `Content-Type: {JSON}`.")


def negotiate(request: Request, offered: Sequence[str]) -> str:
    """Return the media type to answer in: the first one offered, unless `Accept` prefers another.

    Some generated clients name only the type of a problem document. That says nothing about the answer.
    """
    if request.environ.get("HTTP_ACCEPT", "") in ("", "*/*", offered[0]):
        return offered[0]
    accepted = MIMEAccept((value.split(";")[0], weight) for value, weight in request.accept_mimetypes)
    if {value.lower() for value in accepted.values()} == {MEDIA_TYPE}:
        return offered[0]
    if best := accepted.best_match(offered):
        return best
    raise Problem(406, "not_acceptable", f"This route answers in {listed(offered)}. Send that as `Accept`.")


def query_options(
    request: Request, known: Collection[str] = (), repeatable: Collection[str] = ()
) -> dict[str, Any]:
    """An option that the route does not take is refused: it may have been meant to change the answer.

    One with no value counts as absent, as a form sends it.
    """
    if not request.query_string:
        return {}
    faults, options = [], dict[str, Any]()
    for name, values in list(request.args.lists())[: limits.FAULTS]:
        pointer = f"/query{pointer_to(name)}"
        if name not in known:
            detail = (
                f"Unknown option. {unknown_advice(name, known)}"
                if known
                else "This route takes no query options."
            )
            faults.append(Fault(pointer, detail))
        elif name in repeatable:
            options[name] = [value for value in values if value]
        elif len(values) > 1:
            faults.append(Fault(pointer, "Send this option once."))
        elif values[0]:
            options[name] = values[0]
    if faults:
        raise Problem.invalid(faults)
    return options
