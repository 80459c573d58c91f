"""A plant's pump list in; every row's pressure and verdict out."""

from collections.abc import Iterator
from typing import Any

from flask import Response, request

from deadhead.api import examples
from deadhead.api.faults import Fault
from deadhead.api.http.blueprint import Blueprint, expects
from deadhead.api.http.body import JSON, negotiate, query_options
from deadhead.api.http.bulk import Tally, entry, send_entries, work_out
from deadhead.api.http.problems import Problem
from deadhead.api.http.uploads import table_body, uploaded_file
from deadhead.api.tables import RegisterOptionsSchema, RegisterResultSchema
from deadhead.files.register.case import RowCase
from deadhead.files.register.read import Register, read_register
from deadhead.files.register.report import Answer, report, template
from deadhead.files.register.write_csv import write_csv
from deadhead.files.register.write_xlsx import write_xlsx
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
    register = read_register(uploaded_file(), options.get("sheet"), options.get("decimal"))
    tally = Tally()
    tally.warnings.update(warning.code for warning in register.warnings)
    outcomes = _outcomes(register, tally)
    if media_type == JSON:
        entries = (
            {"row": row} | entry(tag or None, outcome, steps=options.get("steps", True))
            for row, tag, outcome in outcomes
        )
        response = send_entries(entries, tally, warnings=[each._asdict() for each in register.warnings])
        response.vary = "Accept"
        return response
    results = report(register, [_answer(each) for _, _, each in outcomes], as_numbers=media_type == XLSX)
    if media_type == XLSX:
        return _download(write_xlsx(results), XLSX, "deadhead-results.xlsx")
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
        return _download(write_xlsx(template()), XLSX, "pump-register.xlsx")
    return _download(write_csv(template()), CSV, "pump-register.csv")


def _outcomes(register: Register, tally: Tally) -> Iterator[tuple[int, str, BlockedDischarge | Problem]]:
    """A problem's pointers go into the case that the row became; its words name the row and column."""
    for row in register.rows:
        case = RowCase(register, row)
        outcome: BlockedDischarge | Problem
        if case.faults:
            faults = [Fault(fault.pointer, fault.detail) for fault in case.faults]
            outcome = Problem(422, case.faults[0].code, faults[0].detail, faults)
        elif isinstance(outcome := work_out(case.request), Problem):
            faults = [Fault(at, f"{case.place(at)}: {detail}") for at, detail in outcome.errors]
            outcome = Problem(422, outcome.code, faults[0].detail, faults)
        tally.count(outcome)
        yield row.number, case.tag, outcome


def _answer(outcome: BlockedDischarge | Problem) -> Answer:
    if isinstance(outcome, Problem):
        return Answer.refused(outcome.code, (fault.detail for fault in outcome.errors))
    return Answer.calculated(outcome)


def _download(content: bytes, media_type: str, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Vary": "Accept"}
    return Response(content, mimetype=media_type, headers=headers)
