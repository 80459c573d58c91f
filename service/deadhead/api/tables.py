"""The options of the routes that read a table from a file, and what a pump list answers."""

from collections.abc import Iterable
from typing import Any

from marshmallow import ValidationError, fields, validate

from deadhead.api.batches import STEPS_OPTION, EntrySchema, SummarySchema, switch
from deadhead.api.cases import CaseSchema
from deadhead.api.faults import faults_of
from deadhead.api.fields import Among, Characters, Text, about
from deadhead.api.results import (
    Amount,
    CautionSchema,
    DiameterResultSchema,
    SpeedResultSchema,
    TableReadingSchema,
)
from deadhead.api.schemas import RequestSchema, ResultSchema
from deadhead.files.register import Register, read_register
from deadhead.files.register.fields import ROLES as LIST_ROLES
from deadhead.files.table.numbers import MARKS
from deadhead.files.table.options import IGNORE
from deadhead.method.curve import METRES_PER
from deadhead.method.discharge import BlockedDischarge, max_blocked_discharge
from deadhead.method.findings import Refusal
from deadhead.method.units import FLOW, rounded
from deadhead.wording import listed

LONGEST_RANGES = 4_000  # characters; enough to name every other column of the widest sheet


class FileOptionsSchema(RequestSchema):
    sheet = Text(
        validate=Characters(),
        metadata=about(
            "The sheet to read, where several in a workbook hold a table. In a pump list, `*` reads them all."
        ),
    )
    decimal = Text(
        validate=Among(MARKS),
        metadata=about("The decimal mark, where the file leaves it open, as `1,250` does."),
    )


def repeatable(description: str) -> fields.List[str]:
    return fields.List(Text(validate=Characters()), metadata=about(f"{description} May be repeated."))


def ranges(description: str) -> fields.List[str]:
    names = Text(validate=Characters(most=LONGEST_RANGES))
    return fields.List(names, metadata=about(f"{description} May be repeated."))


def column_option(roles: Iterable[str]) -> fields.List[str]:
    known = listed([*roles, IGNORE], "and")
    return repeatable(f"LETTER:role or LETTER:role:unit says what a column is. The roles are {known}.")


ROWS_OPTION = Text(
    validate=Characters(), metadata=about("FIRST-LAST: the rows that hold the table, as in `5-40`.")
)
READING = fields.Nested(TableReadingSchema(), required=True, metadata=about("What was made of each column."))


class RegisterOptionsSchema(FileOptionsSchema):
    steps = STEPS_OPTION
    column = column_option(LIST_ROLES)
    fill = repeatable("role:value or role:value:unit gives a value to the rows that have none.")
    rows = ROWS_OPTION
    requests = switch("`true` gives each entry the `request` that its row became.")
    ignore = ranges("Sets aside columns by letter and rows by number, as in `F,K-P,4`. They are not read.")
    checked = ranges(
        "Cells, columns or rows whose remarks, comments or note marks you have read, as in `D2,G`. "
        "Their numbers are still used, and they are not asked about."
    )
    document = Text(
        validate=Characters(), metadata=about("The file's name, for the `source` of each request.")
    )


class Pairs(fields.Field[Any]):
    def __init__(self, *, metadata: dict[str, Any], **options: Any) -> None:
        pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        super().__init__(metadata=metadata | {"type": "array", "items": pair}, **options)

    def _serialize(self, value: Any, attr: Any, obj: Any, **options: Any) -> list[list[float]]:
        return [[rounded(first), rounded(second)] for first, second in value]


class ParsedCurveSchema(ResultSchema):
    """A curve, as `pump.curves` takes it."""

    label = fields.String(metadata=about("The series' name, where it says more than the other fields."))
    impeller_diameter = Amount(DiameterResultSchema(), metadata=about("Where the file plainly gives it."))
    speed = Amount(SpeedResultSchema(), metadata=about("Where the file plainly gives it."))
    flow_unit = fields.String(
        required=True, validate=validate.OneOf(list(FLOW)), metadata=about("The unit of the flows.")
    )
    head_unit = fields.String(
        required=True, validate=validate.OneOf(list(METRES_PER)), metadata=about("The unit of the heads.")
    )
    points = Pairs(required=True, metadata=about("[flow, head] pairs, in the file's order."))


class RowEntrySchema(EntrySchema):
    """One row's outcome: exactly one of `result` and `problem`."""

    row = fields.Integer(
        required=True, metadata=about("The row's number in the file, as a spreadsheet shows it.")
    )
    sheet = fields.String(metadata=about("With `sheet=*`: the sheet that the pump is on."))
    request = fields.Dict(
        metadata=about(
            "With `requests=true`: the row as a body for `/max-blocked-discharge`. "
            "Its `source` carries the row's warnings, so it comes to the same conclusion."
        )
    )


class RegisterResultSchema(ResultSchema):
    """The outcome of each row."""

    results = fields.List(
        fields.Nested(RowEntrySchema()),
        required=True,
        metadata=about("One entry a pump, in the file's order."),
    )
    summary = fields.Nested(SummarySchema(), required=True, metadata=about("Counts of the rows."))
    warnings = fields.List(
        fields.Nested(CautionSchema()),
        required=True,
        metadata=about("What was not read, and any text that puts every row in doubt."),
    )
    reading = READING


_CASE = CaseSchema()


def read_list(content: bytes, options: dict[str, Any]) -> Register:
    """Read a pump list with the options that `RegisterOptionsSchema` has loaded."""
    named = {
        name: options[name]
        for name in ("decimal", "column", "fill", "rows", "ignore", "checked")
        if name in options
    }
    return read_register(content, options.get("sheet"), **named)


def calculate(case: dict[str, Any]) -> BlockedDischarge | list[Refusal]:
    """Work out a row's case as the single route would, and return its faults instead of raising them."""
    try:
        return max_blocked_discharge(_CASE.load(case))
    except ValidationError as error:
        return [Refusal("invalid_request", detail, pointer) for pointer, detail in faults_of(error, case)]
    except Refusal as refusal:
        return [refusal]
