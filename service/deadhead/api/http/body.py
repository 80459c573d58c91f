"""From the bytes of a request to what its schema makes of them. Nothing is dropped on the way."""

import json
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NoReturn

import flask
from flask import Request
from webargs.flaskparser import FlaskParser

from deadhead import limits
from deadhead.api.fields import Invalid, RequestSchema, listed, shown, unknown_field
from deadhead.api.http.problems import Fault, Problem, too_large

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
    """The media type to answer in: the first one offered, unless `Accept` prefers another."""
    if request.environ.get("HTTP_ACCEPT", "") in ("", "*/*", offered[0]):
        return offered[0]
    accepted = type(request.accept_mimetypes)((v.split(";")[0], q) for v, q in request.accept_mimetypes)
    if best := accepted.best_match(offered):
        return best
    raise Problem(406, "not_acceptable", f"This route answers in {listed(offered)}. Send that as `Accept`.")


def query_options(request: Request, known: Collection[str] = ()) -> dict[str, str]:
    """An option that the route does not take is refused: it may have been meant to change the answer."""
    if not request.environ.get("QUERY_STRING"):
        return {}
    faults = []
    for name, values in list(request.args.lists())[: limits.FAULTS]:
        if name not in known:
            pointer, detail = unknown_field(name, known or [""])
            detail = detail.replace("field", "option", 1) if known else "This route takes no query options."
            faults.append(Fault(f"/query{pointer}", detail))
        elif len(values) > 1:
            faults.append(Fault(f"/query/{name}", "Send this option once."))
    if faults:
        raise Problem.invalid(faults)
    return request.args.to_dict()


def _malformed(detail: str) -> Problem:
    return Problem(400, "malformed_json", detail)


def _too_deep() -> Problem:
    detail = f"The JSON is nested more than {limits.JSON_DEPTH} deep. No request needs that."
    return Problem(400, "malformed_json", detail, [Fault("", detail)])


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise _malformed(f"The key {shown(key)} appears twice in one object. Send it once.")
    return members


def _constant(name: str) -> NoReturn:
    raise _malformed(f"{name} is not JSON. Send a finite number, or leave the field out.")


_decode = json.JSONDecoder(object_pairs_hook=_object, parse_constant=_constant).decode


def decode_text(body: bytes) -> str:
    try:
        return body.decode().removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        raise _malformed(f"The body is not UTF-8, at byte {error.start}. Send UTF-8 JSON.") from None


def parse_json(text: str) -> Any:
    try:
        return _decode(text)
    except json.JSONDecodeError as error:
        if not text.strip():
            raise _malformed("The body is empty. Send a JSON object; /docs has examples.") from None
        raise _malformed(
            f"The body is not JSON. {error.msg}: line {error.lineno}, column {error.colno}."
        ) from None
    except RecursionError:
        raise _too_deep() from None
    except ValueError:
        raise _malformed("A number has thousands of digits. Send an ordinary number.") from None


def load(schema: RequestSchema, data: Any) -> Any:
    try:
        return schema.load(data)
    except Invalid as invalid:
        raise (_too_deep() if _is_too_deep(data) else Problem.invalid(invalid.faults)) from None


def _is_too_deep(data: Any) -> bool:
    """Asked only of an invalid request: a valid one is shallow."""
    level = [data]
    for _ in range(limits.JSON_DEPTH):
        members = (
            item.values() if type(item) is dict else item for item in level if type(item) in (dict, list)
        )
        level = [member for each in members for member in each if type(member) in (dict, list)]
        if not level:
            return False
    return True


def read_json(request: Request, answers_in: str = JSON) -> Any:
    """The body of a single request, once its headers and query have passed."""
    require_json(request)
    negotiate(request, (answers_in,))
    query_options(request)
    return parse_json(decode_text(b"".join(read_chunks(request, limits.REQUEST_BYTES, "a request"))))


class StrictParser(FlaskParser):
    """Stock webargs reads a wrong Content-Type or an empty body as `{}`, and lets a duplicate key win."""

    def parse(self, argmap: Any, req: Request | None = None, **options: Any) -> Any:
        # The request itself: each use of Flask's proxy to it costs a look-up.
        return load(argmap, read_json(flask.request._get_current_object()))  # type: ignore[attr-defined]
