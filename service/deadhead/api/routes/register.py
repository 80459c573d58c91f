"""A plant's pump list in; every row's pressure and verdict out."""

from collections.abc import Iterator
from typing import Any

from flask import Response, request

from deadhead.api import examples
from deadhead.api.faults import Fault
from deadhead.api.http.blueprint import Blueprint, expects
from deadhead.api.http.body import JSON, negotiate, query_options
from deadhead.api.http.bulk import Tally, entry, send_entries, watched
from deadhead.api.http.problems import READING, Problem
from deadhead.api.http.uploads import table_body, uploaded_file
from deadhead.api.results import CautionSchema
from deadhead.api.tables import RegisterOptionsSchema, RegisterResultSchema, calculate, read_list
from deadhead.files.register import Register
from deadhead.files.register.column import Column
from deadhead.files.register.evaluate import RowOutcome, evaluate
from deadhead.files.register.reading import final_reading
from deadhead.files.register.report import template
from deadhead.files.register.results import results_csv, results_xlsx
from deadhead.files.register.write_csv import write_csv
from deadhead.files.register.write_xlsx import write_template
from deadhead.files.table.reader import EVERY_SHEET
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
    register = read_list(uploaded_file(), options)
    tally = Tally()
    tally.warnings.update(warning.code for warning in register.warnings)
    outcomes = _outcomes(register, tally)
    if media_type == XLSX:
        return _download(results_xlsx(register, outcomes, options), XLSX, "deadhead-results.xlsx")
    if media_type == CSV:
        return _download(results_csv(register, outcomes), CSV, "deadhead-results.csv")
    reading: dict[str, Any] = {}

    def entries() -> Iterator[dict[str, Any]]:
        """Yield each row's entry. Only then is it known which columns of the reading are in doubt."""
        asked: set[Column] = set()
        for outcome in outcomes:
            asked.update(outcome.asked)
            yield _entry(outcome, options)
        reading.update(READING.dump(final_reading(register, asked)))

    response = send_entries(
        entries(), tally, warnings=CautionSchema(many=True).dump(register.warnings), reading=reading
    )
    response.vary = "Accept"
    return response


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


def _outcomes(register: Register, tally: Tally) -> Iterator[RowOutcome]:
    for row in watched(register.rows):
        outcome = evaluate(register.pump_row(row), calculate)
        tally.count(_answer(outcome))
        yield outcome


def _answer(outcome: RowOutcome) -> BlockedDischarge | Problem:
    if outcome.result:
        return outcome.result
    first, faults = outcome.faults[0], [Fault(each.pointer, each.detail) for each in outcome.faults]
    options = list(dict.fromkeys(option for each in outcome.faults for option in each.options))
    return Problem(422, first.code, first.detail, faults, options=options)


def _entry(outcome: RowOutcome, options: dict[str, Any]) -> dict[str, Any]:
    sheet, row, _ = outcome.row.place
    place = {"row": row} | ({"sheet": sheet} if sheet and options.get("sheet") == EVERY_SHEET else {})
    answer = entry(outcome.tag or None, _answer(outcome), steps=options.get("steps", True))
    return (
        place
        | answer
        | ({"request": outcome.request(options.get("document"))} if options.get("requests") else {})
    )


def _download(content: bytes, media_type: str, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Vary": "Accept"}
    return Response(content, mimetype=media_type, headers=headers)
