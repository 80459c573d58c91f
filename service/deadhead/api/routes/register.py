"""A plant's pump list in; every row's pressure and verdict out."""

from collections.abc import Iterator
from typing import Any

from flask import Response, request

from deadhead.api import examples
from deadhead.api.faults import Fault
from deadhead.api.http.blueprint import Blueprint, expects
from deadhead.api.http.body import JSON, negotiate, query_options
from deadhead.api.http.bulk import Tally, entry, send_entries, work_out
from deadhead.api.http.problems import READING, Problem
from deadhead.api.http.uploads import table_body, uploaded_file
from deadhead.api.results import CautionSchema
from deadhead.api.tables import RegisterOptionsSchema, RegisterResultSchema
from deadhead.files.register.case import RowCase
from deadhead.files.register.read import Register, read_register
from deadhead.files.register.record import record
from deadhead.files.register.report import Answer, report
from deadhead.files.register.template import template
from deadhead.files.register.write_csv import write_csv
from deadhead.files.register.write_xlsx import write_template, write_xlsx
from deadhead.method.discharge import BlockedDischarge

PATH = "/max-blocked-discharge/register"
CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
BINARY = {"type": "string", "format": "binary"}

blueprint = Blueprint("Register", __name__, description="A plant's pump list, one case a row.")


@blueprint.operation(
    "POST", PATH, "maxBlockedDischargeRegister", requestBody=table_body(examples.REGISTER_FILE)
)
@expects(body=None, answers=(JSON, CSV, XLSX), options=True)
@blueprint.arguments(RegisterOptionsSchema(), location="query")
@blueprint.response(
    200, RegisterResultSchema(), description="Each row's outcome, in the type that `Accept` names."
)
@blueprint.alt_response(200, schema={"type": "string"}, content_type=CSV)
@blueprint.alt_response(200, schema=BINARY, content_type=XLSX)
def post_register(options: dict[str, Any]) -> Response:
    """Work out a pump list

    A bad row gets its own refusal and spoils no other. CSV and XLSX hold your own columns, then the
    results; such a file can be edited and sent in again.
    """
    media_type = negotiate(request, (JSON, CSV, XLSX))
    content = uploaded_file()
    told = {name: options[name] for name in ("column", "fill", "rows") if name in options}
    register = read_register(content, options.get("sheet"), options.get("decimal"), **told)
    tally = Tally()
    tally.warnings.update(warning.code for warning in register.warnings)
    outcomes = _outcomes(register, tally)
    if media_type == JSON:
        entries = (
            {"row": row}
            | entry(case.tag or None, outcome, steps=options.get("steps", True))
            | ({"request": case.request} if options.get("requests") else {})
            for row, case, outcome in outcomes
        )
        warnings = CautionSchema(many=True).dump(register.warnings)
        response = send_entries(entries, tally, warnings=warnings, reading=READING.dump(register.reading))
        response.vary = "Accept"
        return response
    answers = [_answer(outcome, case) for _, case, outcome in outcomes]
    results = report(register, answers, as_numbers=media_type == XLSX)
    if media_type == XLSX:
        workbook = write_xlsx(results, record(register, answers, content, options))
        return _download(workbook, XLSX, "deadhead-results.xlsx")
    text = write_csv(results, register.sheet.separator, register.numbers.mark)
    return _download(text, CSV, "deadhead-results.csv")


@blueprint.operation("GET", PATH, "registerTemplate", problems=(406, 422), security=[])
@blueprint.response(
    200, {"type": "string"}, content_type=CSV, description="CSV, or XLSX if `Accept` names it."
)
@blueprint.alt_response(200, schema=BINARY, content_type=XLSX)
def get_template() -> Response:
    """A template with example rows

    Leave out the columns that you do not need, and change the units in the headers to your own.
    """
    query_options(request)
    if negotiate(request, (CSV, XLSX)) == XLSX:
        return _download(write_template(), XLSX, "pump-register.xlsx")
    return _download(write_csv(template()), CSV, "pump-register.csv")


def _outcomes(register: Register, tally: Tally) -> Iterator[tuple[int, RowCase, BlockedDischarge | Problem]]:
    for row in register.rows:
        case, outcome = _outcome(RowCase(register, row))
        tally.count(outcome)
        yield row.number, case, outcome


def _outcome(case: RowCase) -> tuple[RowCase, BlockedDischarge | Problem]:
    """A problem's pointers go into the case that the row became; its words name the row and column."""
    if case.faults:
        faults = [Fault(fault.pointer, fault.detail) for fault in case.faults]
        return case, Problem(422, case.faults[0].code, faults[0].detail, faults)
    outcome = work_out(case.request)
    if not isinstance(outcome, Problem):
        return case, case.annotated(outcome)
    if (less := case.without(outcome.errors)) and not isinstance((again := _outcome(less))[1], Problem):
        return again
    faults = [Fault(at, f"{case.place(at)}: {detail}") for at, detail in outcome.errors]
    return case, Problem(422, outcome.code, faults[0].detail, faults)


def _answer(outcome: BlockedDischarge | Problem, case: RowCase) -> Answer:
    if isinstance(outcome, Problem):
        return Answer.refused(outcome.code, [fault.detail for fault in outcome.errors], case)
    return Answer.calculated(outcome, case)


def _download(content: bytes, media_type: str, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Vary": "Accept"}
    return Response(content, mimetype=media_type, headers=headers)
