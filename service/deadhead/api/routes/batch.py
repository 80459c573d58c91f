"""A whole site in one call."""

from collections.abc import Iterator
from typing import IO, Any

from flask import Response, request

from deadhead import limits
from deadhead.api import examples
from deadhead.api.fields import Parts, RequestSchema
from deadhead.api.http.blueprint import Blueprint, json_body
from deadhead.api.http.body import (
    JSON,
    decode_text,
    load,
    negotiate,
    parse_json,
    query_options,
    read_chunks,
    require_json,
)
from deadhead.api.http.bulk import BatchResultSchema, Tally, entry, send_entries, taking_turns, work_out
from deadhead.api.http.problems import too_large
from deadhead.api.routes.calculations import CASE

blueprint = Blueprint("Batch", __name__, description="Many cases in one call.")


class CaseList(Parts):
    """Leaves the cases unread: each is read on its own, so that a bad one spoils no other."""

    def read(self, value: Any) -> Any:
        if type(value) is not list:
            raise self.wrong(value)
        if len(value) > self.most:
            raise too_large(f"The limit for a batch is {self.most:,} cases, not {len(value):,}. Split it.")
        return value


class BatchSchema(RequestSchema):
    """Cases to work out, each on its own."""

    cases = CaseList(
        CASE, "A case that is not valid gets its own `problem`.", 0, limits.BATCH_CASES, required=True
    )


BATCH = BatchSchema()


@blueprint.operation(
    "POST",
    "/max-blocked-discharge/batch",
    "maxBlockedDischargeBatch",
    requestBody=json_body(BATCH, examples.BATCHES),
)
@blueprint.response(200, BatchResultSchema(), description="An entry for each case, refused or not.")
def post_batch() -> Response:
    """Up to 10,000 cases

    Each entry is what the single route gives. A bad case gets its own problem, whose pointers start at
    `/cases/<index>`, and spoils no other. Check `summary.refused`: the status is 200 all the same.
    """
    require_json(request)
    negotiate(request, (JSON,))
    query_options(request)
    with taking_turns(read_chunks(request, limits.BATCH_BYTES, "a batch")) as body:
        tally = Tally()
        return send_entries(_entries(_read_cases(body), tally), tally)


def _read_cases(body: IO[bytes]) -> list[Any]:
    text = decode_text(body.read())
    if text.count("[") + 2 * text.count("{") > limits.BATCH_CONTAINERS:
        raise too_large(
            f"The limits for a batch are {limits.BATCH_CASES:,} cases and {limits.BATCH_CONTAINERS:,} points "
            "or other lists, an object counting as two. Split it."
        )
    cases: list[Any] = load(BATCH, parse_json(text))["cases"]
    return cases


def _entries(cases: list[Any], tally: Tally) -> Iterator[dict[str, Any]]:
    for index, case in enumerate(cases):
        cases[index] = None
        outcome = work_out(case)
        tally.count(outcome)
        yield entry(case.get("id") if type(case) is dict else None, outcome, f"/cases/{index}")
