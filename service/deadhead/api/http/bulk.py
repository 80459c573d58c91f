"""What the batch and the register share: many cases, each on its own, in bounded memory."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any, TypeVar

from flask import Response, request
from marshmallow import ValidationError

from deadhead import limits
from deadhead.api.cases import CaseSchema
from deadhead.api.http.body import CHUNK, JSON
from deadhead.api.http.parser import invalid
from deadhead.api.http.problems import REFUSALS, WARNINGS, Problem, json_bytes
from deadhead.api.http.turns import spool
from deadhead.api.results import CaseResultSchema
from deadhead.method.codes import counted_as
from deadhead.method.conclusion import IN_DOUBT, worst_conclusion
from deadhead.method.discharge import BlockedDischarge, Case, max_blocked_discharge
from deadhead.method.equipment import WITHIN_MAWP
from deadhead.method.findings import Refusal, in_doubt

CASE, CASE_RESULT = CaseSchema(), CaseResultSchema()
PROGRESS = "deadhead.progress"  # in the WSGI environment, where `deadhead run` puts its progress bar

Item = TypeVar("Item")


def watched(items: Sequence[Item]) -> Iterable[Item]:
    """Return the cases or rows to go through, by way of the caller's progress bar if it has one."""
    watching: Iterable[Item] = request.environ.get(PROGRESS, iter)(items)
    return watching


def _send_json(spooled: IO[bytes]) -> Response:
    def chunks() -> Iterator[bytes]:
        with spooled:
            spooled.seek(0)
            while chunk := spooled.read(CHUNK):
                yield chunk

    return Response(chunks(), content_type=JSON, headers={"Content-Length": str(spooled.tell())})


def work_out(case: Any) -> BlockedDischarge | Problem:
    """Do what the single route does, but return a problem so that it spoils no other case."""
    return calculated(loaded(case))


def loaded(case: Any) -> Case | Problem:
    try:
        sound: Case = CASE.load(case)
    except ValidationError as error:
        return invalid(error)
    return sound


def calculated(case: Case | Problem) -> BlockedDischarge | Problem:
    try:
        return case if isinstance(case, Problem) else max_blocked_discharge(case)
    except Refusal as refusal:
        return Problem.refused(refusal)


class Tally:
    """Counts outcomes for the summary, the log and the metrics."""

    def __init__(self) -> None:
        self.cases = self.exceeding = self.unrated = self.in_doubt = 0
        self.conclusions: set[str] = set()
        self.warnings = request.environ[WARNINGS] = Counter[str]()
        self.refusals = request.environ[REFUSALS] = Counter[str]()

    def count(self, outcome: BlockedDischarge | Problem) -> None:
        self.cases += 1
        if isinstance(outcome, Problem):
            self.refusals[outcome.code] += 1
            self.conclusions.add(IN_DOUBT)
            return
        self.conclusions.add(outcome.conclusion)
        self.exceeding += outcome.verdict not in (None, WITHIN_MAWP)
        self.unrated += outcome.verdict is None
        self.in_doubt += in_doubt(outcome.warnings)
        for warning in outcome.warnings:
            self.warnings[counted_as(warning.code)] += 1

    def summary(self) -> dict[str, Any]:
        refused = self.refusals.total()
        return {
            "conclusion": worst_conclusion(self.conclusions),
            "cases": self.cases,
            "calculated": self.cases - refused,
            "refused": refused,
            "exceeding": self.exceeding,
            "unrated": self.unrated,
            "in_doubt": self.in_doubt,
        }


def entry(
    id: object, outcome: BlockedDischarge | Problem, pointer: str = "", *, steps: bool = True
) -> dict[str, Any]:
    named = {"id": id} if type(id) is str and len(id) <= limits.TEXT else {}
    if isinstance(outcome, Problem):
        return {**named, "problem": outcome.document(pointer)}
    return {**named, "result": CASE_RESULT.dump(outcome if steps else outcome._replace(steps=[]))}


def send_entries(entries: Iterable[dict[str, Any]], tally: Tally, **more: object) -> Response:
    """Each entry is written out and dropped before the next is worked out."""
    out = spool()
    out.write(b'{"results":[')
    for index, each in enumerate(entries):
        out.write(b"," + json_bytes(each) if index else json_bytes(each))
    out.write(b"]," + json_bytes({"summary": tally.summary(), **more})[1:])
    return _send_json(out)
