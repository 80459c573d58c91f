"""webargs' parser, made strict. Stock, it reads an empty body as `{}` and lets a duplicate key win."""

from typing import Any, NoReturn

from flask import Request, g
from marshmallow import RAISE, Schema, ValidationError, fields
from webargs.flaskparser import FlaskParser

from deadhead import limits
from deadhead.api.batches import BatchSchema
from deadhead.api.faults import faults_of
from deadhead.api.http.body import query_options, read_chunks
from deadhead.api.http.json_text import decode_text, is_too_deep, parse_json, too_deep
from deadhead.api.http.problems import Problem, too_large
from deadhead.api.http.turns import BULK, SINGLE, SMALL_BYTES, received


class StrictParser(FlaskParser):
    DEFAULT_UNKNOWN_BY_LOCATION = {"json": RAISE, "query": RAISE}  # noqa: RUF012

    def load_json(self, req: Request, schema: Schema) -> Any:
        """`g.sent` keeps the body as it was sent, for the calculation sheet."""
        if isinstance(schema, BatchSchema):
            return _read_batch(req)
        body = received(read_chunks(req, limits.REQUEST_BYTES, "a request"), SINGLE, above=SMALL_BYTES)
        g.sent = parse_json(decode_text(body))
        return g.sent

    def load_querystring(self, req: Request, schema: Schema) -> Any:
        repeatable = [name for name, field in schema.fields.items() if isinstance(field, fields.List)]
        return query_options(req, schema.fields, repeatable)

    def handle_error(self, error: ValidationError, req: Request, schema: Schema, **options: Any) -> NoReturn:
        ((location, error.messages),) = error.messages_dict.items()
        raise invalid(error, "/query" if location == "query" else "") from None


def invalid(error: ValidationError, under: str = "") -> Problem:
    return too_deep() if is_too_deep(error.data) else Problem.invalid(faults_of(error, error.data, under))


def _read_batch(req: Request) -> Any:
    text = decode_text(received(read_chunks(req, limits.BATCH_BYTES, "a batch"), BULK))
    if text.count("[") + 2 * text.count("{") > limits.BATCH_CONTAINERS:
        raise too_large(
            f"The limits for a batch are {limits.BATCH_CASES:,} cases and {limits.BATCH_CONTAINERS:,} points "
            "or other lists, an object counting as two. Split it."
        )
    batch = parse_json(text)
    cases = batch.get("cases") if isinstance(batch, dict) else None
    if isinstance(cases, list) and len(cases) > limits.BATCH_CASES:
        raise too_large(
            f"The limit for a batch is {limits.BATCH_CASES:,} cases, not {len(cases):,}. Split it."
        )
    return batch
