"""JSON in and out. Reading is strict; writing keeps the keys' order."""

import json
from collections import Counter
from typing import Any, NoReturn

import orjson
from flask import Response
from flask.json.provider import JSONProvider

from deadhead import limits
from deadhead.api.faults import Fault
from deadhead.api.http.problems import Problem
from deadhead.wording import shown


class JsonWriter(JSONProvider):
    def dumps(self, obj: Any, **options: Any) -> str:
        return orjson.dumps(obj).decode()

    def response(self, *args: Any, **options: Any) -> Response:
        (document,) = args
        return Response(orjson.dumps(document), content_type="application/json")

    def loads(self, s: str | bytes, **options: Any) -> Any:
        return json.loads(s)


def _malformed(detail: str) -> Problem:
    return Problem(400, "malformed_json", detail)


def too_deep() -> Problem:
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


def _parse_quickly(text: str) -> Any:
    """Return the document if orjson can show that it is sound, or else None.

    orjson lets a repeated key win, and the member that it drops takes its colon along. So a document that is
    written back with as many colons has lost nothing. An escape could hide a colon, so none is allowed.
    """
    if len(text) > limits.REQUEST_BYTES or "\\" in text:
        return None
    try:
        document = orjson.loads(text)
        return document if orjson.dumps(document).count(b":") == text.count(":") else None
    except (orjson.JSONDecodeError, orjson.JSONEncodeError):
        return None


def parse_json(text: str) -> Any:
    """Return the document. Any that may be unsound goes to the slower parser, which says what is wrong."""
    if (document := _parse_quickly(text)) is not None:
        return document
    try:
        return _decode(text)
    except json.JSONDecodeError as error:
        if not text.strip():
            raise _malformed("The body is empty. Send a JSON object; /docs has examples.") from None
        raise _malformed(
            f"The body is not JSON. {error.msg}: line {error.lineno}, column {error.colno}."
        ) from None
    except RecursionError:
        raise too_deep() from None
    except ValueError:
        raise _malformed("A number has thousands of digits. Send an ordinary number.") from None


def is_too_deep(data: Any) -> bool:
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
