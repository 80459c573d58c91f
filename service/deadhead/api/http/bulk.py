"""What the batch and the register share: many cases, each on its own, in bounded memory."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from threading import Lock
from typing import IO, Any

from flask import Response, request

from deadhead import limits
from deadhead.api.http.body import CHUNK, JSON, load
from deadhead.api.http.problems import REFUSALS, WARNINGS, Problem
from deadhead.api.output import Many, One, Output, ResultSchema, json_bytes
from deadhead.api.results import ProblemSchema
from deadhead.api.routes.calculations import CASE, CASE_RESULT
from deadhead.method.discharge import BlockedDischarge, max_blocked_discharge
from deadhead.method.equipment import WITHIN_MAWP
from deadhead.method.findings import Refusal

_one_at_a_time = Lock()


class EntrySchema(ResultSchema):
    """One case's outcome: exactly one of `result` and `problem`."""

    id = Output("The case's id, if it had one.", optional=True)
    result = One(CASE_RESULT, "What the single route answers for this case.", optional=True)
    problem = One(ProblemSchema(), "Why this case has no answer.", optional=True)


class SummarySchema(ResultSchema):
    """Counts of the cases."""

    cases = Output("All of them.", type="integer")
    calculated = Output("Those with a result.", type="integer")
    refused = Output("Those with a problem. They may be overpressured too.", type="integer")
    exceeding = Output("Those calculated in which an item exceeds its MAWP.", type="integer")


class BatchResultSchema(ResultSchema):
    """The outcome of each case."""

    results = Many(EntrySchema(), "One entry a case, in request order.")
    summary = One(SummarySchema(), "Counts of the cases.")


def spool() -> IO[bytes]:
    return SpooledTemporaryFile(max_size=limits.MIB // 4)


@contextmanager
def taking_turns(chunks: Iterable[bytes]) -> Iterator[IO[bytes]]:
    """Receive a large body, then wait until this worker has no other in hand.

    Threads share one core, so turns cost no throughput, and memory is bounded by one request. A slow
    client holds no turn: its body is spooled before it, and its answer sent after.
    """
    with spool() as body:
        for chunk in chunks:
            body.write(chunk)
        body.seek(0)
        with _one_at_a_time:
            yield body


def _send_json(spooled: IO[bytes]) -> Response:
    def chunks() -> Iterator[bytes]:
        with spooled:
            spooled.seek(0)
            while chunk := spooled.read(CHUNK):
                yield chunk

    return Response(chunks(), content_type=JSON, headers={"Content-Length": str(spooled.tell())})


def work_out(case: Any) -> BlockedDischarge | Problem:
    """What the single route does, with the problem returned so that it spoils no other case."""
    try:
        return max_blocked_discharge(load(CASE, case))
    except Problem as problem:
        return problem.with_traceback(None)
    except Refusal as refusal:
        return Problem.refused(refusal)


class Tally:
    """Counts outcomes for the summary, the log and the metrics."""

    def __init__(self) -> None:
        self.cases = self.exceeding = 0
        self.warnings = request.environ[WARNINGS] = Counter[str]()
        self.refusals = request.environ[REFUSALS] = Counter[str]()

    def count(self, outcome: BlockedDischarge | Problem) -> None:
        self.cases += 1
        if isinstance(outcome, Problem):
            self.refusals[outcome.code] += 1
            return
        self.exceeding += outcome.verdict not in (None, WITHIN_MAWP)
        for warning in outcome.warnings:
            self.warnings[warning.code] += 1

    def summary(self) -> dict[str, int]:
        refused = self.refusals.total()
        calculated = self.cases - refused
        return {
            "cases": self.cases,
            "calculated": calculated,
            "refused": refused,
            "exceeding": self.exceeding,
        }


def entry(id: object, outcome: BlockedDischarge | Problem, pointer: str = "") -> dict[str, Any]:
    named = {"id": id} if type(id) is str and len(id) <= limits.TEXT else {}
    if isinstance(outcome, Problem):
        return {**named, "problem": outcome.document(pointer)}
    return {**named, "result": CASE_RESULT.dump(outcome)}


def send_entries(entries: Iterable[dict[str, Any]], tally: Tally, **more: object) -> Response:
    """Each entry is written out and dropped before the next is worked out."""
    out = spool()
    out.write(b'{"results":[')
    for index, each in enumerate(entries):
        out.write(b"," + json_bytes(each) if index else json_bytes(each))
    out.write(b"]," + json_bytes({"summary": tally.summary(), **more})[1:])
    return _send_json(out)
